// A few scenes of each kind. `npm run survey` judges a thousand.
import { expect, test } from 'vitest';
import { range } from '../../src/linalg/vector.js';
import { judge } from './judge.js';

test.each(range(24))('scene %i has one balanced answer, however it is posed', async (seed) => {
  const { kind, silent, flagged } = await judge(seed);
  expect({ silent, flagged }, kind).toEqual({ silent: [], flagged: [] });
});
