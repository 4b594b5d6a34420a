// The long run over generated scenes: `npm run survey`. STICKSLIP_SCENES gives the seeds as FROM:TO,
// and STICKSLIP_ORDER=2 gives them curved quadratic cells.
import { expect, test } from 'vitest';
import { judge } from './judge.js';

const [from, to] = (process.env.STICKSLIP_SCENES ?? '0:1000').split(':').map(Number);

test(`of the scenes ${from} to ${to} none is silently wrong, and 95 % are right with no diagnostic of a fault`, async () => {
  const doubtful = [];
  for (let seed = from; seed < to; seed++) {
    const verdict = await judge(seed, Number(process.env.STICKSLIP_ORDER ?? 1));
    const [finding] = ['silent', 'flagged', 'coarse'].filter((key) => verdict[key].length > 0);
    if (!finding) continue;
    doubtful.push(verdict);
    console.log(`${seed}, ${verdict.kind}, ${finding}: ${verdict[finding][0]}`);
  }
  const wrong = doubtful.filter(({ silent }) => silent.length > 0);
  console.log(
    `${to - from - doubtful.length} are right with no diagnostic of a fault, and ${wrong.length} silently wrong.`,
  );
  expect(wrong).toEqual([]);
  expect(doubtful.length).toBeLessThanOrEqual(0.05 * (to - from));
});
