// The two sides of a contact, and what a pairing makes of them.
import { addInPlace, dot, norm, normalize, type Numbers, subtract, sum } from '../linalg/vector.js';
import { areaVector, facePoints, middleOf } from '../mesh/geometry.js';
import { combine, type Face, type Mesh, nodesOf, pointOf, pointsOf } from '../mesh/mesh.js';
import type { Bulge } from './facets.js';
import { cleanGap, type Obstacle } from './rigid-obstacles.js';

export interface Surface {
  readonly mesh: Mesh;
  readonly faces: readonly Face[];
}

export type Master = Surface | Obstacle;

export function isRigid(master: Master): master is Obstacle {
  return 'from' in master;
}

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
  /** The part of the gap that is due to flat faces, given how the slave and the master bulge beyond them. */
  readonly faceting: (slave: Bulge, master: Bulge) => number;
}

/** A face, or a part of one, and how far it is from the other side on average. */
export interface Approach {
  readonly normal: Numbers;
  readonly distance: number;
  /** The size of the slave's face there. */
  readonly size: number;
}

/** Faces that meet at more than 35° meet at a real edge. */
export const CREASE: number = Math.cos((35 * Math.PI) / 180);

/** Of faces that meet at a real edge, those on its nearer side. The others would tilt its normal, and spoil its gap. */
export function nearerSide<Side extends Approach>(sides: readonly Side[]): Side[] {
  const beats = (a: Approach, b: Approach): boolean =>
    dot(a.normal, b.normal) < CREASE && Math.abs(b.distance) > 2 * Math.abs(a.distance) + 0.01 * b.size;
  return sides.filter((side) => !sides.some((other) => beats(other, side)));
}

/** A slave node, the faces by which it meets the master, and their area for it. */
export interface Patch {
  readonly node: number;
  readonly faces: readonly Face[];
  readonly area: number;
  /** That of a rigid master, or else the mean of the faces. */
  readonly normal: Float64Array;
}

/** `distances` holds the slave faces that see the master. */
export function patchesOf(mesh: Mesh, distances: ReadonlyMap<Face, number>, master: Master): Patch[] {
  const around = new Map(
    nodesOf([...distances.keys()]).map((node) => [
      node,
      [] as (Approach & { face: Face; area: number; vector: Float64Array })[],
    ]),
  );
  for (const [face, distance] of distances) {
    const corners = pointsOf(mesh, face);
    const [vector, points] = [areaVector(corners), facePoints(corners)];
    const side = {
      face,
      distance,
      vector,
      normal: normalize(vector),
      size: norm(vector) ** (1 / (mesh.dimension - 1)),
    };
    face.forEach((node, a) =>
      around.get(node)?.push({ ...side, area: sum(points.map(({ shape, area }) => area * shape[a])) }),
    );
  }
  return [...around].flatMap(([node, all]) => {
    const sides = nearerSide(all);
    const total = sides.reduce(
      (vectors, { vector }) => addInPlace(vectors, 1, vector),
      new Float64Array(mesh.dimension) as Float64Array,
    );
    const normal = isRigid(master) ? master.from(pointOf(mesh, node)).normal : normalize(total);
    return norm(normal) > 0
      ? [{ node, normal, faces: sides.map(({ face }) => face), area: sum(sides.map(({ area }) => area)) }]
      : [];
  });
}

/** Against a rigid master, the faces that look towards it; else all. */
export function facing({ mesh, faces }: Surface, master: Master): readonly Face[] {
  if (!isRigid(master)) return faces;
  return faces.filter((face) => {
    const corners = pointsOf(mesh, face);
    return dot(normalize(areaVector(corners)), master.from(middleOf(corners)).normal) > 1e-6;
  });
}

/** Weights without their rounding noise, so that matching meshes pair node to node. */
export function cleanWeights(weights: Iterable<readonly [number, number]>): Map<number, number> {
  const kept = [...weights].filter(([, weight]) => Math.abs(weight) > 1e-10);
  const total = kept.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map(kept.map(([node, weight]) => [node, weight / total]));
}

export function gapOf({ node, normal, weights }: Pair, slave: Surface, master: Master): number {
  const point = pointOf(slave.mesh, node);
  if (isRigid(master)) return master.from(point).gap;
  const partner = combine([...weights.values()], pointsOf(master.mesh, [...weights.keys()]));
  return cleanGap(dot(subtract(partner, point), normal), point, partner);
}
