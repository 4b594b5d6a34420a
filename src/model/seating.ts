// Pairs all contacts of a model where their bodies will meet. pairing/approach.ts says why.
import { orthogonalize } from '../linalg/dense-small.js';
import { add, dot, maxNorm, norm, normalize, type Numbers, scale, subtract } from '../linalg/vector.js';
import {
  convexApproach,
  type Drive,
  drivenApproach,
  firstToShut,
  firstTouchOn,
  isNested,
  type Opening,
  wayAlong,
  withoutOvershoot,
} from '../pairing/approach.js';
import type { Link } from '../pairing/constraint-rows.js';
import { fit } from '../pairing/gap.js';
import { angleBetween } from '../mesh/patchwork.js';
import { type ContactSides, isRigid } from '../pairing/surface.js';
import type { Resultants } from './resultants.js';

export interface Seatable extends ContactSides {
  /** Its links after some travel. `round` counts the calls. */
  pairAfter(travel: Float64Array, round: number): readonly Link[];
  /** The steepest slope on which its friction holds a body at a link. */
  gripAt(link: Link): number;
  /** How far a rigid master has moved in each increment, if it does. */
  readonly masterPath?: readonly Float64Array[];
}

export interface Seated {
  readonly links: readonly Link[];
  /** The translation of the slave, relative to the master, up to the first touch. */
  readonly travel: Float64Array;
  /** The part of that which goes past the master and not towards it. It counts as slip. */
  readonly aside: Float64Array;
}

/** Pairs made across a wide gap only estimate the travel. Pairing again after it improves that, up to so many times. */
const MAX_ROUNDS = 8;
/** Travel of less than this share of a face leaves the pairs as they are. */
const SHORT_TRAVEL = 0.05;

/** Round sides that fit each other keep their pairs up to a travel of this share of their radius. */
const MAX_TRAVEL_PER_RADIUS = 0.2;
/** They keep them only while the travel is also below this multiple of their radial clearance. */
const MAX_TRAVEL_PER_CLEARANCE = 2.5;
/** A travel counts as along the normal if its tangential part is below this share of its length. */
const PARALLEL_TOLERANCE = 1e-9;
/** A gap counts as closed if the travel leaves less than this share of it, which is rounding. */
const CLOSED_GAP_TOLERANCE = 1e-12;

/** A contact with its current links, and its travel so far. */
interface State {
  readonly contact: Seatable;
  links: readonly Link[];
  travel: Float64Array;
  aside: Float64Array;
  /** The travel for which the links were made. */
  pairedAt: Float64Array;
}

function directionOf(push: Numbers): Float64Array | undefined {
  return maxNorm(push) > 0 ? normalize(push) : undefined;
}

/** Whether a travel leaves a pair as it is: it is short, between parallel planes, or within the clearance of a fit. */
function keepsPair({ slaveNormal, normal, weights, size, slaveFlank, masterFlank }: Link, travel: Numbers): boolean {
  const length = norm(travel);
  const along = weights.size > 0 ? slaveNormal : normal;
  if (length < SHORT_TRAVEL * size) return true;
  if (norm(orthogonalize(travel, [along])) < PARALLEL_TOLERANCE * length) return true;
  const curvature = Math.abs(slaveFlank.curvature);
  const clearance = Math.abs(1 / slaveFlank.curvature + 1 / masterFlank.curvature);
  return (
    fit(slaveFlank, masterFlank) &&
    length * curvature < MAX_TRAVEL_PER_RADIUS &&
    length < MAX_TRAVEL_PER_CLEARANCE * clearance
  );
}

/** What is left of a contact's gaps, as its slave (1) or its master (−1) sees them. */
function openingsOf({ contact, links, travel }: State, sign: number): Opening[] {
  return links.map((link) => {
    const { normal, gap, slaveFlank, masterFlank } = link;
    const isRound = (sign > 0 ? slaveFlank : masterFlank).curvature > 0;
    const left = gap - dot(normal, travel);
    return {
      normal: scale(sign, normal),
      gap: Math.abs(left) > CLOSED_GAP_TOLERANCE * Math.abs(gap) ? left : 0,
      turn: Math.max(slaveFlank.turn, masterFlank.turn),
      grip: () => (isRound ? 0 : contact.gripAt(link)),
    };
  });
}

/** Moves a body along its drive until any of its contacts stops it. */
function moveBody(body: number, drive: Drive, states: readonly State[]): void {
  const own = states.filter(({ contact }) => contact.slaveBody === body || contact.masterBody === body);
  const signOf = ({ contact }: State): number => (contact.slaveBody === body ? 1 : -1);
  const travel = drivenApproach(
    own.flatMap((state) => openingsOf(state, signOf(state))),
    drive,
  );
  if (travel) for (const state of own) state.travel = add(state.travel, signOf(state), travel);
}

/** For each increment, what drives a contact's slave against its master. */
function relativeDrives(
  { slaveBody, masterBody = -1, masterPath }: Seatable,
  drives: readonly (readonly Resultants[])[],
): Resultants[] {
  return drives.map((bodies, k) => {
    const slave = bodies[slaveBody];
    const master = bodies[masterBody] ?? {
      force: scale(0, slave.force),
      shift: masterPath?.[k] ?? scale(0, slave.shift),
    };
    return { force: subtract(slave.force, master.force), shift: subtract(slave.shift, master.shift) };
  });
}

