// Pairs all contacts of a model where their bodies will meet. pairing/approach.ts says why.
import type { ElasticBody } from '../contact/problem.js';
import { add, dot, maxNorm, norm, normalize, type Numbers, range, scale, subtract, sum } from '../linalg/vector.js';
import { approachOf, type Drive, type Opening, withoutOvershoot } from '../pairing/approach.js';
import type { Link } from '../pairing/constraint-rows.js';
import type { ContactSides } from '../pairing/surface.js';

export interface Seatable extends ContactSides {
  /** Its links after some travel. `round` counts the calls. */
  pairAfter(travel: Float64Array, round: number): readonly Link[];
}

export interface Seated {
  readonly links: readonly Link[];
  /** The translation of the slave, relative to the master, up to the first touch. */
  readonly travel: Float64Array;
}

type Conditions = Pick<ElasticBody, 'fixed' | 'prescribed' | 'load'>;

/** Pairs made across a wide gap give only an estimate of the way, which those made after it improve. */
const MAX_ROUNDS = 5;
/** Travel of less than this share of a face leaves the pairs as they are. */
const SHORT = 0.05;

/** The resultant of the loads along the axes that no support holds, and the mean of the supports along the others. */
function pushesOn({ fixed, prescribed, load }: Conditions, d: number): { force: Float64Array; shift: Float64Array } {
  const total = (x: Float64Array | Uint8Array, k: number): number => sum(x.filter((_, i) => i % d === k));
  const held = range(d).map((k) => total(fixed, k));
  const force = Float64Array.from(range(d), (k) => (held[k] > 0 ? 0 : total(load, k)));
  const isBalanced = norm(force) <= 1e-9 * sum(load.map(Math.abs));
  return {
    force: isBalanced ? new Float64Array(d) : force,
    shift: Float64Array.from(range(d), (k) => (held[k] > 0 ? total(prescribed, k) / held[k] : 0)),
  };
}

function driveAlong(push: Numbers, isFalling: boolean): Drive | undefined {
  return maxNorm(push) > 0 ? { direction: normalize(push), isFalling } : undefined;
}

/** Whether the travel leaves every pair as it is, as it does between parallel planes. */
function keepsPairs(links: readonly Link[], travel: Numbers): boolean {
  return links.every(({ slaveNormal, normal, weights, size }) => {
    const along = weights.size > 0 ? slaveNormal : normal;
    return norm(travel) < SHORT * size || norm(add(travel, -dot(travel, along), along)) < 1e-9 * norm(travel);
  });
}

export function seat(contacts: readonly Seatable[], bodies: readonly Conditions[], d: number): Seated[] {
  const still = new Float64Array(d);
  const states = contacts.map((contact) => ({
    contact,
    links: contact.pairAfter(still, 0),
    travel: still as Float64Array,
    pairedAt: still as Float64Array,
  }));
  const movable = states.filter(({ contact }) => !contact.hasClearance && contact.slaveBody !== contact.masterBody);
  if (movable.every(({ links }) => links.every(({ gap }) => gap <= 0))) return states;

  /** What is left of the gaps, as the slave (1) or the master (−1) sees them. */
  const openingsOf = ({ links, travel }: (typeof states)[0], sign: number): Opening[] =>
    links.map(({ normal, gap, slaveFlank, masterFlank }) => {
      const left = gap - dot(normal, travel);
      return { slaveFlank, masterFlank, normal: scale(sign, normal), gap: Math.abs(left) > 1e-12 * gap ? left : 0 };
    });
  const pushes = bodies.map((body) => pushesOn(body, d));

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    for (const state of movable) state.travel = withoutOvershoot(openingsOf(state, 1), state.travel);

    // A body that only contact holds falls until any of its contacts stops it.
    pushes.forEach(({ force }, body) => {
      const drive = driveAlong(force, true);
      const own = movable.filter(({ contact }) => contact.slaveBody === body || contact.masterBody === body);
      const signOf = ({ contact }: (typeof own)[0]): number => (contact.slaveBody === body ? 1 : -1);
      const fall =
        drive &&
        approachOf(
          own.flatMap((state) => openingsOf(state, signOf(state))),
          drive,
        );
      if (fall) for (const state of own) state.travel = add(state.travel, signOf(state), fall);
    });

    // What then remains of each contact's gap closes by the shortest way.
    for (const state of movable) {
      const { slaveBody, masterBody = -1 } = state.contact;
      const push = subtract(pushes[slaveBody].shift, pushes[masterBody]?.shift ?? still);
      const rest = approachOf(openingsOf(state, 1), driveAlong(push, false));
      if (rest) state.travel = add(state.travel, 1, rest);
    }

    const stale = movable.filter(({ links, travel, pairedAt }) => !keepsPairs(links, subtract(travel, pairedAt)));
    if (stale.length === 0) break;
    for (const state of stale) {
      state.links = state.contact.pairAfter(state.travel, round);
      state.pairedAt = state.travel;
    }
  }
  return states;
}
