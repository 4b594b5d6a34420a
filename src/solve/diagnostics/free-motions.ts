// Rigid motions that the contact of a solved problem does not resist, although its equations have a solution.
import type { ContactProblem } from '../../contact/problem.js';
import { floatingModes, moveInPlace } from '../../contact/rigid-modes/floating-bodies.js';
import { semiAxesAt } from '../../contact/alart-curnier.js';
import { singularVectors } from '../../linalg/singular-vectors.js';
import { orthogonalize } from '../../linalg/dense-small.js';
import {
  block,
  concatenate,
  dot,
  indicesWhere,
  maxNorm,
  norm,
  normalize,
  type Numbers,
  range,
  scale,
  sum,
  unitVector,
} from '../../linalg/vector.js';
import { boundsOf, combine, diameterOf } from '../../mesh/mesh.js';
import { angleBetween } from '../../mesh/patchwork.js';
import type { Flank } from '../../pairing/gap.js';
import { normalTolerance } from '../../pairing/round-motions.js';
import type { Answer } from './answer.js';

interface Solved extends Pick<Answer, 'nodes' | 'lambda'> {
  readonly problem: ContactProblem;
}

/** The motions are of order 1, so that a change in B u below this is taken for zero. */
const NEGLIGIBLE = 1e-7;
/**
 * A motion is rolling if its slip is below this share of the tilt that it gives the patch of contact. In rolling the
 * slip is of second order in the patch's size, and the tilt of first. Twisting and sliding slip more.
 */
const MAX_SLIP_PER_TILT = 0.3;
/** A unit vector that adds less than this to a basis is taken to depend on it. */
const MIN_INDEPENDENT_PART = 1e-4;
/**
 * A body can spin if its curvature times its diameter is above this. That is at least 2 for a disc or a ball. A shallow
 * rocker, whose centre lies far outside it, stays below, and has a true equilibrium.
 */
const MIN_ROUNDNESS = 1.9;
/** A unit motion with a smaller part of rotation than this is a translation. */
const MIN_ROTATION_PART = 0.01;
/**
 * A turn that tilts the patch by less than the normals' tolerance divided by this is free in the discrete equations
 * too, and is not reported as a spin.
 */
const TILT_DIVISOR = 100;

/** Whether row j of B resists motion: it is the normal of a closed node, or a tangent with a positive slip bound. */
function bearingRows({ problem, lambda }: Solved, isClosed: readonly boolean[]): (j: number) => boolean {
  const d = problem.dimension;
  return (j) => {
    const i = Math.floor(j / d);
    if (j % d === 0) return isClosed[i];
    return semiAxesAt(problem.friction, d, i, isClosed[i] ? lambda[d * i] : 0)[(j % d) - 1] > 0;
  };
}

/** A rigid motion of one body or of several together. It goes by the name of its largest part. */
export interface Rattle {
  readonly body: number;
  readonly name: string;
  /** Of all bodies in turn. */
  readonly displacement: Float64Array;
  /** What it adds to B u. */
  readonly jump: Float64Array;
}

/** The motions that only open gaps limit, such as that of a block between two walls which it does not touch. */
export function rattlesOf(solved: Solved, isClosed: readonly boolean[]): Rattle[] {
  const bears = bearingRows(solved, isClosed);
  const modes = floatingModes(solved.problem);
  const jumps = modes.map(({ BR }) => BR);
  const bearingJumps = jumps.map((jump) => jump.map((value, j) => (bears(j) ? value : 0)));
  const free = singularVectors(bearingJumps).filter(({ image }) => norm(image) < NEGLIGIBLE);

  const rattles: Rattle[] = [];
  const named = new Set<number>();
  for (const { vector } of free) {
    // Each mode gives its name to one motion at most.
    const parts = vector.map((part, m) => (named.has(m) ? 0 : Math.abs(part)));
    const largest = parts.indexOf(maxNorm(parts));
    named.add(largest);
    const { body, name } = modes[largest];
    const atRest = solved.problem.bodies.map(({ load }) => scale(0, load));
    const displacement = concatenate(moveInPlace(atRest, modes, vector));
    rattles.push({ body, name, displacement, jump: combine(vector, jumps) });
  }
  return rattles;
}

/** A turn of a round body about its own centre. With friction it rolls. */
export interface Spin {
  readonly name: string;
  /** Of the body's nodes. */
  readonly displacement: Float64Array;
}

function orthonormal(vectors: readonly Numbers[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = orthogonalize(vector, basis);
    if (norm(rest) > MIN_INDEPENDENT_PART) basis.push(normalize(rest));
  }
  return basis;
}

/**
 * A disc on a plane is free to turn. The discrete equations do not know that: a turn tilts the patch of contact, and so
 * seems to be resisted. These are the turns that the body's own smooth surface leaves free. `velocitiesIn` gives what a
 * motion of the body adds to the relative displacement of each contact node.
 */
