// A few scenes of each kind. `npm run survey` judges a thousand.
import { expect, test } from 'vitest';
import { range } from '../../src/linalg/vector.js';
import { judge } from './judge.js';

/** In this one the master is a punch, whose sharp edge truly sinks in between two slave nodes. */
const FLAGGED = { 9: [expect.stringContaining('missed-contact')] };

/** In these a block lands on one flank of a corner, which is too steep for its friction, and slides on to the other. */
const SLIDING_ON = [370, 378];

test.each([...range(24), ...SLIDING_ON])('scene %i has one balanced answer, however it is posed', async (seed) => {
  const { kind, silent, coarse, flagged } = await judge(seed);
  expect({ silent, coarse, flagged }, kind).toEqual({ silent: [], coarse: [], flagged: FLAGGED[seed] ?? [] });
});

test.each([2, 4, 6, 7, 9, 12, 15, 18])('scene %i has one with curved quadratic cells too', async (seed) => {
  const { kind, silent, coarse, flagged } = await judge(seed, 2);
  expect({ silent, coarse, flagged }, kind).toEqual({ silent: [], coarse: [], flagged: [] });
});