/** Whether a pin lies in a hole with little clearance, and its load changes direction. It then has no one seat. */
function wandersInHole(state: State, drives: readonly Resultants[]): boolean {
  const openings = openingsOf(state, 1);
  const first = firstToShut(openings)?.first;
  if (!first || !isNested(openings, first)) return false;
  const { slaveFlank, masterFlank } = state.links[openings.indexOf(first)];
  const curvature = Math.max(slaveFlank.curvature, masterFlank.curvature);
  const directions = drives.flatMap(({ force }) => directionOf(force) ?? []);
  const turns = directions.some((direction) => angleBetween(direction, directions[0]) > first.turn);
  return turns && curvature > 0 && first.gap * curvature < MAX_TRAVEL_PER_RADIUS;
}

/**
 * Supports, or the motion of a rigid master, may carry a curved body past its master before the two touch. This moves it
 * so far aside, and pairs it there. `path` is its shift in each increment, and `landing` that at which a load drops it.
 */
function moveAside(state: State, path: readonly Float64Array[], landing: Float64Array): void {
  const { contact, links } = state;
  const nearest = firstToShut(openingsOf(state, 1))?.first;
  const isCurved = links.some(({ slaveFlank, masterFlank }) => slaveFlank.turn + masterFlank.turn > 0);
  if (!nearest || nearest.gap <= 0 || !isCurved || isNested(openingsOf(state, 1), nearest)) return;
  // The nearest node's normal misses the common normal by up to the turn of a face, so that such a slant is no way aside.
  const isAslant = (shift: Float64Array): boolean =>
    norm(orthogonalize(shift, [nearest.normal])) >
    (nearest.turn + PARALLEL_TOLERANCE) * Math.abs(dot(shift, nearest.normal));
  if (!path.some(isAslant)) return;

  // The gaps of the links are those before any travel, wherever the links were made.
  const probe: State = { ...state };
  let reached: Float64Array = state.travel;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const touch = firstTouchOn(openingsOf(probe, 1), path) ?? landing;
    const step = subtract(touch, reached);
    reached = touch;
    if (probe.links.every((link) => keepsPair(link, step))) break;
    const there = contact.pairAfter(reached, -round);
    if (there.length === 0) return;
    probe.links = there;
  }
  const normal = firstToShut(openingsOf({ ...probe, travel: reached }, 1))?.first.normal ?? nearest.normal;
  state.aside = orthogonalize(reached, [normal]);
  state.travel = reached;
  state.pairedAt = reached;
  state.links = probe.links;
}

/**
 * Finds how far each slave translates before it first touches its master, and pairs the nodes in that position.
 * `drives` holds, for each increment, the resultants on each body.
 */
export function seat(contacts: readonly Seatable[], drives: readonly (readonly Resultants[])[]): Seated[] {
  const still = scale(0, drives[0][0].shift);
  const states = contacts.map((contact): State => ({
    contact,
    links: contact.pairAfter(still, 0),
    travel: still,
    aside: still,
    pairedAt: still,
  }));
  const canTravel = ({ contact }: State): boolean => !contact.hasClearance && contact.slaveBody !== contact.masterBody;
  const movable = states.filter(
    (state) => canTravel(state) && !wandersInHole(state, relativeDrives(state.contact, drives)),
  );
  if (movable.every(({ links }) => links.length > 0 && links.every(({ gap }) => gap <= 0))) return states;

  // The bodies meet as the first increment drives them that loads a free one or, failing that, moves any.
  const firstWith = (key: keyof Resultants): number =>
    drives.findIndex((bodies) => bodies.some((each) => maxNorm(each[key]) > 0));
  const increment = [firstWith('force'), firstWith('shift')].find((k) => k >= 0) ?? 0;
  const resultants = drives[increment];
  const paths = new Map(movable.map((state) => [state, relativeDrives(state.contact, drives)]));
  for (const [state, path] of paths) {
    const shifts = path.map(({ shift }) => shift);
    moveAside(state, shifts, shifts[increment]);
  }
  // What has been moved aside goes on by the shortest way.
  const relative = (state: State, key: keyof Resultants): Float64Array | undefined =>
    key === 'shift' && maxNorm(state.aside) > 0 ? undefined : directionOf(paths.get(state)?.[increment][key] ?? still);

  // Across a wide gap the normals may miss the other body, as those of a groove do, and then no pair is found. Such a
  // slave is first moved towards its master in the direction of the load or of the prescribed displacement.
  for (const state of movable) {
    const { slave, master } = state.contact;
    const direction = relative(state, 'force') ?? relative(state, 'shift');
    if (state.links.length > 0 || !direction || isRigid(master)) continue;
    state.travel = scale(wayAlong(direction, slave, master) ?? 0, direction);
  }

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    for (const state of movable) {
      state.travel = add(state.aside, 1, withoutOvershoot(openingsOf(state, 1), subtract(state.travel, state.aside)));
    }

    resultants.forEach(({ force, shift }, body) => {
      const direction = directionOf(force) ?? directionOf(shift);
      const isFalling = maxNorm(force) > 0;
      const driven = movable.filter(({ aside }) => isFalling || maxNorm(aside) === 0);
      if (direction) moveBody(body, { direction, isFalling }, driven);
    });

    // What then remains of each contact's gap closes by the shortest way.
    for (const state of movable) {
      const rest = convexApproach(openingsOf(state, 1), relative(state, 'shift'));
      if (rest) state.travel = add(state.travel, 1, rest);
    }

    const stale = movable.filter(({ links, travel, pairedAt }) => {
      const since = subtract(travel, pairedAt);
      return links.length > 0 ? !links.every((link) => keepsPair(link, since)) : maxNorm(since) > 0;
    });
    if (stale.length === 0) break;
    for (const state of stale) {
      state.links = state.contact.pairAfter(state.travel, round);
      state.pairedAt = state.travel;
    }
  }
  return states;
}
