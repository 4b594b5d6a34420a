// Nested dissection of any graph whose nodes have coordinates. Each part is cut by the plane, among a few hundred
// tried, with the fewest separator nodes for the sizes of the two sides.
import type { Pattern } from './sparse.js';

/** The nodes `order[start … end)`, which separate those of the children and are eliminated after them. */
export interface Separator {
  readonly start: number;
  readonly end: number;
  readonly children: readonly Separator[];
}

export interface Dissection {
  readonly order: Int32Array;
  /** Holds the nodes that were asked to come last, if any. */
  readonly root: Separator;
}

/** Each node's height along one direction, and that of its highest neighbour. */
interface Sweep {
  readonly height: Float32Array;
  readonly reach: Float32Array;
}

/** A part of this size is not cut further: smaller fronts would cost more to handle than they save in flops. */
const LEAF_NODES = 12;
/** The planes that are tried across each direction. */
const PLANES = 32;
/** The planes lie this share of their spacing above the even places, so that rounding cannot split a layer of nodes. */
const LIFT = 0.01;
/** Oblique cuts pay only on large parts. */
const OBLIQUE_FROM_NODES = 400;
// prettier-ignore
const DIRECTIONS: Readonly<Record<number, readonly (readonly number[])[]>> = {
  2: [[1, 0], [0, 1], [1, 1], [1, -1]],
  3: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]],
};

function sweepAlong(direction: readonly number[], { rowStart, columns }: Pattern, coordinates: Float64Array): Sweep {
  const d = direction.length;
  const height = new Float32Array(rowStart.length - 1);
  for (let node = 0; node < height.length; node++) {
    let sum = 0;
    // Measured from the first node, so that single precision serves far from the origin too.
    for (let k = 0; k < d; k++) sum += direction[k] * (coordinates[d * node + k] - coordinates[k]);
    height[node] = sum;
  }
  const reach = height.slice();
  for (let node = 0; node < height.length; node++) {
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      if (height[columns[k]] > reach[node]) reach[node] = height[columns[k]];
    }
  }
  return { height, reach };
}

// Scratch for `bestPlane`: how many nodes have their height, and their reach, between each plane and the one before.
const heights = new Int32Array(PLANES + 1);
const reaches = new Int32Array(PLANES + 1);

/** The best of evenly spaced planes across a sweep. Nodes on or below a plane that reach above it would separate. */
function bestPlane(nodes: Int32Array, { height, reach }: Sweep): { level: number; cost: number } {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < nodes.length; i++) {
    const h = height[nodes[i]];
    if (h < low) low = h;
    if (h > high) high = h;
  }
  const best = { level: low, cost: Infinity };
  if (low === high) return best;

  const density = PLANES / (high - low);
  heights.fill(0);
  reaches.fill(0);
  for (let i = 0; i < nodes.length; i++) {
    heights[((height[nodes[i]] - low) * density + (1 - LIFT)) | 0]++;
    reaches[Math.min(PLANES, (reach[nodes[i]] - low) * density + (1 - LIFT)) | 0]++;
  }
  for (let plane = 0, notAbove = 0, below = 0; plane < PLANES; plane++) {
    notAbove += heights[plane];
    below += reaches[plane];
    // The size of the separator over the product of the sizes of the two sides.
    const cost = (notAbove - below + 1) / (below * (nodes.length - notAbove));
    if (cost < best.cost) {
      best.level = low + (plane + LIFT) / density;
      best.cost = cost;
    }
  }
  return best;
}

/** Orders the nodes of a symmetric pattern for elimination, with those in `last` at the end, in their given order. */
export function dissect(pattern: Pattern, coordinates: Float64Array, last: readonly number[] = []): Dissection {
  const { rowStart, columns } = pattern;
  const count = rowStart.length - 1;
  const dimension = coordinates.length / count;
  const sweeps = DIRECTIONS[dimension].map((direction) => sweepAlong(direction, pattern, coordinates));

  const placed = new Uint8Array(count);
  const order = new Int32Array(count);
  const spill = new Int32Array(count);
  for (const node of last) placed[node] = 1;
  for (let node = 0, next = 0; node < count; node++) if (!placed[node]) order[next++] = node;
  order.set(last, count - last.length);

  /** Rearranges a part as below, above, separator, and gives the first two sizes. */
  function partition(nodes: Int32Array, { height, reach }: Sweep, level: number): [number, number] {
    let below = 0;
    let above = 0;
    let between = 0;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (height[node] > level) {
        spill[above++] = node;
        continue;
      }
      for (let k = rowStart[node]; reach[node] > level && k < rowStart[node + 1]; k++) {
        if (height[columns[k]] > level && !placed[columns[k]]) placed[node] = 1;
      }
      if (placed[node]) {
        // `spill` holds the nodes above from its start, and those of the separator from its end.
        between++;
        spill[count - between] = node;
      } else {
        nodes[below++] = node;
      }
    }
    for (let i = 0; i < above; i++) nodes[below + i] = spill[i];
    for (let i = 0; i < between; i++) nodes[below + above + i] = spill[count - 1 - i];
    return [below, above];
  }

  function split(start: number, end: number): Separator {
    const leaf = { start, end, children: [] };
    if (end - start <= LEAF_NODES) return leaf;
    const nodes = order.subarray(start, end);
    let best = sweeps[0];
    let cut = bestPlane(nodes, sweeps[0]);
    const directions = nodes.length < OBLIQUE_FROM_NODES ? dimension : sweeps.length;
    for (let s = 1; s < directions; s++) {
      const plane = bestPlane(nodes, sweeps[s]);
      if (plane.cost < cut.cost) {
        best = sweeps[s];
        cut = plane;
      }
    }
    if (cut.cost === Infinity) return leaf;
    const [below, above] = partition(nodes, best, cut.level);
    const middle = start + below;
    return { start: middle + above, end, children: [split(start, middle), split(middle, middle + above)] };
  }

  const interior = count - last.length;
  return { order, root: { start: interior, end: count, children: [split(0, interior)] } };
}
