// What supports and ties leave of a body's nodes for a contact to move.
import { dot, range, unitVector } from '../linalg/vector.js';

export interface Holds {
  /** 1 for each axis of each node that a support holds. */
  readonly fixed: Uint8Array;
  /** The axes of the nodes that slide on a slanted surface. The other nodes have x, y and z. */
  readonly axes: ReadonlyMap<number, readonly Float64Array[]>;
  /** The number of the body's first unknown, among those of all bodies. */
  readonly offset: number;
  /** For a node on either side of a tie, its displacement along a direction in terms of the free unknowns. */
  readonly throughTie?: (node: number, direction: Float64Array) => [unknown: number, weight: number][] | undefined;
}

export function axesAt({ axes }: Pick<Holds, 'axes'>, node: number, d: number): readonly Float64Array[] {
  return axes.get(node) ?? range(d).map((k) => unitVector(d, k));
}

/** The components of a vector along a node's axes. */
export function alongAxes({ axes }: Pick<Holds, 'axes'>, node: number, vector: Float64Array): Float64Array {
  const own = axes.get(node);
  return own ? Float64Array.from(own, (axis) => dot(axis, vector)) : vector;
}

/** A node's displacement along a direction, in terms of the free unknowns. */
export function freeTerms(holds: Holds, node: number, direction: Float64Array): [unknown: number, weight: number][] {
  const d = direction.length;
  return (
    holds.throughTie?.(node, direction) ??
    [...alongAxes(holds, node, direction)].flatMap((component, k): [number, number][] =>
      holds.fixed[d * node + k] ? [] : [[holds.offset + d * node + k, component]],
    )
  );
}
