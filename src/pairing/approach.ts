// Bodies that start apart are paired where they will meet. Across a wide gap the normals of a curved surface fan out,
// which would change its curvature; and the way there is no slip. This finds the translation that brings them to touch.
import { orthogonalize } from '../linalg/dense-small.js';
import { add, addInPlace, dot, norm, normalize, type Numbers, scale, subtract } from '../linalg/vector.js';
import { FaceSearch } from '../mesh/face-search.js';
import { nodesOf, pointOf } from '../mesh/mesh.js';
import { angleBetween } from '../mesh/patchwork.js';
import type { Pair } from './gap.js';
import type { Surface } from './surface.js';

/** The part of a pair that matters here. */
export interface Opening extends Pick<Pair, 'normal' | 'gap'> {
  /** The larger angle by which a face of either side turns. */
  readonly turn: number;
  /** The steepest slope on which a body that lands here stays: its coefficient of friction, or 0 if it is round and rolls. */
  grip(): number;
}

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
export function firstToShut(
  openings: readonly Opening[],
  direction?: Numbers,
): { first: Opening; way: number } | undefined {
  let best: { first: Opening; way: number } | undefined;
  for (const opening of openings) {
    const cosine = direction ? dot(opening.normal, direction) : 1;
    const way = opening.gap / cosine;
    if (cosine > MIN_COSINE && way < (best?.way ?? Infinity)) best = { first: opening, way };
  }
  return best;
}

/** A gap is nearly as narrow as the narrowest if it is less than this multiple of it. */
const NEARLY_AS_NARROW = 2;
/** It leads elsewhere if its part along the narrowest gap is less than this share of that. */
const MIN_SHARE_ALONG = 0.9;

/**
 * Whether the body lies in a hole or a groove. Between convex bodies lies a slab as thick as the narrowest gap, which
 * every other gap must cross. A nested body has gaps nearly as narrow that lead elsewhere, and so no one direction is
 * the way to its master.
 */
export function isNested(openings: readonly Opening[], { gap, normal }: Opening): boolean {
  return openings.some(
    (other) => other.gap < NEARLY_AS_NARROW * gap && other.gap * dot(other.normal, normal) < MIN_SHARE_ALONG * gap,
  );
}

/** Gaps that lead in directions further apart than this angle are those of different flanks. */
const FLANKS_APART = (15 * Math.PI) / 180;

/** A body that has fallen by `fall` onto one flank of a groove goes on down to the next, if that is within `reach`. */
function settled(
  openings: readonly Opening[],
  direction: Float64Array,
  first: Opening,
  fall: Float64Array,
  reach: number,
): Float64Array {
  const travel = fall.slice();
  const flanks = [first.normal];
  while (flanks.length < direction.length) {
    const downhill = orthogonalize(direction, flanks);
    if (norm(downhill) < MIN_COSINE) break;
    const left = openings.map((opening) => ({ ...opening, gap: opening.gap - dot(opening.normal, travel) }));
    const next = firstToShut(left, normalize(downhill));
    if (!next || next.way < 0 || next.way > reach) break;
    if (angleBetween(next.first.normal, first.normal) < FLANKS_APART) break;
    addInPlace(travel, next.way, normalize(downhill));
    flanks.push(normalize(orthogonalize(next.first.normal, flanks)));
  }
  return travel;
}

/** The shortest translation of the slave that makes it touch a convex master. There is none if they touch or are nested. */
export function convexApproach(openings: readonly Opening[], direction?: Float64Array): Float64Array | undefined {
  const driven = direction && firstToShut(openings, direction);
  const { first, way } = driven ?? firstToShut(openings) ?? {};
  if (!first || !way || way < 0 || isNested(openings, first)) return undefined;
  // The nearest node's normal misses the common normal by up to the turn of a face. If the drive's direction is within
  // that angle, it is the better estimate.
  const isHeadOn = driven && angleBetween(direction, first.normal) <= first.turn;
  return isHeadOn ? scale(way, direction) : scale(first.gap, first.normal);
}

/** The translation by which a body's drive seats it, given the openings of all its contacts. */
export function drivenApproach(
  openings: readonly Opening[],
  { direction, isFalling }: Drive,
): Float64Array | undefined {
  const { first, way } = firstToShut(openings, direction) ?? {};
  if (!first || way === undefined || way < 0) return undefined;
  const nested = isNested(openings, first);
  if (!isFalling) return nested ? scale(way, direction) : undefined;
  const fall = convexApproach(openings, direction) ?? scale(way, direction);
  const slidesOn = Math.tan(angleBetween(direction, first.normal)) >= first.grip();
  const reach = nested ? way : 0;
  return settled(openings, direction, first, fall, slidesOn ? Infinity : reach);
}

/**
 * Where a slave that is moved along straight lines from 0 through the points of `path` first shuts a gap, if it does.
 * The gaps are those before any travel. Between convex bodies they shut no later than the true ones, so that pairing
 * again at the place that is found, and repeating this, creeps up to the true first touch.
 */
export function firstTouchOn(openings: readonly Opening[], path: readonly Float64Array[]): Float64Array | undefined {
  for (const [k, end] of path.entries()) {
    const start = path[k - 1] ?? scale(0, end);
    let least = Infinity;
    for (const { gap, normal } of openings) {
      const after = gap - dot(normal, end);
      const before = Math.max(0, gap - dot(normal, start));
      if (after < 0) least = Math.min(least, before / (before - after));
    }
    if (least < Infinity) return add(start, least, subtract(end, start));
  }
  return undefined;
}

/** How far the slave can go in a direction before a node of either side meets a face of the other, if one ever does. */
export function wayAlong(direction: Float64Array, slave: Surface, master: Surface): number | undefined {
  const distances = (from: Surface, to: Surface, along: Float64Array): number[] => {
    const search = new FaceSearch(to.mesh, to.faces);
    const hits = nodesOf(from.faces).flatMap((node) =>
      search.hits({ point: pointOf(from.mesh, node), direction: along, from: 0 }, (cosine) => cosine < -MIN_COSINE),
    );
    return hits.map(({ distance }) => distance);
  };
  const ways = [...distances(slave, master, direction), ...distances(master, slave, scale(-1, direction))];
  return ways.length > 0 ? ways.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** Pairs made across a wide gap may have missed the first touch. This is the travel less what it went beyond that. */
export function withoutOvershoot(openings: readonly Opening[], travel: Float64Array): Float64Array {
  const length = norm(travel);
  if (!(length > 0)) return travel;
  const way = firstToShut(openings, normalize(travel))?.way ?? 0;
  return way < 0 ? scale(Math.max(0, 1 + way / length), travel) : travel;
}
