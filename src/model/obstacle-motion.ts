// How a rigid master moves with t. Its pairs and normals stay those of the start, as an elastic master's do.
import { singularVectors } from '../linalg/singular-vectors.js';
import { add, addInPlace, dot, maxNorm, type Numbers, scale, subtract } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { diameterOf } from '../mesh/mesh.js';
import type { Obstacle } from '../pairing/rigid-obstacles.js';

export interface ObstacleMotion {
  /** The obstacle's displacement opposite each contact node. */
  readonly at: (t: number) => Float64Array[];
  /** False if it turns or changes its shape. Its surface is then taken to move along its normal. */
  readonly isTranslation: boolean;
}

/** A contact node where it first touches, and the unit vector from there towards the obstacle. */
export interface Touch {
  readonly point: Numbers;
  readonly normal: Float64Array;
}

/** Gauss–Newton steps converge quadratically where a translation fits, so that more would only chase one that does not. */
const MAX_STEPS = 8;
/** A translation fits if it explains all but this share of the change in the gaps. */
const FIT_TOLERANCE = 1e-5;
/** What is left of the gaps is rounding below this share of the size of the contact. */
const ROUNDING = 1e-13;
/** The surface does not show a motion along itself. A direction that changes the gaps less than this is such a one. */
const MIN_SINGULAR_SHARE = 1e-6;

/** The shortest s for which each normal · s comes nearest to its `change`. */
function shortestFit(normals: readonly Numbers[], change: Numbers): Float64Array {
  const columns = Array.from(normals[0], (_, k) => normals.map((normal) => normal[k]));
  const pairs = singularVectors(columns);
  const largest = maxNorm(pairs.map(({ image }) => dot(image, image)));
  const s = new Float64Array(columns.length);
  for (const { vector, image } of pairs) {
    const square = dot(image, image);
    if (square > MIN_SINGULAR_SHARE ** 2 * largest) addInPlace(s, dot(image, change) / square, vector);
  }
  return s;
}

/** The translation s that takes an obstacle from `before` to `now`: at each point p, gap_now(p + s) = gap_before(p). */
function translationOf(
  before: Obstacle,
  now: Obstacle,
  points: readonly Numbers[],
): { s: Float64Array; fits: boolean } {
  const gaps = points.map((point) => before.from(point).gap);
  const rounding = ROUNDING * Math.max(diameterOf(boxAround(points)), maxNorm(points[0]));
  let s: Float64Array = new Float64Array(points[0].length);
  let change: number | undefined;
  let misfit = 0;
  for (let step = 0; step <= MAX_STEPS; step++) {
    const seen = points.map((point) => now.from(add(point, 1, s)));
    const excess = seen.map(({ gap }, i) => gap - gaps[i]);
    misfit = maxNorm(excess);
    change ??= misfit;
    if (misfit <= rounding || step === MAX_STEPS || !Number.isFinite(misfit)) break;
    const normals = seen.map(({ normal }) => normal);
    s = add(s, 1, shortestFit(normals, excess));
  }
  return { s, fits: misfit <= FIT_TOLERANCE * (change ?? 0) + rounding };
}

/**
 * A plane moves with its point, along itself too. A distance formula says only where the surface is. If one translation
 * explains that at every t, the obstacle is taken to make it, and so drags by friction as a real indenter does.
 */
export function obstacleMotion(
  obstacleAt: (t: number) => Obstacle,
  touches: readonly Touch[],
  start: number,
  times: readonly number[],
): ObstacleMotion {
  const before = obstacleAt(start);
  const everywhere = (s: Float64Array): Float64Array[] => touches.map(() => s);
  const { plane } = before;
  if (plane) {
    return { isTranslation: true, at: (t) => everywhere(subtract(obstacleAt(t).plane?.point ?? [], plane.point)) };
  }

  const points = touches.map(({ point }) => point);
  const translationAt = (t: number): ReturnType<typeof translationOf> => translationOf(before, obstacleAt(t), points);
  if (times.every((t) => translationAt(t).fits)) {
    return { isTranslation: true, at: (t) => everywhere(translationAt(t).s) };
  }
  return {
    isTranslation: false,
    at(t) {
      const now = obstacleAt(t);
      return touches.map(({ point, normal }) => scale(now.from(point).gap - before.from(point).gap, normal));
    },
  };
}
