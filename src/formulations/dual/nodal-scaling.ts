// A local problem without units. With k for each node's own stiffness, the unknowns are x = (λ / √k, α ‖√k B R‖).
// The gaps and slips are then H x − h, and H has a unit diagonal whatever the materials and the mesh.
import { addInPlace, dot, maxNorm, median, norm, range, scale } from '../../linalg/vector.js';
import type { LocalProblem } from './local.js';
import type { Friction } from '../../contact/problem.js';

export interface Balanced {
  readonly dimension: number;
  readonly friction: Friction;
  /** H = [A −Gᵀ; G 0], where the rows of G are the modes' B R. */
  readonly H: (x: Float64Array) => Float64Array;
  readonly entries: () => (row: number, column: number) => number;
  readonly h: Float64Array;
  readonly stiffnesses: Float64Array;
  readonly fromForces: (lambda?: Float64Array) => Float64Array;
  /** The way back, from x and H x − h. */
  readonly recover: (point: { x: Float64Array; excess: Float64Array }) => {
    lambda: Float64Array;
    gradient: Float64Array;
    amplitudes?: Float64Array;
  };
}

/** For each row, one over the largest diagonal entry of its node's normal or tangential part. */
export function nodalStiffnesses({ dimension: d, b, matrix }: LocalProblem): Float64Array {
  const A = matrix.reader();
  const diagonal = b.map((_, j) => A(j, j));
  const typical = median(diagonal.filter((entry) => entry > 0)) ?? 1;
  return diagonal.map((entry, j) => {
    const n = j - (j % d);
    return 1 / ((j === n ? entry : maxNorm(diagonal.subarray(n + 1, n + d))) || typical);
  });
}

export function balanced(problem: LocalProblem): Balanced {
  const { dimension: d, A, b, friction, modes } = problem;
  const n = b.length;
  const stiffnesses = nodalStiffnesses(problem);
  const s = stiffnesses.map(Math.sqrt);
  const times = (x: Float64Array): Float64Array => s.map((factor, j) => factor * x[j]);
  const lengths = modes.map(({ BR }) => norm(times(BR)));
  const G = modes.map(({ BR }, m) => scale(1 / lengths[m], times(BR)));

  return {
    dimension: d,
    friction: {
      bound: friction.bound.map((bound, i) => bound / s[d * i + 1]),
      coefficient: friction.coefficient.map((F, i) => (F * s[d * i]) / s[d * i + 1]),
      axes: friction.axes,
    },
    H(x) {
      const image = new Float64Array(x.length);
      const top = G.reduce((sum, row, m) => addInPlace(sum, -x[n + m], row), times(A.apply(times(x))));
      image.set(top);
      G.forEach((row, m) => (image[n + m] = dot(row, x)));
      return image;
    },
    entries() {
      const entry = problem.matrix.reader();
      return (i, j) => (i < n ? (j < n ? s[i] * entry(i, j) * s[j] : -G[j - n][i]) : j < n ? G[i - n][j] : 0);
    },
    h: Float64Array.from([...times(b), ...modes.map(({ work }, m) => work / lengths[m])]),
    stiffnesses,
    fromForces: (lambda) => Float64Array.from(range(n + modes.length), (j) => (lambda && j < n ? lambda[j] / s[j] : 0)),
    recover: ({ x, excess }) => ({
      lambda: times(x),
      gradient: s.map((factor, j) => excess[j] / factor),
      ...(modes.length > 0 && { amplitudes: x.slice(n).map((value, m) => value / lengths[m]) }),
    }),
  };
}
