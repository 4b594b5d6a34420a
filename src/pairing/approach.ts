// Bodies that start apart are paired where they will meet. Across a wide gap the normals of a curved surface fan out,
// which would change its curvature; and the way there is no slip. This finds the translation that brings them to touch.
import { orthogonalize } from '../linalg/small.js';
import { addInPlace, dot, norm, normalize, type Numbers, scale } from '../linalg/vector.js';
import { angleBetween } from '../mesh/patchwork.js';
import type { Pair } from './gap.js';

/** The part of a pair that matters here. */
export type Opening = Pick<Pair, 'normal' | 'gap' | 'slaveFlank' | 'masterFlank'>;

/** Where the supports or the loads send the slave, relative to the master. */
export interface Drive {
  /** A unit vector. */
  readonly direction: Float64Array;
  /** Whether a load sends a body that nothing else holds, so that it goes on until it touches. */
  readonly isFalling: boolean;
}

/** A motion at a smaller cosine than this to a pair's normal passes it by. */
const MIN_COSINE = 0.02;

/** The opening that shuts first on the way along `direction` or, without one, the narrowest. */
function firstToShut(openings: readonly Opening[], direction?: Numbers): { first: Opening; way: number } | undefined {
  let best: { first: Opening; way: number } | undefined;
  for (const opening of openings) {
    const cosine = direction ? dot(opening.normal, direction) : 1;
    const way = opening.gap / cosine;
    if (cosine > MIN_COSINE && way < (best?.way ?? Infinity)) best = { first: opening, way };
  }
  return best;
}

/**
 * Between convex bodies lies a slab as thick as the narrowest gap. A body in a hole or a groove has other gaps nearly as
 * narrow that lead elsewhere, and so no one direction is the way to its master.
 */
function isNested(openings: readonly Opening[], { gap, normal }: Opening): boolean {
  return openings.some((other) => other.gap < 2 * gap && other.gap * dot(other.normal, normal) < 0.9 * gap);
}

/** Gaps that lead in directions further apart than this angle are those of different flanks. */
const FLANKS_APART = (15 * Math.PI) / 180;

/** A body that has fallen onto one flank of a groove slides on down to the next, unless that is further than it fell. */
function settled(openings: readonly Opening[], direction: Float64Array, first: Opening, way: number): Float64Array {
  const travel = scale(way, direction);
  const flanks = [first.normal];
  while (flanks.length < direction.length) {
    const downhill = orthogonalize(direction, flanks);
    if (norm(downhill) < MIN_COSINE) break;
    const left = openings.map((opening) => ({ ...opening, gap: opening.gap - dot(opening.normal, travel) }));
    const next = firstToShut(left, normalize(downhill));
    if (!next || next.way > way || angleBetween(next.first.normal, first.normal) < FLANKS_APART) break;
    addInPlace(travel, next.way, normalize(downhill));
    flanks.push(normalize(orthogonalize(next.first.normal, flanks)));
  }
  return travel;
}

/** The slave's translation up to the first touch. There is none if it touches already, or if the way is not clear. */
export function approachOf(openings: readonly Opening[], drive?: Drive): Float64Array | undefined {
  const driven = drive && firstToShut(openings, drive.direction);
  const { first, way } = driven ?? firstToShut(openings) ?? {};
  if (!first || !way || way < 0) return undefined;
  const along = drive && driven && scale(way, drive.direction);
  if (isNested(openings, first))
    return driven && drive.isFalling ? settled(openings, drive.direction, first, way) : undefined;

  // The nearest node's normal misses the common normal by up to the turn of a face. The drive may tell it better.
  const turn = Math.max(first.slaveFlank.turn, first.masterFlank.turn);
  const isHeadOn = drive && angleBetween(drive.direction, first.normal) <= turn;
  return isHeadOn ? along : scale(first.gap, first.normal);
}

/** Pairs made across a wide gap may have missed the first touch. This is the travel less what it went beyond that. */
export function withoutOvershoot(openings: readonly Opening[], travel: Float64Array): Float64Array {
  const length = norm(travel);
  const { way = 0 } = (length > 0 && firstToShut(openings, normalize(travel))) || {};
  return way < 0 ? scale(Math.max(0, 1 + way / length), travel) : travel;
}
