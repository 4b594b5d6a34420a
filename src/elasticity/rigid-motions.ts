import type { Pattern } from '../linalg/sparse.js';
import { addInPlace, cross, dot, maxNorm, norm, range, scale, subtract } from '../linalg/vector.js';
import { boundsOf, combine, diameterOf, type Mesh, pointOf } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/topology.js';

export interface RigidMotion {
  /** Such as "move along x". */
  readonly name: string;
  readonly isRotation: boolean;
  /** Of order 1, at every node of the mesh. */
  readonly displacement: Float64Array;
}

const AXES = [0, 1, 2].map((k) => new Float64Array(3).fill(1, k, k + 1));

/** A basis of the rigid motions of the mesh, and of its loose parts, that the `fixed` unknowns allow. */
export function freeMotions(mesh: Mesh, graph: Pattern, fixed: Uint8Array): RigidMotion[] {
  const d = mesh.dimension;
  const size = diameterOf(boundsOf(mesh.coordinates, d));
  const names = [
    ...range(d).map((k) => `move along ${'xyz'[k]}`),
    ...(d === 2 ? ['rotate'] : range(3).map((k) => `rotate about ${'xyz'[k]}`)),
  ];
  return connectedParts(graph).flatMap((part) => {
    const motionsAt = (node: number): Float64Array[] => {
      const arm = [...scale(1 / size, subtract(pointOf(mesh, node), pointOf(mesh, part[0]))), 0];
      return [...AXES.slice(0, d), ...AXES.slice(d === 2 ? 2 : 0).map((axis) => cross(axis, arm))];
    };
    const held: number[][] = [];
    for (const node of part) {
      let motions: Float64Array[] | undefined;
      for (let k = 0; k < d; k++) {
        if (fixed[d * node + k]) held.push((motions ??= motionsAt(node)).map((motion) => motion[k]));
      }
    }

    // Orthogonalise the motions on the supported unknowns. A combination that vanishes there is free.
    const stopped: { values: Float64Array; weights: Float64Array }[] = [];
    return names.flatMap((name, m) => {
      const values = Float64Array.from(held, (row) => row[m]);
      const weights = new Float64Array(names.length).fill(1, m, m + 1);
      for (const other of stopped) {
        const factor = -dot(values, other.values) / dot(other.values, other.values);
        addInPlace(values, factor, other.values);
        addInPlace(weights, factor, other.weights);
      }
      if (norm(values) > 1e-9) return (stopped.push({ values, weights }), []);
      const displacement = new Float64Array(fixed.length);
      for (const node of part) displacement.set(combine(weights, motionsAt(node)).subarray(0, d), d * node);
      return [{ name, isRotation: m >= d, displacement: displacement.map((value, i) => (fixed[i] ? 0 : value)) }];
    });
  });
}

/** One unknown for each motion, which stop them all if they are fixed. Pivoting picks them far apart, and preferred. */
export function pinsAgainst(motions: readonly Float64Array[], preference?: Float64Array): number[] {
  const rest = motions.map((motion) => motion.map((value, i) => value * (preference?.[i] ?? 1)));
  return rest.map((motion, m) => {
    const pin = motion.map(Math.abs).indexOf(maxNorm(motion));
    for (const later of rest.slice(m + 1)) addInPlace(later, -later[pin] / motion[pin], motion);
    return pin;
  });
}
