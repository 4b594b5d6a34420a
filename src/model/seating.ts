// Pairs all contacts of a model where their bodies will meet. pairing/approach.ts says why.
import type { ElasticBody } from '../contact/problem.js';
import { orthogonalize } from '../linalg/dense-small.js';
import { add, dot, maxNorm, norm, normalize, type Numbers, range, scale, subtract, sum } from '../linalg/vector.js';
import {
  convexApproach,
  type Drive,
  drivenApproach,
  type Opening,
  wayAlong,
  withoutOvershoot,
} from '../pairing/approach.js';
import type { Link } from '../pairing/constraint-rows.js';
import { fit } from '../pairing/gap.js';
import { type ContactSides, isRigid } from '../pairing/surface.js';

export interface Seatable extends ContactSides {
  /** Its links after some travel. `round` counts the calls. */
  pairAfter(travel: Float64Array, round: number): readonly Link[];
  /** The steepest slope on which its friction holds a body at a link. */
  gripAt(link: Link): number;
}

export interface Seated {
  readonly links: readonly Link[];
  /** The translation of the slave, relative to the master, up to the first touch. */
  readonly travel: Float64Array;
}

type Conditions = Pick<ElasticBody, 'fixed' | 'prescribed' | 'load'>;

/** Pairs made across a wide gap only estimate the travel. Pairing again after it improves that, up to so many times. */
const MAX_ROUNDS = 8;
/** Travel of less than this share of a face leaves the pairs as they are. */
const SHORT_TRAVEL = 0.05;

/** Round sides that fit each other keep their pairs up to a travel of this share of their radius. */
const MAX_TRAVEL_PER_RADIUS = 0.2;
/** They keep them only while the travel is also below this multiple of their radial clearance. */
const MAX_TRAVEL_PER_CLEARANCE = 2.5;
/** A resultant below this share of the summed sizes of the loads is rounding, and gives no direction to move in. */
const BALANCE_TOLERANCE = 1e-9;
/** A travel counts as along the normal if its tangential part is below this share of its length. */
const PARALLEL_TOLERANCE = 1e-9;
/** A gap counts as closed if the travel leaves less than this share of it, which is rounding. */
const CLOSED_GAP_TOLERANCE = 1e-12;

/** A contact with its current links, and its travel so far. */
interface State {
  readonly contact: Seatable;
  links: readonly Link[];
  travel: Float64Array;
  /** The travel for which the links were made. */
  pairedAt: Float64Array;
}

/** The resultant of the loads along the axes that no support holds, and the mean of the supports along the others. */
function resultantsOn(
  { fixed, prescribed, load }: Conditions,
  d: number,
): { force: Float64Array; shift: Float64Array } {
  const total = (x: Float64Array | Uint8Array, k: number): number => sum(x.filter((_, i) => i % d === k));
  const held = range(d).map((k) => total(fixed, k));
  const force = Float64Array.from(range(d), (k) => (held[k] > 0 ? 0 : total(load, k)));
  const isBalanced = norm(force) <= BALANCE_TOLERANCE * sum(load.map(Math.abs));
  return {
    force: isBalanced ? new Float64Array(d) : force,
    shift: Float64Array.from(range(d), (k) => (held[k] > 0 ? total(prescribed, k) / held[k] : 0)),
  };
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

/** Finds how far each slave translates before it first touches its master, and pairs the nodes in that position. */
export function seat(contacts: readonly Seatable[], bodies: readonly Conditions[], d: number): Seated[] {
  const still = new Float64Array(d);
  const states = contacts.map((contact): State => ({
    contact,
    links: contact.pairAfter(still, 0),
    travel: still,
    pairedAt: still,
  }));
  const movable = states.filter(({ contact }) => !contact.hasClearance && contact.slaveBody !== contact.masterBody);
  if (movable.every(({ links }) => links.length > 0 && links.every(({ gap }) => gap <= 0))) return states;

  const resultants = bodies.map((body) => resultantsOn(body, d));
  const relative = (
    { contact: { slaveBody, masterBody = -1 } }: State,
    key: 'force' | 'shift',
  ): Float64Array | undefined =>
    directionOf(subtract(resultants[slaveBody][key], resultants[masterBody]?.[key] ?? still));

  // Across a wide gap the normals may miss the other body, as those of a groove do, and then no pair is found. Such a
  // slave is first moved towards its master in the direction of the load or of the prescribed displacement.
  for (const state of movable) {
    const { slave, master } = state.contact;
    const direction = relative(state, 'force') ?? relative(state, 'shift');
    if (state.links.length > 0 || !direction || isRigid(master)) continue;
    state.travel = scale(wayAlong(direction, slave, master) ?? 0, direction);
  }

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    for (const state of movable) state.travel = withoutOvershoot(openingsOf(state, 1), state.travel);

    resultants.forEach(({ force, shift }, body) => {
      const direction = directionOf(force) ?? directionOf(shift);
      if (direction) moveBody(body, { direction, isFalling: maxNorm(force) > 0 }, movable);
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
