// The faces of quadratic cells. Searches see each as a few flat facets, and integrals use its own shape functions.
import { norm, type Numbers, scale } from '../linalg/vector.js';
import { CELLS, type CellName, type ElementName, isQuadratic } from './cells.js';
import { areaVector, type FacePoint, facePoints } from './geometry.js';
import { combine, depthAt, type Face, forEachCell, type Mesh, type Patch, pointsOf } from './mesh.js';
import { faceKey, outerFacesByKey } from './topology.js';

/** For each face of an element, the places of its nodes among the element's. */
function faceNodesOf(element: ElementName): number[][] {
  const { parents, faces, faceElements } = CELLS[element];
  const places = new Map(parents.map((corners, place) => [faceKey(corners), place]));
  return faces.map((face, f) =>
    CELLS[faceElements[f]].parents.map((own) => places.get(faceKey(own.map((corner) => face[corner]))) as number),
  );
}

/** The whole outer faces, by the keys of their corners. */
export function outerPatches(mesh: Pick<Mesh, 'blocks'>): Map<string, Patch> {
  const outer = outerFacesByKey(mesh);
  const isOnSurface = new Set([...outer.values()].flat());
  const patches = new Map<string, Patch>();
  for (const block of mesh.blocks) {
    const { faces, faceElements } = CELLS[block.element];
    const faceNodes = faceNodesOf(block.element);
    forEachCell({ blocks: [block] }, (cell) =>
      faces.forEach((face, f) => {
        if (!face.every((a) => isOnSurface.has(cell[a]))) return;
        const key = faceKey(face.map((a) => cell[a]));
        if (outer.has(key)) patches.set(key, { element: faceElements[f], nodes: faceNodes[f].map((a) => cell[a]) });
      }),
    );
  }
  return patches;
}

/** The flat pieces of a face, or of a plane cell. */
export function facetsOf({ element, nodes }: { readonly element: CellName; readonly nodes: Numbers }): Face[] {
  return CELLS[element].facets.map((facet) => facet.map((a) => nodes[a]));
}

/** The outer facets of some cells. */
export function outerFacets(mesh: Pick<Mesh, 'blocks'>): Face[] {
  const isLinear = !mesh.blocks.some(({ element }) => isQuadratic(element));
  return isLinear ? [...outerFacesByKey(mesh).values()] : [...outerPatches(mesh).values()].flatMap(facetsOf);
}

function curvedPoints({ element, nodes }: Patch, mesh: Mesh): FacePoint[] {
  const type = CELLS[element];
  const places = pointsOf(mesh, nodes);
  return type.quadrature.map(({ at, weight }) => {
    const shape = type.shape(at);
    const vector = areaVector(places, type.gradients(at));
    const length = norm(vector);
    return { shape, point: combine(shape, places), normal: scale(1 / length, vector), area: weight * length };
  });
}

/** The whole faces that some facets make up, each with its quadrature points. Their areas include the mesh's depth. */
export function surfaceQuadrature(
  mesh: Mesh,
  facets: readonly Face[],
): { nodes: readonly number[]; points: FacePoint[] }[] {
  const { patches } = mesh;
  const faces = patches
    ? [...new Set(facets.map((facet) => patches.get(facet) as Patch))].map((patch) => ({
        nodes: patch.nodes,
        points: curvedPoints(patch, mesh),
      }))
    : facets.map((facet) => ({ nodes: facet, points: facePoints(pointsOf(mesh, facet)) }));
  if (mesh.depth === undefined) return faces;
  return faces.map(({ nodes, points }) => ({
    nodes,
    points: points.map((each) => ({ ...each, area: each.area * depthAt(mesh, each.point[0]) })),
  }));
}
