// The numeric half of the multifrontal Cholesky factorisation, and solves with its factor.
import { Arena } from '../kernels/arena.js';
import { threadsFor } from '../kernels/thread-team.js';
import { rowOffset, trapezoidLength } from '../kernels/tiles.js';
import type { Task } from '../runtime/task.js';
import { type Analysis, type FactorPart, type Front, RHS_AT_ONCE } from './symbolic-cholesky.js';
import { eliminate } from './front.js';
import type { SparseMatrix } from './sparse.js';
import { SymmetricMatrix } from './dense-symmetric.js';

export interface Cholesky {
  /** The Schur complement on the nodes that the analysis put last, in their order. */
  readonly schur: SymmetricMatrix;
  /** The solution for each right-hand side. Four cost about as much as one. */
  solve(rightHandSides: readonly Float64Array[]): Float64Array[];
  solveInPlace(rightHandSides: readonly Float64Array[]): void;
  release(): void;
}

/** The parts in which threads share the clearing and the adding: large enough to outweigh the cost of taking one. */
const TILES_AT_ONCE = 4096;
const ROWS_AT_ONCE = 256;
const FLOPS_BETWEEN_REPORTS = 1e8;

/** Fills a front with the matrix's own entries and its children's updates. `rowOf` is scratch, one entry per node. */
function assemble(
  arena: Arena<FactorPart>,
  matrix: SparseMatrix,
  analysis: Analysis,
  front: Front,
  rowOf: Int32Array,
): void {
  const { blockSize: d, rowStart, columns, values } = matrix;
  const { order, rank } = analysis;
  const { start, end, boundary, width, height } = front;
  const factorAt = arena.at.factor + front.factorAt;
  const updateAt = arena.at[front.stack] + front.updateAt;
  const l = arena.doubles(factorAt, trapezoidLength(height, width));
  arena.team.each('clear', [factorAt], [0, l.length / 16, TILES_AT_ONCE]);
  arena.team.each('clear', [updateAt], [0, trapezoidLength(height - width) / 16, TILES_AT_ONCE]);

  // Padding rows are rows of the identity, and stand for a spare unknown after the last.
  const unknowns = arena.integers(arena.at.unknowns + front.unknownsAt, 4 * height).fill(d * order.length);
  for (let row = d * (end - start); row < 4 * width; row++) l[rowOffset(row) + 4 * row] = 1;

  // The front's rows: first those of its pivots, and then, after the padding, those of its boundary.
  const pivotCount = end - start;
  for (let k = 0; k < pivotCount + boundary.length; k++) {
    const isPivot = k < pivotCount;
    const node = isPivot ? start + k : boundary[k - pivotCount];
    rowOf[node] = isPivot ? d * k : 4 * width + d * (k - pivotCount);
    for (let c = 0; c < d; c++) unknowns[rowOf[node] + c] = d * order[node] + c;
  }

  // The matrix's entries in the pivot columns, on and below the diagonal.
  for (let pivot = start; pivot < end; pivot++) {
    for (let k = rowStart[order[pivot]]; k < rowStart[order[pivot] + 1]; k++) {
      const node = rank[columns[k]];
      if (node < pivot) continue;
      for (let r = 0; r < d; r++) {
        const at = rowOffset(rowOf[node] + r, width) + 4 * rowOf[pivot];
        for (let c = 0; c < (node === pivot ? r + 1 : d); c++) l[at + 4 * c] = values[(k * d + c) * d + r];
      }
    }
  }

  // The children's updates.
  const places = arena.integers(arena.at.places, 4 * height);
  for (const child of front.children) {
    const rows = d * child.boundary.length;
    for (let k = 0; k < child.boundary.length; k++) {
      for (let c = 0; c < d; c++) places[d * k + c] = rowOf[child.boundary[k]] + c;
    }
    const childAt = arena.at[child.stack] + child.updateAt;
    arena.team.each('extendAdd', [childAt, rows, arena.at.places, factorAt, updateAt, width], [0, rows, ROWS_AT_ONCE]);
  }
}

/** Overwrites each right-hand side b with (L Lᵀ)⁻¹ b. The kernels take four at a time, interleaved in a panel. */
function substitute(arena: Arena<FactorPart>, fronts: readonly Front[], rightHandSides: readonly Float64Array[]): void {
  const { kernels, at } = arena;
  const size = rightHandSides[0].length;
  const panelLength = 4 * (size + 1);
  const panels = Math.ceil(rightHandSides.length / 4);
  const x = arena.doubles(at.rightHandSides, panels * panelLength).fill(0);
  const firstEntry = (s: number): number => (s >> 2) * panelLength + (s & 3);
  rightHandSides.forEach((rhs, s) => {
    const first = firstEntry(s);
    for (let i = 0; i < size; i++) x[first + 4 * i] = rhs[i];
  });

  const pass = (direction: 'substituteForward' | 'substituteBackward', front: Front): void => {
    const l = at.factor + front.factorAt;
    const unknowns = at.unknowns + front.unknownsAt;
    for (let p = 0; p < panels; p++) {
      kernels[direction](l, front.width, front.height, at.rightHandSides + 8 * p * panelLength, unknowns, at.work);
    }
  };
  for (const front of fronts) pass('substituteForward', front);
  for (const front of fronts.toReversed()) pass('substituteBackward', front);
  rightHandSides.forEach((rhs, s) => {
    const first = firstEntry(s);
    for (let i = 0; i < size; i++) rhs[i] = x[first + 4 * i];
  });
}

function* factorFronts(arena: Arena<FactorPart>, matrix: SparseMatrix, analysis: Analysis): Task<SymmetricMatrix> {
  const { fronts, flops } = analysis;
  const root = fronts[fronts.length - 1];
  const schur = new SymmetricMatrix(matrix.blockSize * (root.end - root.start));
  const rowOf = new Int32Array(analysis.order.length);

  let done = 0;
  let reported = 0;
  for (const front of fronts) {
    assemble(arena, matrix, analysis, front, rowOf);
    const l = arena.at.factor + front.factorAt;
    const update = arena.at[front.stack] + front.updateAt;
    if (front === root) schur.tiles.set(arena.doubles(l, trapezoidLength(front.width)));
    for (const part of eliminate(arena.team, l, update, front.width, front.height)) {
      yield { stage: 'factorising', fraction: (done + part * front.flops) / flops };
    }
    done += front.flops;
    if (done - reported < FLOPS_BETWEEN_REPORTS) continue;
    reported = done;
    yield { stage: 'factorising', fraction: done / flops };
  }
  return schur;
}

/** Factors a symmetric positive definite matrix, in a WebAssembly memory of its own, on `threads` at most. */
export function* factorize(matrix: SparseMatrix, analysis: Analysis, threads?: number): Task<Cholesky> {
  const arena = new Arena(analysis.bytes, threadsFor(analysis.flops, threads));
  let schur: SymmetricMatrix;
  try {
    schur = yield* factorFronts(arena, matrix, analysis);
  } finally {
    arena.team.stopHelpers();
  }

  function solveInPlace(rightHandSides: readonly Float64Array[]): void {
    for (let s = 0; s < rightHandSides.length; s += RHS_AT_ONCE) {
      substitute(arena, analysis.fronts, rightHandSides.slice(s, s + RHS_AT_ONCE));
    }
  }
  return {
    schur,
    solveInPlace,
    solve(rightHandSides) {
      const copies = rightHandSides.map((rhs) => rhs.slice());
      solveInPlace(copies);
      return copies;
    },
    release() {
      arena.release();
      schur.release();
    },
  };
}
