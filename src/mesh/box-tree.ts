import { type Numbers, range, subtract } from '../linalg/vector.js';
import { boundsOf, type Box } from './mesh.js';

/** A hierarchy of bounding boxes, to find the few items near a place among many. */
export interface BoxTree extends Box {
  readonly children: readonly BoxTree[];
  /** In a leaf, the index of its item. */
  readonly item?: number;
}

export function boxAround(points: readonly Numbers[]): Box {
  return boundsOf(
    points.flatMap((point) => Array.from(point)),
    points[0].length,
  );
}

export function boxTree(boxes: readonly Box[], items: readonly number[] = range(boxes.length)): BoxTree {
  if (items.length === 1) return { ...boxes[items[0]], children: [], item: items[0] };
  const box = boxAround(items.flatMap((item) => [boxes[item].min, boxes[item].max]));
  const sides = subtract(box.max, box.min);
  const axis = sides.indexOf(Math.max(...sides));
  const sorted = items.toSorted((a, b) => boxes[a].min[axis] - boxes[b].min[axis]);
  const half = items.length >> 1;
  return { ...box, children: [boxTree(boxes, sorted.slice(0, half)), boxTree(boxes, sorted.slice(half))] };
}

/** The items whose boxes come within `radius` of the line through `point` along `direction`, and a few more. */
export function itemsAlong(tree: BoxTree, point: Numbers, direction: Numbers, radius: number): number[] {
  let [enter, leave] = [-Infinity, Infinity];
  for (let k = 0; k < point.length; k++) {
    const [low, high] = [tree.min[k] - radius - point[k], tree.max[k] + radius - point[k]];
    if (direction[k] === 0 && (low > 0 || high < 0)) return [];
    if (direction[k] === 0) continue;
    enter = Math.max(enter, Math.min(low / direction[k], high / direction[k]));
    leave = Math.min(leave, Math.max(low / direction[k], high / direction[k]));
  }
  if (enter > leave) return [];
  if (tree.item !== undefined) return [tree.item];
  return tree.children.flatMap((child) => itemsAlong(child, point, direction, radius));
}

/** 0 for a point inside. */
export function distanceToBox({ min, max }: Box, point: Numbers): number {
  let square = 0;
  for (let k = 0; k < point.length; k++) square += Math.max(0, min[k] - point[k], point[k] - max[k]) ** 2;
  return Math.sqrt(square);
}
