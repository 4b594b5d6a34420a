// Finds a cycle in the last steps of an iteration: its period, and the nodes that flip in it.
import { range } from '../linalg/vector.js';
import { type NodeStates, STATE_NAMES, type StateName } from './node-states.js';

export interface SetCycle {
  /** In steps. */
  readonly period: number;
  readonly flipping: readonly number[];
  /** The states that most of those nodes go through. */
  readonly between: readonly StateName[];
}

const MAX_PERIOD = 12;
/** Sets that have come round so often are taken to go on so. */
const ROUNDS = 3;
/** The last steps that can show a cycle. */
export const STEPS_FOR_CYCLE = ROUNDS * MAX_PERIOD;

/** A slip that turns by more than a right angle has flipped too. */
function hasFlipped(a: NodeStates, b: NodeStates, i: number): boolean {
  return a.states[i] !== b.states[i] || Math.cos((Math.PI / 180) * (a.headings[i] - b.headings[i])) < 0;
}

function commonestStates(round: readonly NodeStates[], flipping: readonly number[]): StateName[] {
  const visited = flipping.map((i) => STATE_NAMES.filter((_, s) => round.some(({ states }) => states[i] === s)));
  const counts = new Map<string, number>();
  for (const key of visited.map(String)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return visited.find((names) => counts.get(String(names)) === most) ?? [];
}

/** If the forces are `known` to have come back to where they were, two rounds of the sets are proof enough. */
export function cycleIn(steps: readonly NodeStates[], known: boolean = false): SetCycle | undefined {
  const nodes = range(steps[0]?.states.length ?? 0);
  const rounds = known ? 2 : ROUNDS;
  for (let period = 1; period <= MAX_PERIOD && rounds * period <= steps.length; period++) {
    const last = steps.slice(-rounds * period);
    const repeats = last.slice(period).every((step, k) => !nodes.some((i) => hasFlipped(step, last[k], i)));
    if (!repeats) continue;
    const round = last.slice(-period);
    const flipping = nodes.filter((i) => round.some((step) => hasFlipped(step, round[0], i)));
    // Sets may stand still for some steps of a longer cycle.
    if (flipping.length > 0) return { period, flipping, between: commonestStates(round, flipping) };
  }
  return undefined;
}

export function describeCycle({ period, flipping, between }: SetCycle): string {
  const who = flipping.length === 1 ? '1 node flips' : `${flipping.length} nodes flip, most often`;
  const quoted = between.map((name) => `“${name}”`);
  const how = quoted.length === 1 ? 'between opposite directions of slip' : `between ${quoted.join(' and ')}`;
  return `The sets repeat every ${period} steps: ${who} ${how}.`;
}
