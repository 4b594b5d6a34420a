// The constraints on a torn vector, B u ≤ c and B u = c: contact first, then gluing, then the supports.
// A node is seen through the mean of its copies, which makes the three kinds of rows orthogonal to each other.
import type { SparseMatrix } from '../../linalg/sparse.js';
import { concatenate, subtract } from '../../linalg/vector.js';
import {
  type BodyOperator,
  type ContactOperator,
  type ContactProblem,
  gapVector,
  relativeDisplacement,
} from '../../contact/problem.js';
import type { Tearing } from './subdomains.js';

export interface Constraints {
  readonly B: SparseMatrix;
  /** The factor on each contact row, so that the contact force is that times the row's multiplier. */
  readonly scales: Float64Array;
  /** The factor on each support row, in the order of the bodies and their fixed unknowns. */
  readonly supportScales: readonly number[];
  readonly counts: { readonly contact: number; readonly gluing: number; readonly supports: number };
}

/** Collects a sparse matrix of numbers, row by row. */
class RowList {
  readonly rowStart: number[] = [0];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  get count(): number {
    return this.rowStart.length - 1;
  }

  /** Adds `weight` times the mean of one component over some copies. */
  addMean(copies: readonly number[], component: number, weight: number): void {
    for (const place of copies) {
      this.columns.push(place + component);
      this.values.push(weight / copies.length);
    }
  }

  endRow(): void {
    this.rowStart.push(this.columns.length);
  }
}

/** Visits the displacements that one of a body's unknowns is made of. It is one of them, but under ties and slanted supports. */
function forEachComponent(
  { basis, mesh }: BodyOperator,
  unknown: number,
  visit: (node: number, component: number, weight: number) => void,
): void {
  const d = mesh.dimension;
  const node = Math.floor(unknown / d);
  if (!basis) return visit(node, unknown % d, 1);
  const { rowStart, columns, values } = basis.toNew;
  for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
    for (let q = 0; q < d; q++) {
      const weight = values[d * (d * k + (unknown % d)) + q];
      if (weight !== 0) visit(columns[k], q, weight);
    }
  }
}

/** Visits the entries of a contact row that are on free unknowns. */
function forEachTerm(
  { dimension: d, bodies }: ContactOperator,
  row: number,
  visit: (body: number, node: number, component: number, weight: number) => void,
): void {
  bodies.forEach(({ coupling: { rowStart, columns, values }, fixed }, body) => {
    for (let k = rowStart[Math.floor(row / d)]; k < rowStart[Math.floor(row / d) + 1]; k++) {
      for (let q = 0; q < d; q++) {
        const weight = values[d * (d * k + (row % d)) + q];
        if (weight === 0 || fixed[d * columns[k] + q]) continue;
        forEachComponent(bodies[body], d * columns[k] + q, (node, component, share) =>
          visit(body, node, component, weight * share),
        );
      }
    }
  });
}

/**
 * Every row is scaled to length 1 in the metric of 1/μ, so that stiff and soft bodies weigh alike. The rows of a
 * contact node share one factor, which keeps its cone; `stretch` then multiplies them one by one.
 */
export function constraintsOf(operator: ContactOperator, { means, size }: Tearing, stretch: Float64Array): Constraints {
  const { dimension: d, bodies } = operator;
  const list = new RowList();
  /** The place of the first unknown of each copy of a node. */
  const copiesOf = (body: number, node: number): number[] =>
    Array.from(means[body].columns.subarray(means[body].rowStart[node], means[body].rowStart[node + 1]), (k) => d * k);

  const squares = stretch.map((_, row) => {
    let square = 0;
    forEachTerm(operator, row, (body, node, _, weight) => {
      square += weight ** 2 / (copiesOf(body, node).length * bodies[body].material.mu);
    });
    return square;
  });
  const scales = stretch.map((factor, row) => {
    const largest = Math.max(...squares.subarray(row - (row % d), row - (row % d) + d));
    return factor / Math.sqrt(largest || 1 / bodies[0].material.mu);
  });
  scales.forEach((scale, row) => {
    forEachTerm(operator, row, (body, node, q, weight) => list.addMean(copiesOf(body, node), q, scale * weight));
    list.endRow();
  });

  // Each further copy equals the mean of those before it: c − 1 orthogonal rows for c copies, none redundant.
  bodies.forEach(({ material, fixed }, body) => {
    for (let node = 0; node < fixed.length / d; node++) {
      const places = copiesOf(body, node);
      for (let k = 1; k < places.length; k++) {
        const scale = Math.sqrt((material.mu * k) / (k + 1));
        for (let q = 0; q < d; q++) {
          list.addMean(places.slice(0, k), q, scale);
          list.addMean([places[k]], q, -scale);
          list.endRow();
        }
      }
    }
  });
  const glued = list.count;

  const supportScales: number[] = [];
  bodies.forEach(({ material, fixed }, body) => {
    for (let i = fixed.indexOf(1); i >= 0; i = fixed.indexOf(1, i + 1)) {
      const places = copiesOf(body, Math.floor(i / d));
      const scale = Math.sqrt(material.mu * places.length);
      forEachComponent(bodies[body], i, (node, q, weight) => list.addMean(copiesOf(body, node), q, weight * scale));
      list.endRow();
      supportScales.push(scale);
    }
  });

  const rowStart = Int32Array.from(list.rowStart);
  const columns = Int32Array.from(list.columns);
  return {
    B: { blockSize: 1, blockColumns: size, rowStart, columns, values: Float64Array.from(list.values) },
    scales,
    supportScales,
    counts: { contact: scales.length, gluing: glued - scales.length, supports: supportScales.length },
  };
}

/** c: for contact rows the gaps, less what the supports close of them; 0 for gluing; and the prescribed displacements. */
export function constraintValues(
  problem: ContactProblem,
  { scales, supportScales, counts }: Constraints,
): Float64Array {
  const prescribed = problem.bodies.map((body) => body.prescribed);
  const gaps = subtract(gapVector(problem), relativeDisplacement(problem, prescribed));
  const supports = problem.bodies.flatMap(({ fixed }, b) => [...prescribed[b].filter((_, i) => fixed[i])]);
  return concatenate([
    gaps.map((gap, row) => scales[row] * gap),
    new Float64Array(counts.gluing),
    Float64Array.from(supports, (value, row) => supportScales[row] * value),
  ]);
}
