// Dense symmetric matrices: products, Cholesky solves and Schur complements, on the WebAssembly kernels.
import { Arena } from '../kernels/arena.js';
import { threadsFor } from '../kernels/thread-team.js';
import { rowOffset, tilesFor, trapezoidLength } from '../kernels/tiles.js';
import { finish, type Task } from '../runtime/task.js';
import type { ColumnSum } from './column-sum.js';
import { eliminate } from './front.js';
import { addInPlace, type Operator, range } from './vector.js';

/** Writes the entries of a matrix, through the function it is given. */
export type Entries = (set: (row: number, column: number, value: number) => void) => void;

/** A dense symmetric matrix, of which the lower triangle is stored, in tiles, for the SIMD kernels. */
export class SymmetricMatrix implements Operator {
  private readonly height: number;
  private readonly arena: Arena<'tiles' | 'x' | 'y' | 'work' | 'unknowns'>;

  /** A zero matrix. */
  constructor(readonly size: number) {
    const height = tilesFor(size);
    this.height = height;
    const tiles = 8 * trapezoidLength(height);
    const column = 32 * height;
    this.arena = new Arena({ tiles, x: 4 * column, y: column, work: 4 * column, unknowns: column / 2 });
    this.tiles.fill(0);
    for (let row = size; row < 4 * height; row++) this.add(row, row, 1); // the padding must not stop a factorisation
  }

  static from(size: number, entry: (row: number, column: number) => number): SymmetricMatrix {
    const matrix = new SymmetricMatrix(size);
    const { tiles } = matrix;
    for (let row = 0; row < size; row++) {
      const start = rowOffset(row);
      for (let column = 0; column <= row; column++) tiles[start + 4 * column] = entry(row, column);
    }
    return matrix;
  }

  get tiles(): Float64Array {
    return this.arena.doubles(this.arena.at.tiles, trapezoidLength(this.height));
  }

  /** A function that reads the entries, on either side of the diagonal. */
  reader(): (row: number, column: number) => number {
    const { tiles } = this;
    return (row, column) => tiles[row < column ? rowOffset(column) + 4 * row : rowOffset(row) + 4 * column];
  }

  columnSum(): ColumnSum {
    const { tiles, size } = this;
    const sum = new Float64Array(size);
    function add(column: number, factor: number): void {
      if (factor === 0) return;
      // Above the diagonal, the column is stored as a row.
      const start = rowOffset(column);
      for (let row = 0; row < column; row++) sum[row] += factor * tiles[start + 4 * row];
      for (let row = column; row < size; row++) sum[row] += factor * tiles[rowOffset(row) + 4 * column];
    }
    return { sum, add };
  }

  /** Adds to an entry and its mirror image. */
  add(row: number, column: number, value: number): void {
    this.tiles[rowOffset(Math.max(row, column)) + 4 * Math.min(row, column)] += value;
  }

  diagonal(): Float64Array {
    const entry = this.reader();
    return new Float64Array(this.size).map((_, i) => entry(i, i));
  }

  /** A copy of the given rows and columns. */
  submatrix(indices: readonly number[]): SymmetricMatrix {
    const entry = this.reader();
    return SymmetricMatrix.from(indices.length, (row, column) => entry(indices[row], indices[column]));
  }

  apply(x: Float64Array): Float64Array {
    const { arena, height } = this;
    const padded = arena.doubles(arena.at.x, 4 * height);
    padded.fill(0, this.size);
    padded.set(x);
    arena.kernels.multiplySymmetric(arena.at.tiles, height, arena.at.x, arena.at.y, arena.at.work);
    return arena.doubles(arena.at.y, this.size).slice();
  }

  /** Overwrites the matrix, which must be positive definite, with its Cholesky factor. Gives the solver for it. */
  factorInPlace(): (rhs: Float64Array) => Float64Array {
    const { arena, height } = this;
    const { at } = arena;
    finish(eliminate(arena.team, at.tiles, 0, height, height));
    arena.integers(at.unknowns, 4 * height).set(range(4 * height));
    return (rhs) => {
      const x = arena.doubles(at.x, 16 * height).fill(0);
      rhs.forEach((value, i) => (x[4 * i] = value));
      arena.kernels.substituteForward(at.tiles, height, height, at.x, at.unknowns, at.work);
      arena.kernels.substituteBackward(at.tiles, height, height, at.x, at.unknowns, at.work);
      return rhs.map((_, i) => x[4 * i]);
    };
  }

  /** One solve, after which the matrix cannot be used. */
  solveAndRelease(rhs: Float64Array): Float64Array {
    try {
      return this.factorInPlace()(rhs);
    } finally {
      this.release();
    }
  }

  /**
   * Adds B S⁻¹ Bᵀ: eliminating S from [S Bᵀ; B 0] leaves its negative in the corner.
   * Where the entries of B run down its diagonal, the zeros below them save more than half the work.
   */
  *addInverseProduct(s: SymmetricMatrix, b: Entries, threads?: number): Task<void> {
    const width = s.height;
    const height = s.height + this.height;
    const frontLength = trapezoidLength(height, width);
    const cornerLength = trapezoidLength(this.height);
    const arena = new Arena(
      { front: 8 * frontLength, corner: 8 * cornerLength },
      threadsFor(s.size * this.size ** 2, threads),
    );
    const front = arena.doubles(arena.at.front, frontLength).fill(0);
    const corner = arena.doubles(arena.at.corner, cornerLength).fill(0);
    front.set(s.tiles);
    b((row, column, value) => (front[rowOffset(4 * width + row, width) + 4 * column] = value));
    try {
      for (const fraction of eliminate(arena.team, arena.at.front, arena.at.corner, width, height)) {
        yield { stage: 'inverting on the contact nodes', fraction };
      }
      addInPlace(this.tiles, -1, corner);
    } finally {
      arena.release();
    }
  }

  release(): void {
    this.arena.release();
  }
}
