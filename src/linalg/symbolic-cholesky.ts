// The symbolic half of the multifrontal Cholesky factorisation: which nodes each front holds, and where it is stored.
import { tilesFor, trapezoidLength } from '../kernels/tiles.js';
import { dissect, type Separator } from './dissection.js';
import type { SparseMatrix } from './sparse.js';

/** A dense matrix on a separator and on the later nodes that it touches. Nodes go by their rank in the order. */
export interface Front {
  readonly start: number;
  readonly end: number;
  readonly boundary: Int32Array;
  readonly children: readonly Front[];
  /** In tiles: the pivot columns, and all rows. */
  readonly width: number;
  readonly height: number;
  /** Byte offsets of its part of L, of its list of unknowns, and of its update on one of two stacks. */
  readonly factorAt: number;
  readonly unknownsAt: number;
  readonly stack: 'evenStack' | 'oddStack';
  readonly updateAt: number;
  readonly flops: number;
}

export type FactorPart = 'factor' | 'unknowns' | 'evenStack' | 'oddStack' | 'places' | 'work' | 'rightHandSides';

export interface Analysis {
  readonly order: Int32Array;
  readonly rank: Int32Array;
  /** Children before parents. The final one is the Schur complement's. */
  readonly fronts: readonly Front[];
  /** The bytes that each part of a factorisation takes. */
  readonly bytes: Readonly<Record<FactorPart, number>>;
  readonly flops: number;
}

/** Right-hand sides that share one pass over the factor. */
export const RHS_AT_ONCE = 16;

/** Plans the factorisation of every matrix with this pattern. The nodes in `last` carry the Schur complement. */
export function analyze(
  pattern: Omit<SparseMatrix, 'values'>,
  coordinates: Float64Array,
  last: readonly number[] = [],
): Analysis {
  const { blockSize, rowStart, columns } = pattern;
  const { order, root } = dissect(pattern, coordinates, last);
  const rank = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) rank[order[i]] = i;

  const seenBy = new Int32Array(order.length).fill(-1);
  const found = new Int32Array(order.length);
  /** The later nodes that a separator touches, itself or through its children. `id` marks those already found. */
  function findBoundary({ start, end }: Separator, children: readonly Front[], id: number): Int32Array {
    let count = 0;
    const include = (node: number): void => {
      if (node < end || seenBy[node] === id) return;
      seenBy[node] = id;
      found[count++] = node;
    };
    for (const { boundary } of children) for (let k = 0; k < boundary.length; k++) include(boundary[k]);
    for (let i = start; i < end; i++) {
      for (let k = rowStart[order[i]]; k < rowStart[order[i] + 1]; k++) include(rank[columns[k]]);
    }
    return found.slice(0, count).sort();
  }

  const fronts: Front[] = [];
  const rightHandSides = 8 * RHS_AT_ONCE * (blockSize * order.length + 1);
  const bytes = { factor: 0, unknowns: 0, evenStack: 0, oddStack: 0, places: 0, work: 0, rightHandSides };

  // A front's update lies on one stack while its children's lie on the other, so none is ever moved.
  function plan(separator: Separator, stack: Front['stack'], updateAt: number, otherTop: number): Front {
    let top = otherTop;
    const children = separator.children.map((child) => {
      const front = plan(child, stack === 'evenStack' ? 'oddStack' : 'evenStack', top, updateAt);
      top += 8 * trapezoidLength(front.height - front.width);
      return front;
    });
    const { start, end } = separator;
    const boundary = findBoundary(separator, children, fronts.length);
    const pivots = blockSize * (end - start);
    const others = blockSize * boundary.length;
    const width = tilesFor(pivots);
    const height = width + tilesFor(others);
    const flops = ((pivots + others) ** 3 - others ** 3) / 3;
    const factorAt = bytes.factor;
    const unknownsAt = bytes.unknowns;
    const front = { start, end, boundary, children, width, height, factorAt, unknownsAt, stack, updateAt, flops };
    fronts.push(front);
    bytes.factor += 8 * trapezoidLength(height, width);
    bytes.unknowns += 16 * height;
    bytes[stack] = Math.max(bytes[stack], updateAt + 8 * trapezoidLength(height - width));
    bytes.places = Math.max(bytes.places, 16 * height);
    bytes.work = Math.max(bytes.work, 128 * height);
    return front;
  }

  plan(root, 'evenStack', 0, 0);
  return { order, rank, fronts, bytes, flops: fronts.reduce((sum, front) => sum + front.flops, 0) };
}
