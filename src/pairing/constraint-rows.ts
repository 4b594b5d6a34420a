// From pairs of nodes to the rows of B.
import { independentRows, type SparseRow } from '../linalg/independent-rows.js';
import { orthogonalize } from '../linalg/dense-small.js';
import { fromBlocks, type SparseMatrix } from '../linalg/sparse.js';
import {
  addInPlace,
  block,
  concatenate,
  cross,
  dot,
  maxNorm,
  normalize,
  range,
  subtract,
  sum,
  unitVector,
} from '../linalg/vector.js';
import type { Pair } from './gap.js';
import { alongAxes, axesAt, freeTerms, type Holds } from './holds.js';
import type { LeverTerms } from './lever.js';

/** A pair of nodes within the whole problem. Bodies go by their index; a rigid master has none. */
export interface Link extends Pair {
  readonly slaveBody: number;
  readonly masterBody?: number;
  /** What a turn of the master adds to its displacement, where that matters. */
  readonly carried?: LeverTerms;
}

/** The directions of a node's rows of B: the normal, then the tangents. A row that is left out has a zero vector. */
export type Frame = readonly Float64Array[];

/** A link that has rows in B. */
export interface Constraint extends Link {
  /** The index of its contact in the model. */
  readonly contact: number;
  /** The translation of the slave against the master up to their first touch. */
  readonly travel: Float64Array;
  /** The part of it that goes past the master. That is slip, and the rest is not. */
  readonly aside: Float64Array;
  readonly frame: Frame;
}

/** Rows that come this near to a combination of others would only spoil the conditioning. */
const NEARLY_DEPENDENT = 1e-2;
/** A weight, a slip or a part of a travel below this share of the whole is rounding. */
const ROUNDING = 1e-12;
/** An axis with a larger cosine to the normal would give an ill-defined tangent. At least two axes lie below it. */
const MAX_AXIS_COSINE = 0.8;
/** A tangent counts as held at a node if the node is fixed along every axis on which it has at least this component. */
const MIN_MAIN_COMPONENT = 0.5;

/** The first tangent follows a supported axis where it can, so that supports bear on as few rows as possible. */
function localFrame({ normal, node }: Link, holds: Holds): Float64Array[] {
  if (normal.length === 2) return [normal, Float64Array.of(-normal[1], normal[0])];
  const axes = axesAt(holds, node, 3);
  const across = range(3).filter((k) => Math.abs(dot(normal, axes[k])) < MAX_AXIS_COSINE);
  const axis = across.find((k) => holds.fixed[3 * node + k]) ?? across[0];
  const tangent = normalize(orthogonalize(axes[axis], [normal]));
  return [normal, tangent, cross(tangent, normal)];
}

interface NodalTerm {
  readonly body: number;
  readonly node: number;
  readonly weight: number;
}

/** The terms of the relative displacement  u_slave − Σ weight · u_master,  with the slave's first. */
export function nodalTerms(link: Link): NodalTerm[] {
  const { node, own = new Map([[node, 1]]), slaveBody } = link;
  return [...[...own].map(([other, weight]) => ({ body: slaveBody, node: other, weight })), ...masterTerms(link)];
}

function masterTerms({ weights, masterBody = -1 }: Link): NodalTerm[] {
  return [...weights].map(([node, weight]) => ({ body: masterBody, node, weight: -weight }));
}

/** One row of B, on the unknowns that are free to move. */
function freeRow(link: Link, direction: Float64Array, holds: readonly Holds[]): SparseRow {
  const row = new Map<number, number>();
  for (const { body, node, weight } of nodalTerms(link)) {
    for (const [unknown, part] of freeTerms(holds[body], node, direction)) {
      row.set(unknown, (row.get(unknown) ?? 0) + weight * part);
    }
  }
  return new Map([...row].filter(([, entry]) => Math.abs(entry) > ROUNDING));
}

/**
 * The frame with zeros for the tangents along which supports hold both sides, as across a symmetry plane. Mortar weights
 * reach master nodes off that plane, and a sticking row would wrongly hold those too.
 */
function withoutHeldTangents(link: Link, frame: Frame, holds: readonly Holds[]): Float64Array[] {
  const slave = { body: link.slaveBody, node: link.node };
  return frame.map((direction, k) => {
    const isHeldAt = ({ body, node }: Omit<NodalTerm, 'weight'>): boolean =>
      alongAxes(holds[body], node, direction).every(
        (component, axis) =>
          holds[body].fixed[direction.length * node + axis] || Math.abs(component) < MIN_MAIN_COMPONENT,
      );
    const isHeld =
      k > 0 && isHeldAt(slave) && masterTerms(link).some(isHeldAt) && freeRow(link, direction, holds).size > 0;
    return isHeld ? new Float64Array(direction.length) : direction;
  });
}

/**
 * The frame of each link, or none where supports leave it nothing to decide.
 * Supported slave nodes can ask more of the master than it has nodes for; `repeated` has the link of each row left out for that.
 */
