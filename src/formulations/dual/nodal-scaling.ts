// A local problem without units. With k for each node's own stiffness, the unknowns are x = (λ / √k, α ‖√k B R‖).
// The gaps and slips are then H x − h, and H has a unit diagonal whatever the materials and the mesh.
import type { Friction } from '../../contact/problem.js';
import { addInPlace, dot, maxNorm, median, norm, scale } from '../../linalg/vector.js';
import type { LocalProblem } from './local.js';

export interface ScaledProblem {
  readonly dimension: number;
  readonly friction: Friction;
  /** H = [A −Gᵀ; G 0], where the rows of G are the modes' B R. */
  readonly H: (x: Float64Array) => Float64Array;
  readonly entries: () => (row: number, column: number) => number;
  readonly h: Float64Array;
  readonly stiffnesses: Float64Array;
  /** From λ, which the amplitudes of the rigid modes may follow. */
  readonly fromForces: (start?: Float64Array) => Float64Array;
  /** The way back, from x and its excess H x − h. */
  readonly recover: (point: { x: Float64Array; excess: Float64Array }) => {
    lambda: Float64Array;
    gradient: Float64Array;
    amplitudes?: Float64Array;
  };
}

/** One over the diagonal of A. The tangents of a node share the larger of their entries, so that a disc stays a disc. */
export function nodalStiffnesses({ dimension: d, b, matrix }: LocalProblem): Float64Array {
  const A = matrix.reader();
  const diagonal = b.map((_, j) => A(j, j));
  const typical = median(diagonal.filter((entry) => entry > 0)) ?? 1;
  return diagonal.map((entry, j) => {
    const n = j - (j % d);
    const compliance = j === n ? entry : maxNorm(diagonal.subarray(n + 1, n + d));
    return 1 / (compliance || typical);
  });
}

export function scaledByNodes(problem: LocalProblem): ScaledProblem {
  const { dimension: d, A, b, friction, modes } = problem;
  const n = b.length;
  const stiffnesses = nodalStiffnesses(problem);
  const s = stiffnesses.map(Math.sqrt);
  const timesS = (x: Float64Array): Float64Array => s.map((factor, j) => factor * x[j]);
  const lengths = modes.map(({ BR }) => norm(timesS(BR)));
  const G = modes.map(({ BR }, m) => scale(1 / lengths[m], timesS(BR)));

  return {
    dimension: d,
    friction: {
      ...friction,
      bound: friction.bound.map((bound, i) => bound / s[d * i + 1]),
      coefficient: friction.coefficient.map((F, i) => (F * s[d * i]) / s[d * i + 1]),
    },
    H(x) {
      const image = new Float64Array(x.length);
      const top = timesS(A.apply(timesS(x)));
      for (const [m, row] of G.entries()) {
        addInPlace(top, -x[n + m], row);
        image[n + m] = dot(row, x);
      }
      image.set(top);
      return image;
    },
    entries() {
      const entry = problem.matrix.reader();
      return (i, j) => {
        if (i >= n) return j < n ? G[i - n][j] : 0;
        return j < n ? s[i] * entry(i, j) * s[j] : -G[j - n][i];
      };
    },
    h: Float64Array.from([...timesS(b), ...modes.map(({ work }, m) => work / lengths[m])]),
    stiffnesses,
    fromForces(start) {
      const x = new Float64Array(n + modes.length);
      if (!start) return x;
      x.set(s.map((factor, j) => start[j] / factor));
      x.set(
        start.subarray(n).map((amplitude, m) => amplitude * lengths[m]),
        n,
      );
      return x;
    },
    recover: ({ x, excess }) => ({
      lambda: timesS(x),
      gradient: s.map((factor, j) => excess[j] / factor),
      ...(modes.length > 0 && { amplitudes: x.slice(n).map((value, m) => value / lengths[m]) }),
    }),
  };
}
