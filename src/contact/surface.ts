// The two sides of a contact, and what a pairing makes of them.
import { addInPlace, dot, maxNorm, normalize, type Numbers, scale, subtract } from '../linalg/vector.js';
import { boxAround, boxTree, itemsAlong } from '../mesh/box-tree.js';
import { areaVector } from '../mesh/geometry.js';
import { combine, type Face, type Mesh, pointOf, pointsOf } from '../mesh/mesh.js';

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

export type Pairing = (slave: Surface, master: Master) => Pair[];

/** The normal at each slave node: that of a rigid master, or else the mean of the faces around the node. */
export function contactNormals({ mesh, faces }: Surface, master: Master): Map<number, Float64Array> {
  const sums = new Map<number, Float64Array>();
  for (const face of faces) {
    const vector = 'normal' in master ? scale(-1, master.normal) : areaVector(pointsOf(mesh, face));
    for (const node of face) sums.set(node, addInPlace(sums.get(node) ?? new Float64Array(mesh.dimension), 1, vector));
  }
  return new Map([...sums].sort(([a], [b]) => a - b).map(([node, sum]) => [node, normalize(sum)]));
}

/** A search for the faces that look back along a line and come within `radius` of it. */
export function faceFinder({ mesh, faces }: Surface): (point: Numbers, direction: Numbers, radius: number) => Face[] {
  const corners = faces.map((face) => pointsOf(mesh, face));
  const normals = corners.map((points) => normalize(areaVector(points)));
  const tree = boxTree(corners.map(boxAround));
  return (point, direction, radius) =>
    itemsAlong(tree, point, direction, radius)
      .filter((f) => dot(normals[f], direction) < -1e-6)
      .map((f) => faces[f]);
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
