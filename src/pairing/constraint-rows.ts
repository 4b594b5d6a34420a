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
function localFrame(normal: Float64Array, fixed: Uint8Array): Float64Array[] {
  if (normal.length === 2) return [normal, Float64Array.of(-normal[1], normal[0])];
  const across = range(3).filter((k) => Math.abs(normal[k]) < MAX_AXIS_COSINE);
  const axis = across.find((k) => fixed[k]) ?? across[0];
  const tangent = normalize(orthogonalize(unitVector(3, axis), [normal]));
  return [normal, tangent, cross(tangent, normal)];
}

interface NodalTerm {
  readonly body: number;
  readonly node: number;
  readonly weight: number;
}

/** The terms of the relative displacement  u_slave − Σ weight · u_master,  with the slave's first. */
function nodalTerms({ node, weights, slaveBody, masterBody = -1 }: Link): NodalTerm[] {
  const masters = [...weights].map(([other, weight]) => ({ body: masterBody, node: other, weight: -weight }));
  return [{ body: slaveBody, node, weight: 1 }, ...masters];
}

/** One row of B, on the unknowns that are free to move. */
function freeRow(link: Link, direction: Float64Array, fixed: readonly Uint8Array[]): SparseRow {
  const entries = nodalTerms(link).flatMap(({ body, node, weight }) =>
    [...direction].flatMap((component, k) => {
      const unknown = direction.length * node + k;
      const isFree = !fixed[body][unknown] && Math.abs(weight * component) > ROUNDING;
      return isFree ? [[unknown * fixed.length + body, weight * component] as const] : [];
    }),
  );
  return new Map(entries);
}

/**
 * The frame with zeros for the tangents along which supports hold both sides, as across a symmetry plane. Mortar weights
 * reach master nodes off that plane, and a sticking row would wrongly hold those too.
 */
function withoutHeldTangents(link: Link, frame: Frame, fixed: readonly Uint8Array[]): Float64Array[] {
  const [slave, ...masters] = nodalTerms(link);
  return frame.map((direction, k) => {
    const isHeldAt = ({ body, node }: NodalTerm): boolean =>
      direction.every(
        (component, axis) => fixed[body][direction.length * node + axis] || Math.abs(component) < MIN_MAIN_COMPONENT,
      );
    const isHeld = k > 0 && isHeldAt(slave) && masters.some(isHeldAt) && freeRow(link, direction, fixed).size > 0;
    return isHeld ? new Float64Array(direction.length) : direction;
  });
}

/**
 * The frame of each link, or none where supports leave it nothing to decide.
 * Supported slave nodes can ask more of the master than it has nodes for; `repeated` counts the rows left out for that.
 */
export function framesOf(
  links: readonly Link[],
  fixed: readonly Uint8Array[],
): { frames: (Frame | undefined)[]; repeated: number } {
  const slaveSupports = ({ slaveBody, node, normal: { length: d } }: Link): Uint8Array =>
    fixed[slaveBody].subarray(d * node, d * (node + 1));
  const frames = links.map((link) => withoutHeldTangents(link, localFrame(link.normal, slaveSupports(link)), fixed));

  // Only the rows of supported slave nodes can depend on others. Row k of link i is its normal for k = 0.
  const rows = links.flatMap((link, i) => {
    if (!slaveSupports(link).includes(1)) return [];
    return frames[i].map((direction, k) => {
      const row = freeRow(link, direction, fixed);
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
    repeated: repeated.filter(({ i, k }) => k === 0 || !slaveSupports(links[i]).includes(0)).length,
  };
}

/** Whether supports keep the pair from slipping along one of its tangents. */
export function isGuided(
  link: Link,
  frame: Frame,
  fixed: readonly Uint8Array[],
  prescribed: readonly Float64Array[],
): boolean {
  return frame.slice(1).some((tangent) => {
    const slips = nodalTerms(link).map(
      ({ body, node, weight }) => weight * dot(tangent, block(prescribed[body], tangent.length, node)),
    );
    return freeRow(link, tangent, fixed).size === 0 && Math.abs(sum(slips)) <= ROUNDING * maxNorm(slips);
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
  fixed: readonly Uint8Array[],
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
      if (!link.carried || link.masterBody !== body || freeRow(link, direction, fixed).size === 0) return;
      for (const [node, gradient] of link.carried(direction)) addInPlace(block(blockAt(node), d, k), -1, gradient);
    });
    return blocks;
  });
  return fromBlocks(rows, fixed[body].length / d, d);
}

/** The tangential parts of each link's travel, in the places of the tangential rows. */
export function slipOriginOf(links: readonly Constraint[], fixed: readonly Uint8Array[]): Float64Array | undefined {
  const parts = links.map((link) =>
    Float64Array.from(link.frame, (direction, k) => {
      const part = k === 0 ? 0 : dot(direction, subtract(link.travel, link.aside));
      const counts = Math.abs(part) > ROUNDING * maxNorm(link.travel) && freeRow(link, direction, fixed).size > 0;
      return counts ? part : 0;
    }),
  );
  return parts.some((part) => maxNorm(part) > 0) ? concatenate(parts) : undefined;
}
