// Bounding boxes, and a tree of them for searches along a line or near a point.
import { type Numbers, range, subtract } from '../linalg/vector.js';
import type { Box } from './mesh.js';

/** A hierarchy of bounding boxes, to find the few items near a place among many. */
export interface BoxTree extends Box {
  readonly children: readonly BoxTree[];
  /** In a leaf, the index of its item. */
  readonly item?: number;
}

export function boxAround(points: readonly Numbers[]): Box {
  const min = Array.from(points[0]);
  const max = Array.from(points[0]);
  for (const point of points) {
    for (let k = 0; k < min.length; k++) {
      min[k] = Math.min(min[k], point[k]);
      max[k] = Math.max(max[k], point[k]);
    }
  }
  return { min, max };
}

export function boxTree(boxes: readonly Box[], items: readonly number[] = range(boxes.length)): BoxTree {
  if (items.length === 1) return { min: boxes[items[0]].min, max: boxes[items[0]].max, children: [], item: items[0] };
  // Split across the direction in which the boxes are spread most.
  const spread = boxAround(items.map((item) => boxes[item].min));
  const sides = subtract(spread.max, spread.min);
  const axis = sides.indexOf(Math.max(...sides));
  const sorted = items.toSorted((a, b) => boxes[a].min[axis] - boxes[b].min[axis]);
  const half = items.length >> 1;
  const children = [boxTree(boxes, sorted.slice(0, half)), boxTree(boxes, sorted.slice(half))];
  const { min, max } = boxAround([children[0].min, children[0].max, children[1].min, children[1].max]);
  return { min, max, children, item: undefined };
}

/** The points  point + t · direction  for t from `from` to `to`. */
export interface Line {
  readonly point: Numbers;
  readonly direction: Numbers;
  readonly from?: number;
  readonly to?: number;
}

/** The items whose boxes come within `radius` of a line, and a few more. */
export function itemsAlong(tree: BoxTree, line: Line, radius: number, found: number[] = []): number[] {
  const { point, direction } = line;
  let enter = line.from ?? -Infinity;
  let leave = line.to ?? Infinity;
  for (let k = 0; k < point.length; k++) {
    const low = tree.min[k] - radius - point[k];
    const high = tree.max[k] + radius - point[k];
    if (direction[k] === 0) {
      // The line runs parallel to these two sides of the box, either between them or outside.
      if (low > 0 || high < 0) return found;
      continue;
    }
    enter = Math.max(enter, Math.min(low / direction[k], high / direction[k]));
    leave = Math.min(leave, Math.max(low / direction[k], high / direction[k]));
  }
  if (enter > leave) return found;
  if (tree.item !== undefined) found.push(tree.item);
  for (const child of tree.children) itemsAlong(child, line, radius, found);
  return found;
}

/** 0 for a point inside. */
export function distanceToBox({ min, max }: Box, point: Numbers): number {
  let square = 0;
  for (let k = 0; k < point.length; k++) square += Math.max(0, min[k] - point[k], point[k] - max[k]) ** 2;
  return Math.sqrt(square);
}