export function spinsOf(
  solved: Solved,
  body: number,
  isClosed: readonly boolean[],
  velocitiesIn: (motion: Float64Array) => Float64Array[],
): Spin[] {
  const { problem, nodes } = solved;
  const d = problem.dimension;
  const { motions, mesh } = problem.bodies[body];
  if (!motions.some(({ isRotation }) => isRotation)) return [];
  const flankAt = (i: number): Flank => (nodes[i].slaveBody === body ? nodes[i].slaveFlank : nodes[i].masterFlank);
  const own = indicesWhere(nodes.length, (i) => nodes[i].slaveBody === body || nodes[i].masterBody === body);
  const closed = own.filter((i) => isClosed[i]);
  const minCurvature = MIN_ROUNDNESS / diameterOf(boundsOf(mesh.coordinates, d));
  if (!closed.some((i) => flankAt(i).curvature > minCurvature)) return [];

  // Find the combinations of the body's rigid motions that move its surface only along itself: at each node that is
  // closed or curved, the normal velocity must stay within the uncertainty of the normal.
  const surfaceNodes = own.filter((i) => isClosed[i] || flankAt(i).turn > 0);
  const byMotion = motions.map(({ displacement }) => velocitiesIn(displacement));
  const velocities = nodes.map((_, i) => byMotion.map((inMotion) => inMotion[i]));
  const toleranceAt = (i: number): number => {
    const { normal, gap, travel, slaveBody } = nodes[i];
    const flank = flankAt(i);
    // The master's normal was taken at the far end of the gap.
    const offset = slaveBody === body ? 0 : Math.abs(gap - dot(normal, travel)) * angleBetween(normal, flank.normal);
    return normalTolerance(flank) + 2 * offset * Math.abs(flank.curvature);
  };
  const normalVelocities = motions.map((_, m) =>
    surfaceNodes.map((i) => dot(flankAt(i).normal, velocities[i][m]) / (toleranceAt(i) + NEGLIGIBLE)),
  );
  const symmetries = singularVectors(normalVelocities).filter(({ vector, image }) => {
    const speed = maxNorm(surfaceNodes.map((i) => norm(combine(vector, velocities[i]))));
    return maxNorm(image) <= speed;
  });

  const bears = bearingRows(solved, isClosed);
  // What a combination of the motions adds to some rows of B u.
  const jumpsInRows = (vector: Numbers, rows: readonly number[]): number[] =>
    rows.map((j) => {
      const i = Math.floor(j / d);
      return dot(nodes[i].frame[j % d], combine(vector, velocities[i]));
    });
  const normalRows = closed.map((i) => d * i);
  const frictionRows = own.flatMap((i) => range(d - 1).map((k) => d * i + 1 + k)).filter(bears);
  // A basis of `space` that separates the motions which change those rows from the ones which do not.
  const singularBasis = (space: readonly Numbers[], rows: readonly number[]): Float64Array[] =>
    singularVectors(space.map((vector) => jumpsInRows(vector, rows))).map(({ vector }) => combine(vector, space));
  const tiltOf = (vector: Numbers): number => norm(jumpsInRows(vector, normalRows));

  let free = singularBasis(orthonormal(symmetries.map(({ vector }) => vector)), normalRows);
  if (frictionRows.length > 0 && free.length > 0) {
    // With friction, a turn is free only if some slide along with it makes it roll.
    const translations = motions.flatMap(({ isRotation }, m) => (isRotation ? [] : [unitVector(motions.length, m)]));
    const slides = singularBasis(translations, normalRows).filter((vector) => tiltOf(vector) < NEGLIGIBLE);
    const candidates = singularBasis(orthonormal([...slides, ...free]), frictionRows);
    free = candidates.filter(
      (vector) => norm(jumpsInRows(vector, frictionRows)) <= MAX_SLIP_PER_TILT * tiltOf(vector) + NEGLIGIBLE,
    );
  }

  return free.flatMap((vector) => {
    const turns = vector.map((part, m) => (motions[m].isRotation ? Math.abs(part) : 0));
    const tilt = tiltOf(vector) / Math.sqrt(closed.length);
    if (maxNorm(turns) < MIN_ROTATION_PART || tilt < normalTolerance(flankAt(closed[0])) / TILT_DIVISOR) return [];
    const name = frictionRows.length > 0 ? 'roll' : motions[turns.indexOf(maxNorm(turns))].name;
    const displacements = motions.map(({ displacement }) => displacement);
    return [{ name, displacement: combine(vector, displacements) }];
  });
}

/** The work of a load on a motion, as a share of what it would do if all of it pushed that way. */
export function workShare(load: Float64Array, motion: Float64Array, d: number): number {
  const maxWork = sum(range(load.length / d).map((node) => norm(block(load, d, node)) * norm(block(motion, d, node))));
  return maxWork > 0 ? Math.abs(dot(load, motion)) / maxWork : 0;
}
