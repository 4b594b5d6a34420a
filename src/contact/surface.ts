// The two sides of a contact, and what a pairing makes of them.
import { addInPlace, dot, maxNorm, normalize, type Numbers, scale, subtract } from '../linalg/vector.js';
import { boxAround, type BoxTree, boxTree, itemsAlong } from '../mesh/box-tree.js';
import { areaVector, facePoints, isInside, shapeAlong } from '../mesh/geometry.js';
import { combine, diameterOf, type Face, type Mesh, pointOf, pointsOf } from '../mesh/mesh.js';

export interface Surface {
  readonly mesh: Mesh;
  readonly faces: readonly Face[];
}

/** A rigid half-space. Its normal points to the free side. */
export interface RigidPlane {
  readonly point: Numbers;
  readonly normal: Numbers;
}

export type Master = Surface | RigidPlane;

/** A slave node and the place that it may touch. */
export interface Pair {
  readonly node: number;
  /** The unit vector from the slave towards the master. */
  readonly normal: Float64Array;
  /** ∫ φ_p, which turns a nodal force into a stress. */
  readonly area: number;
  /** The master nodes that the place moves with, and their weights, which sum to 1. None for a rigid master. */
  readonly weights: ReadonlyMap<number, number>;
  /** The nodal force that stands for a field of stress. */
  integrate(stress: (point: Float64Array) => number): number;
}

/** ∫ φ_p over the surface, for each node of its mesh. */
export function nodalAreas({ mesh, faces }: Surface): Float64Array {
  const areas = new Float64Array(mesh.coordinates.length / mesh.dimension);
  for (const face of faces) {
    for (const { shape, area } of facePoints(pointsOf(mesh, face)))
      face.forEach((node, a) => (areas[node] += area * shape[a]));
  }
  return areas;
}

/** The normal at each slave node: that of a rigid master, or else the mean of the faces around the node. */
export function contactNormals({ mesh, faces }: Surface, master: Master): Map<number, Float64Array> {
  const sums = new Map<number, Float64Array>();
  for (const face of faces) {
    const vector = 'normal' in master ? scale(-1, master.normal) : areaVector(pointsOf(mesh, face));
    for (const node of face) sums.set(node, addInPlace(sums.get(node) ?? new Float64Array(mesh.dimension), 1, vector));
  }
  return new Map([...sums].sort(([a], [b]) => a - b).map(([node, sum]) => [node, normalize(sum)]));
}

/** Finds the parts of a surface that lie along lines. */
export class Sight {
  private readonly normals: Float64Array[];
  private readonly tree: BoxTree;
  private readonly slack: number;

  constructor(private readonly surface: Surface) {
    const corners = surface.faces.map((face) => pointsOf(surface.mesh, face));
    this.normals = corners.map((points) => normalize(areaVector(points)));
    this.tree = boxTree(corners.map(boxAround));
    this.slack = 1e-9 * diameterOf(this.tree);
  }

  /** The faces within `radius` of a line that look back along it or, with `side` 1, away. */
  facesAlong(point: Numbers, direction: Numbers, radius: number, side: 1 | -1 = -1): Face[] {
    return itemsAlong(this.tree, point, direction, radius)
      .filter((f) => side * dot(this.normals[f], direction) > 1e-6)
      .map((f) => this.surface.faces[f]);
  }

  /** Where the line meets such faces, nearest first. */
  hits(point: Numbers, direction: Numbers, side: 1 | -1 = -1): { face: Face; shape: number[]; distance: number }[] {
    const hits = this.facesAlong(point, direction, this.slack, side).flatMap((face) => {
      const corners = pointsOf(this.surface.mesh, face);
      const shape = shapeAlong(corners, direction)(point);
      return isInside(shape)
        ? [{ face, shape, distance: dot(subtract(combine(shape, corners), point), direction) }]
        : [];
    });
    return hits.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
  }

  /** Whether the surface's other side lies before the place at `distance`, as for the far side of a closed surface. */
  isHidden(point: Numbers, direction: Numbers, distance: number): boolean {
    return (
      Math.abs(distance) > this.slack &&
      this.hits(point, direction, 1).some((hit) => Math.abs(hit.distance / distance - 0.5) < 0.5 + 1e-9)
    );
  }
}

/** Weights without their rounding noise, so that matching meshes pair node to node. */
export function cleanWeights(weights: Iterable<readonly [number, number]>): Map<number, number> {
  const kept = [...weights].filter(([, weight]) => Math.abs(weight) > 1e-10);
  const total = kept.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map(kept.map(([node, weight]) => [node, weight / total]));
}

export function gapOf({ node, normal, weights }: Pair, slave: Surface, master: Master): number {
  const point = pointOf(slave.mesh, node);
  const partner =
    'normal' in master ? master.point : combine([...weights.values()], pointsOf(master.mesh, [...weights.keys()]));
  const gap = dot(subtract(partner, point), normal);
  // Surfaces that touch must not be loaded by the rounding of their coordinates.
  return Math.abs(gap) > 1e-14 * Math.max(maxNorm(point), maxNorm(partner)) ? gap : 0;
}
