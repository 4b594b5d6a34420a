// The values of the load parameter t at which a model is solved.
import * as z from 'zod';
import { at, InputError } from '../runtime/errors.js';
import { shortNumber } from '../runtime/text.js';
import { check, converting, object, POSITIVE, quantity } from './schema-parts.js';

/** Each increment keeps a summary and a record of its contact nodes, which this bounds. */
const MAX_INCREMENTS = 100_000;

const listed = z.array(quantity('number')).min(1).max(MAX_INCREMENTS);
const even = object({ to: quantity('number', POSITIVE), count: z.int().min(1).max(MAX_INCREMENTS) });

async function timesIn(value: unknown): Promise<number[]> {
  if (typeof value !== 'object' || value === null) {
    throw new InputError(
      'Give a list of rising values of t, or { "to": T, "count": N } for N equal increments up to T.',
    );
  }
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    const { to, count } = await check(even, value);
    return Array.from({ length: count }, (_, k) => (k + 1 === count ? to : (to * (k + 1)) / count));
  }
  const times = await check(listed, Array.from(value as ArrayLike<unknown>));
  const k = times.findIndex((t, place) => place > 0 && t <= times[place - 1]);
  if (k > 0) {
    throw new InputError(
      `The values of t must rise, and ${times[k]} follows ${times[k - 1]}. To unload, let the load fall as t rises: ramp(t, 0, 0, 1, 5, 2, 0).`,
    );
  }
  return times;
}

export const increments = converting(timesIn, z.union([listed, even]));

/** The t of the unloaded state before the first increment. Rigid masters are paired where they stand then. */
export function startTime(times: readonly number[]): number {
  return Math.min(0, times[0]);
}

/** A value of t, for a message. */
export function timeText(t: number): string {
  return `t = ${shortNumber(t)}`;
}

/** Evaluates something at t, so that a complaint about the input names that t. */
export function atTime<Result>(t: number, evaluate: () => Result): Result {
  return at(`At ${timeText(t)}`, evaluate);
}
