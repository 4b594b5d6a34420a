// From a mesh of linear cells to one of quadratic cells. The linear one becomes its next coarser level.
import { averaging } from '../linalg/sparse.js';
import { concatenate, range } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import { CELLS, type ElementName } from './cells.js';
import { middleOf } from './geometry.js';
import { type Face, forEachCell, type Mesh, nodeCount, nodesOf, type Patch, pointsOf } from './mesh.js';
import { refinedSpans } from './node-sets.js';
import { facetsOf, outerPatches } from './patches.js';
import { type Curve, followCurvesInPlace } from './refine.js';
import { faceKey } from './topology.js';

/** The nodes of a quadratic mesh that is known already. */
export interface GivenNodes {
  readonly coordinates: Float64Array;
  /** The number of each node, by the key of the corners whose middle it is. A corner is the middle of itself. */
  readonly numbers: ReadonlyMap<string, number>;
}

export interface SecondOrder {
  /** The element that each block becomes. Default: the one with a node on each edge. */
  readonly elements?: readonly ElementName[];
  /** New nodes on these boundaries move onto their curves. */
  readonly curves?: ReadonlyMap<string, Curve>;
  /** Default: the corners keep their numbers, and the new nodes lie in the middles. */
  readonly given?: GivenNodes;
}

function quadraticOf(element: ElementName): ElementName {
  const { quadratic } = CELLS[element];
  if (!quadratic) {
    throw new InputError('Pyramids have no second order here. Keep this mesh linear, or mesh without them.');
  }
  return quadratic;
}

export function withMidNodes(linear: Mesh, { elements, curves = new Map(), given }: SecondOrder = {}): Mesh {
  const corners = range(nodeCount(linear));
  const numbers = new Map(given?.numbers ?? corners.map((corner) => [String(corner), corner]));
  const parents: Face[] = [];
  function nodeBetween(own: Face): number {
    const key = faceKey(own);
    const node = numbers.get(key) ?? numbers.size;
    numbers.set(key, node);
    parents[node] ??= own;
    return node;
  }
  const renumbered = corners.map((corner) => nodeBetween([corner]));

  const blocks = linear.blocks.map((block, b) => {
    const element = elements?.[b] ?? quadraticOf(block.element);
    const nodes: number[] = [];
    forEachCell({ blocks: [block] }, (cell) => {
      for (const own of CELLS[element].parents) nodes.push(nodeBetween(own.map((a) => cell[a])));
    });
    return { element, nodes: Int32Array.from(nodes) };
  });

  const outer = outerPatches({ blocks });
  const facets = new Map([...outer.values()].map((patch) => [patch, facetsOf(patch)]));
  const facetsOn = (face: Face): Face[] =>
    facets.get(outer.get(faceKey(face.map((corner) => renumbered[corner]))) as Patch) ?? [];
  const boundaries = new Map([...linear.boundaries].map(([name, faces]) => [name, faces.flatMap(facetsOn)]));
  const nodeSets = [...(linear.nodeSets ?? [])].map(([name, nodes]): [string, number[]] => [
    name,
    nodesOf([nodes.map((corner) => renumbered[corner]), ...refinedSpans(linear.spans?.get(name) ?? [], parents)]),
  ]);

  function middles(): Float64Array {
    const points = parents.map((own) => middleOf(pointsOf(linear, own)));
    followCurvesInPlace(points, parents, numbers, curves, boundaries);
    return concatenate(points);
  }
  return {
    dimension: linear.dimension,
    coordinates: given?.coordinates ?? middles(),
    blocks,
    boundaries,
    nodeSets: new Map(nodeSets),
    cellSets: linear.cellSets,
    patches: new Map([...facets].flatMap(([patch, own]) => own.map((facet) => [facet, patch]))),
    parent: { mesh: linear, interpolation: averaging(parents, corners.length) },
  };
}
