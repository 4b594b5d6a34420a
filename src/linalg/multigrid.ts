// The W cycle, with symmetric block Gauss–Seidel steps and Galerkin coarse matrices.
import type { CoarseRule } from './coarse-rule.js';
import { Arena } from '../kernels/arena.js';
import type { Address, BlockRows } from '../kernels/kernels.js';
import { type DenseFactor, factorDense } from './dense-lu.js';
import { cofactors } from './dense-small.js';
import { rowCount, transpose } from './sparse-build.js';
import { columnsTouched, productPattern, type Shape, updateProductRows } from './sparse-product.js';
import { forEachEntry, locate, sparse, type SparseMatrix } from './sparse.js';
import { masked, maxNorm, range } from './vector.js';

/** A diagonal entry below this share of its block is rounding: all the fine unknowns that it stands for are held. */
const NEGLIGIBLE_DIAGONAL = 1e-12;
/** Where the finest level is held along a slanted normal, a coarse block can be singular. This share on its diagonal mends that. */
const BLOCK_SHIFT = 1e-10;
/** Holding fine unknowns can make the coarsest matrix singular. Raising its diagonal by this share picks one solution. */
const COARSEST_SHIFT = 1e-12;
/** The same for a row that is all zero, as a share of the largest entry. */
const EMPTY_ROW_SHIFT = 1e-20;

/** An entry of a prolongation, which are of order 1, is rounding below this. */
const NEGLIGIBLE_WEIGHT = 1e-12;

/** A matrix inside the arena. */
interface Resident {
  readonly matrix: SparseMatrix;
  readonly call: BlockRows;
}

interface Level {
  readonly A: Resident;
  /** From and to the next coarser level. */
  readonly transfer?: { readonly P: Resident; readonly R: Resident };
  readonly at: Readonly<Record<'x' | 'b' | 'r' | 'inverses', Address>>;
  readonly size: number;
  /** 1 for each unknown that is not held. A coarse level has none if the rule is to truncate. */
  free?: Uint8Array;
}

/** 1 for each coarse unknown that P takes to free unknowns alone. */
function freeBelow(P: SparseMatrix, free: Uint8Array, coarseSize: number): Uint8Array {
  const below = new Uint8Array(coarseSize).fill(1);
  forEachEntry(P, (row, column, at) => {
    if (!free[row] && Math.abs(P.values[at]) > NEGLIGIBLE_WEIGHT) below[column] = 0;
  });
  return below;
}

export class Multigrid {
  private readonly arena: Arena;
  private readonly levels: Level[];
  private readonly scratch: Float64Array[];
  private free: Uint8Array;
  private rule: CoarseRule = 'truncate';
  private coarsest?: DenseFactor;

