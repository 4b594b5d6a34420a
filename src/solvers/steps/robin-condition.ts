// Hüeber, Stadler and Wohlmuth, section 3: Newton's linearisation of the friction law at a slipping node,
//   −λ_τ + L u_τ = r.
import { invertSmall } from '../../linalg/dense-small.js';
import { add, dot, norm, type Numbers, range, ratio } from '../../linalg/vector.js';
import type { MethodSettings } from '../method.js';

export interface Robin {
  readonly L: number[][];
  readonly r: number[];
  /** How the condition moves with the slip bound, which section 7 needs. */
  readonly v: number[];
  /** α is the cosine between λ_τ and z, and β the scaling that keeps L positive. Both tend to 1. */
  readonly alpha: number;
  readonly beta: number;
}

/** From the last iterate's friction force l and slip u. The node must slip: ‖l + c u‖ > g > 0. */
export function robinAt(l: Numbers, u: Numbers, g: number, c: number, settings: MethodSettings): Robin {
  const { modification = 1, complementarity = 'product' } = settings;
  const z = add(l, c, u);
  const e = g / norm(z);
  const m = Math.max(g, norm(l));
  const α = ratio(dot(l, z), norm(l) * norm(z));
  const δ = norm(l) / m;

  type Choice = [F: (i: number, j: number) => number, β: number];
  const choices: Choice[] = [
    [(i, j) => (l[i] * z[j]) / (g * norm(z)), 1], // (3.6), unmodified
    [(i, j) => (l[i] * z[j]) / (m * norm(z)), α < 0 ? 1 / (1 - α * δ) : 1], // (3.11)
    [(i, j) => (l[i] * z[j] + z[i] * l[j]) / (2 * m * norm(z)), 2 / (2 - (α - 1) * δ)], // (3.12)
    [(i, j) => (l[i] * l[j]) / m ** 2, 1], // (3.13)
  ];
  const projection: Choice = [(i, j) => (z[i] * z[j]) / dot(z, z), 1]; // from (3.14) instead of (3.1)
  const [F, β] = complementarity === 'projection' ? projection : choices[modification];

  // (3.10), with M = e (I − F) and h = e F z.
  const axes = range(z.length);
  const I = (i: number, j: number): number => Number(i === j);
  const W = invertSmall(axes.map((i) => axes.map((j) => I(i, j) - β * e * (I(i, j) - F(i, j)))));
  const rowOfF = (i: number): number[] => axes.map((j) => F(i, j));
  const h = axes.map((i) => e * dot(rowOfF(i), z));
  return {
    L: axes.map((i) => axes.map((j) => c * (W[i][j] - I(i, j)))),
    r: W.map((row) => -dot(row, h)),
    v: W.map((row) => dot(row, z) / norm(z)),
    alpha: α,
    beta: β,
  };
}
