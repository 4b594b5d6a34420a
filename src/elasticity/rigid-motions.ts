// The rigid motions that a body's supports leave free, and further supports that would stop them.
import { type MappedVector, orthogonalizeImageInPlace } from '../linalg/dense-small.js';
import { multiply, type Pattern, type SparseMatrix } from '../linalg/sparse.js';
import { addInPlace, block, cross, maxNorm, norm, range, scale, subtract, unitVector } from '../linalg/vector.js';
import { boundsOf, combine, diameterOf, type Mesh, pointOf } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/topology.js';

export interface RigidMotion {
  /** Such as "move along x". */
  readonly name: string;
  readonly isRotation: boolean;
  /** Of order 1, at every node of the mesh. */
  readonly displacement: Float64Array;
}

const AXES = [0, 1, 2].map((k) => unitVector(3, k));
/** A motion of order 1 is free if it moves the supported unknowns by no more than this, which is rounding. */
const MAX_SUPPORT_MOTION = 1e-9;

/** The translations and the rotations that strain nothing. A ring has only the one along its axis. */
function rigidKinds({ dimension: d, depth }: Mesh): { name: string; isRotation: boolean; axis: Float64Array }[] {
  const translations = range(d).map((k) => ({ name: `move along ${'xyz'[k]}`, isRotation: false, axis: AXES[k] }));
  if (depth === 'ring') return [translations[1]];
  if (d === 2) return [...translations, { name: 'rotate', isRotation: true, axis: AXES[2] }];
  return [...translations, ...AXES.map((axis, k) => ({ name: `rotate about ${'xyz'[k]}`, isRotation: true, axis }))];
}

/**
 * A basis of the rigid motions of the mesh, and of its loose parts, that the `fixed` unknowns allow.
 * `toUnknowns` gives the unknowns from the displacements, where the two differ.
 */
export function freeMotions(mesh: Mesh, graph: Pattern, fixed: Uint8Array, toUnknowns?: SparseMatrix): RigidMotion[] {
  const d = mesh.dimension;
  const size = diameterOf(boundsOf(mesh.coordinates, d));
  const kinds = rigidKinds(mesh);
  const free: RigidMotion[] = [];
  for (const part of connectedParts(graph)) {
    const displacementsAt = (node: number): Float64Array[] => {
      const arm = [...scale(1 / size, subtract(pointOf(mesh, node), pointOf(mesh, part[0]))), 0];
      return kinds.map(({ isRotation, axis }) => (isRotation ? cross(axis, arm) : axis));
    };
    const fields = toUnknowns && kinds.map(() => new Float64Array(fixed.length));
    for (const node of fields ? part : []) {
      displacementsAt(node).forEach((motion, m) => fields?.[m].set(motion.subarray(0, d), d * node));
    }
    const inUnknowns = fields?.map((field) => multiply(toUnknowns as SparseMatrix, field));
    const motionsAt = (node: number): Float64Array[] =>
      inUnknowns?.map((field) => block(field, d, node)) ?? displacementsAt(node);

    // For each supported unknown, its value in each motion.
    const held: number[][] = [];
    for (const node of part) {
      let motions: Float64Array[] | undefined;
      for (let k = 0; k < d; k++) {
        if (!fixed[d * node + k]) continue;
        motions ??= motionsAt(node);
        held.push(motions.map((motion) => motion[k]));
      }
    }

    // Orthogonalise the motions on the supported unknowns. A combination that vanishes there is free.
    const stopped: MappedVector[] = [];
    for (const [m, { name, isRotation }] of kinds.entries()) {
      const weights = unitVector(kinds.length, m);
      const combination = { vector: weights, image: Float64Array.from(held, (row) => row[m]) };
      orthogonalizeImageInPlace(combination, stopped);
      if (norm(combination.image) > MAX_SUPPORT_MOTION) {
        stopped.push(combination);
        continue;
      }
      const displacement = new Float64Array(fixed.length);
      for (const node of part) displacement.set(combine(weights, motionsAt(node)).subarray(0, d), d * node);
      free.push({ name, isRotation, displacement: displacement.map((value, i) => (fixed[i] ? 0 : value)) });
    }
  }
  return free;
}

/**
 * One unknown for each motion, such that fixing them stops all the motions. They are the pivots of an elimination,
 * which lie far apart. `preference` weights each unknown in that choice.
 */
export function pinsAgainst(motions: readonly Float64Array[], preference?: Float64Array): number[] {
  const rest = motions.map((motion) => motion.map((value, i) => value * (preference?.[i] ?? 1)));
  const pins: number[] = [];
  for (const [m, motion] of rest.entries()) {
    const pin = motion.map(Math.abs).indexOf(maxNorm(motion));
    for (const later of rest.slice(m + 1)) addInPlace(later, -later[pin] / motion[pin], motion);
    pins.push(pin);
  }
  return pins;
}