  /** `prolongations`, at least one, run from the finest level down. Call `update` before the first cycle. */
  constructor(matrix: Shape & { write(out: SparseMatrix): void }, prolongations: readonly SparseMatrix[]) {
    const d = matrix.blockSize;
    const matrices = new Map<string, Shape & { values?: Float64Array }>([['A0', matrix]]);
    const patterns: Shape[] = [matrix];
    for (const [l, P] of prolongations.entries()) {
      // Galerkin's coarse matrix: A_{l+1} = R A_l P, with R = Pᵀ.
      const R = transpose(P);
      patterns.push(productPattern(R, patterns[l], P));
      matrices.set(`P${l}`, P);
      matrices.set(`R${l}`, R);
      matrices.set(`A${l + 1}`, patterns[l + 1]);
    }

    const bytes: Record<string, number> = { work: 32 };
    for (const [name, { rowStart, columns }] of matrices) {
      bytes[`${name} rows`] = rowStart.byteLength;
      bytes[`${name} columns`] = columns.byteLength;
      bytes[name] = 8 * d * d * columns.length;
    }
    patterns.forEach((A, l) => {
      for (const name of ['x', 'b', 'r', 'inverses']) {
        bytes[`${name}${l}`] = 8 * d * rowCount(A) * (name === 'inverses' ? d : 1);
      }
    });
    const arena = new Arena(bytes);
    this.arena = arena;

    const moveIn = (name: string): Resident => {
      const source = matrices.get(name) as SparseMatrix;
      const [rowsAt, columnsAt, valuesAt] = [`${name} rows`, `${name} columns`, name].map((part) => arena.at[part]);
      const rowStart = arena.integers(rowsAt, source.rowStart.length);
      const columns = arena.integers(columnsAt, source.columns.length);
      const values = arena.doubles(valuesAt, d * d * columns.length);
      rowStart.set(source.rowStart);
      columns.set(source.columns);
      values.set(source.values ?? []);
      return {
        matrix: sparse({ ...source, rowStart, columns, values }),
        call: [d, rowCount(source), rowsAt, columnsAt, valuesAt],
      };
    };
    this.levels = patterns.map((A, l) => ({
      A: moveIn(`A${l}`),
      transfer: l < prolongations.length ? { P: moveIn(`P${l}`), R: moveIn(`R${l}`) } : undefined,
      at: { x: arena.at[`x${l}`], b: arena.at[`b${l}`], r: arena.at[`r${l}`], inverses: arena.at[`inverses${l}`] },
      size: d * rowCount(A),
    }));
    matrix.write(this.levels[0].A.matrix);
    this.scratch = [new Float64Array(d * d), new Float64Array(d * d)];
    this.free = new Uint8Array(this.levels[0].size);
  }

  /** The finest matrix's diagonal block at a node, as a view. After changing it, call `update`. */
  diagonalBlock(node: number, level: Level = this.levels[0]): Float64Array {
    const A = level.A.matrix;
    const at = locate(A, node, node);
    const size = A.blockSize ** 2;
    return A.values.subarray(size * at, size * (at + 1));
  }

  /** Makes the coarse levels anew, if they follow another rule. */
  follow(rule: CoarseRule): void {
    if (rule === this.rule) return;
    this.rule = rule;
    this.update(this.free);
  }

  /**
   * Takes in new `free` unknowns, and new diagonal blocks at the `changed` nodes; default: all.
   * To save work, the coarse matrices are renewed only for the nodes that are newly held or freed, and for those in `matter`.
   */
  update(free: Uint8Array, changed?: readonly number[], matter: readonly number[] | undefined = changed): void {
    const A = this.levels[0].A.matrix;
    const d = A.blockSize;
    const isSwitched = (node: number): boolean => range(d).some((k) => free[d * node + k] !== this.free[d * node + k]);
    // Such a node alters its column as well, and so its neighbours' rows.
    const around = columnsTouched(A)(Int32Array.from(changed?.filter(isSwitched) ?? []));
    let rows: Int32Array | undefined = matter && Int32Array.from(new Set([...matter, ...around]));
    this.free = free;
    this.levels[0].free = free;
    const holds = this.rule === 'hold';
    for (const [l, level] of this.levels.entries()) {
      for (const node of (l === 0 ? changed : rows) ?? range(rowCount(level.A.matrix))) {
        this.invertBlock(level, node);
      }
      if (rows?.length === 0) return;
      if (!level.transfer) return this.factorCoarsest(level);
      const { P, R } = level.transfer;
      rows = rows && columnsTouched(P.matrix)(rows);
      const coarse = this.levels[l + 1];
      coarse.free = holds && level.free ? freeBelow(P.matrix, level.free, coarse.size) : undefined;
      updateProductRows(coarse.A.matrix, [R.matrix, level.A.matrix, P.matrix], rows, holds ? undefined : level.free);
    }
  }