export function framesOf(
  links: readonly Link[],
  holds: readonly Holds[],
): { frames: (Frame | undefined)[]; repeated: Link[] } {
  const slaveSupports = ({ slaveBody, node, normal: { length: d } }: Link): Uint8Array =>
    holds[slaveBody].fixed.subarray(d * node, d * (node + 1));
  const frames = links.map((link) => withoutHeldTangents(link, localFrame(link, holds[link.slaveBody]), holds));

  // Only the rows of slave nodes that are supported, or in a tie, can depend on others. Row k of link i is its normal for k = 0.
  const rows = links.flatMap((link, i) => {
    const isInTie = holds[link.slaveBody].throughTie?.(link.node, link.normal) !== undefined;
    if (!slaveSupports(link).includes(1) && !isInTie) return [];
    return frames[i].map((direction, k) => {
      const row = freeRow(link, direction, holds);
      return { i, k, row, size: maxNorm([...row.values()]) };
    });
  });
  // Earlier rows are kept in preference: normals before tangents, and large rows before small ones.
  rows.sort((a, b) => a.k - b.k || b.size - a.size);
  const entries = rows.map(({ row }) => row);
  const isIndependent = independentRows(entries, NEARLY_DEPENDENT);
  const idle = rows.filter((_, r) => !isIndependent[r]);
  const repeated = idle.filter(({ size }) => size > 0);
  for (const { i, k } of repeated) frames[i][k] = new Float64Array(frames[i].length);
  const idleRows = new Uint8Array(links.length);
  for (const { i } of idle) idleRows[i]++;
  return {
    frames: frames.map((frame, i) => (idleRows[i] < frame.length ? frame : undefined)),
    // A roller under a sloping master slips as its gap dictates, which is nothing to report.
    repeated: repeated.filter(({ i, k }) => k === 0 || !slaveSupports(links[i]).includes(0)).map(({ i }) => links[i]),
  };
}

/** Whether supports keep the pair from slipping along one of its tangents. */
export function isGuided(
  link: Link,
  frame: Frame,
  holds: readonly Holds[],
  prescribed: readonly Float64Array[],
): boolean {
  return frame.slice(1).some((tangent) => {
    const slips = nodalTerms(link).map(
      ({ body, node, weight }) =>
        weight * dot(alongAxes(holds[body], node, tangent), block(prescribed[body], tangent.length, node)),
    );
    return freeRow(link, tangent, holds).size === 0 && Math.abs(sum(slips)) <= ROUNDING * maxNorm(slips);
  });
}

/** The displacement of the slave node against its partner, if one body is displaced by u and the others stay. */
export function relativeMotion(link: Link, body: number, u: Float64Array): Float64Array {
  const d = link.normal.length;
  const motion = new Float64Array(d);
  for (const term of nodalTerms(link)) if (term.body === body) addInPlace(motion, term.weight, block(u, d, term.node));
  if (link.masterBody !== body) return motion;
  return motion.map((component, k) => {
    const terms = link.carried?.(unitVector(d, k)) ?? [];
    return component - sum(terms.map(([node, gradient]) => dot(gradient, block(u, d, node))));
  });
}

/** One body's columns of B. */
export function couplingOf(
  links: readonly Constraint[],
  body: number,
  holds: readonly Holds[],
  d: number,
): SparseMatrix {
  const rows = links.map((link) => {
    const blocks = new Map<number, Float64Array>();
    const blockAt = (node: number): Float64Array => {
      const entries = blocks.get(node) ?? new Float64Array(d * d);
      blocks.set(node, entries);
      return entries;
    };
    const frame = concatenate(link.frame);
    for (const term of nodalTerms(link)) if (term.body === body) addInPlace(blockAt(term.node), term.weight, frame);
    link.frame.forEach((direction, k) => {
      // A row that supports hold on both sides must stay empty.
      if (!link.carried || link.masterBody !== body || freeRow(link, direction, holds).size === 0) return;
      for (const [node, gradient] of link.carried(direction)) addInPlace(block(blockAt(node), d, k), -1, gradient);
    });
    return blocks;
  });
  return fromBlocks(rows, holds[body].fixed.length / d, d);
}

/** The tangential parts of each link's travel, in the places of the tangential rows. */
export function slipOriginOf(links: readonly Constraint[], holds: readonly Holds[]): Float64Array | undefined {
  const parts = links.map((link) =>
    Float64Array.from(link.frame, (direction, k) => {
      const part = k === 0 ? 0 : dot(direction, subtract(link.travel, link.aside));
      const counts = Math.abs(part) > ROUNDING * maxNorm(link.travel) && freeRow(link, direction, holds).size > 0;
      return counts ? part : 0;
    }),
  );
  return parts.some((part) => maxNorm(part) > 0) ? concatenate(parts) : undefined;
}