  /** The inverse of a diagonal block on its free components; 0 on the others, which the smoother then leaves alone. */
  private invertBlock(level: Level, node: number): void {
    const d = level.A.matrix.blockSize;
    const [block, cofactor] = this.scratch;
    block.set(this.diagonalBlock(node, level));
    const size = maxNorm(block);
    let live = 0; // bit k says that component k is smoothed
    for (let k = 0; k < d; k++) {
      const diagonal = (d + 1) * k;
      const isFree = !level.free || level.free[d * node + k];
      if (isFree && Math.abs(block[diagonal]) > NEGLIGIBLE_DIAGONAL * size) {
        live |= 1 << k;
      } else {
        // Its row and column become those of a multiple of the identity, so that the rest is inverted alone.
        for (let m = 0; m < d; m++) {
          block[d * k + m] = 0;
          block[d * m + k] = 0;
        }
        block[diagonal] = size;
      }
      if (!level.free) block[diagonal] += BLOCK_SHIFT * size;
    }
    const determinant = cofactors(block, cofactor);
    const out = this.arena.doubles(level.at.inverses + 8 * d * d * node, d * d);
    for (let r = 0; r < d; r++) {
      for (let c = 0; c < d; c++) {
        out[d * r + c] = (live >> r) & (live >> c) & 1 ? cofactor[d * c + r] / determinant : 0;
      }
    }
  }

  private factorCoarsest({ A: { matrix: A }, size, free }: Level): void {
    const dense = new Float64Array(size * size);
    forEachEntry(A, (row, column, at) => (dense[row * size + column] = A.values[at]));
    const largest = maxNorm(dense) || 1;
    for (let at = 0; at < dense.length; at += size + 1) {
      dense[at] += COARSEST_SHIFT * dense[at] + EMPTY_ROW_SHIFT * largest;
    }
    // A held unknown has the row and the column of the identity.
    const entryAt = (row: number, column: number): number =>
      !free || (free[row] && free[column]) ? dense[row * size + column] : largest * Number(row === column);
    this.coarsest?.release();
    this.coarsest = factorDense(size, entryAt);
  }

  /** b − A x with the finest matrix, in all rows. */
  defect(x: Float64Array, b: Float64Array): Float64Array {
    const [{ A, at, size }] = this.levels;
    this.arena.doubles(at.x, size).set(x);
    this.arena.doubles(at.r, size).set(b);
    this.arena.kernels.defect(...A.call, at.x, at.r, at.r);
    return this.arena.doubles(at.r, size).slice();
  }

  /** One cycle for A e = defect, from e = 0, on the free unknowns. It smooths `steps` times before and after. */
  correction(defect: Float64Array, steps: number): Float64Array {
    const [{ at, size }] = this.levels;
    this.arena.doubles(at.b, size).set(masked(defect, this.free));
    const e = this.arena.doubles(at.x, size).fill(0);
    this.cycle(0, steps);
    return e.slice();
  }

  private cycle(l: number, steps: number): void {
    const { A, transfer, at, size, free } = this.levels[l];
    const { arena } = this;
    const { kernels } = arena;
    const zeroHeld = (vector: Address): void => {
      if (free) arena.doubles(vector, size).set(masked(arena.doubles(vector, size), free));
    };
    if (!transfer) {
      zeroHeld(at.b);
      return arena.doubles(at.x, size).set(this.coarsest?.solve(arena.doubles(at.b, size)) ?? []);
    }
    const smooth = (): void =>
      range(steps).forEach(() => kernels.relax(...A.call, at.x, at.b, at.inverses, arena.at.work));

    smooth();
    kernels.defect(...A.call, at.x, at.b, at.r);
    zeroHeld(at.r);
    // The kernel subtracts, so the coarse level solves for the negative of the correction.
    const coarse = this.levels[l + 1];
    for (const vector of [coarse.at.b, coarse.at.x]) arena.doubles(vector, coarse.size).fill(0);
    kernels.defect(...transfer.R.call, at.r, coarse.at.b, coarse.at.b);
    // A W cycle visits the coarse level twice. The coarsest is solved exactly, so once will do there.
    const visits = coarse.transfer ? 2 : 1;
    for (let visit = 0; visit < visits; visit++) this.cycle(l + 1, steps);
    kernels.defect(...transfer.P.call, coarse.at.x, at.x, at.x);
    zeroHeld(at.x);
    smooth();
  }

  release(): void {
    this.arena.release();
    this.coarsest?.release();
  }
}
