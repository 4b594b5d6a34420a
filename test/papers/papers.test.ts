import { from } from 'arquero';
import { describe, expect, test } from 'vitest';
import { prepare, runStudy, solve } from '../../src/index.js';
import { largestEigenvalue } from '../../src/linalg/eigenvalue.js';
import { beside, gfrerer, haslinger, kucera, motyckova, scorecard } from '../../src/node/papers.js';
import { judge } from '../../src/papers/verdict.js';
import { finish } from '../../src/runtime/task.js';
import { referenceCase } from '../models.js';
import { expectStoredAsFresh } from './stored.js';

const firstCases = (paper, pattern) => runStudy(paper.study('small').filter(({ labels }) => pattern.test(labels.case)));
const ours = ({ rows }, quantity) =>
  rows.filter((row) => row.quantity === quantity && row.ours !== null && !row.stored).map((row) => row.ours);

/** Rounding alone moves a count by a few units. */
function expectNear(card, independent) {
  for (const [quantity, count] of Object.entries(independent)) {
    expect(Math.abs(ours(card, quantity)[0] - count), quantity).toBeLessThanOrEqual(Math.max(2, 0.05 * count));
  }
}

test.each([
  ['iterations', 7, 7, 'exact'],
  ['iterations', 7, 9, 'close'],
  ['iterations', 7, 10, 'differs'],
  ['work', 7, 9, 'differs'],
  ['work', 100, 85, 'close'],
  ['work', 100, 116, 'differs'],
  ['dimension', 1000, 1001, 'differs'],
  ['set', 100, 101, 'differs'],
  ['timing', 3, 3, 'context'],
])('%s: %i against our %i is %s', (kind, published, value, verdict) =>
  expect(judge(kind, published, value)).toBe(verdict),
);

test.each([
  ['motyckova-end-values-tresca-p1-m30', motyckova.benchmark({ m: 30 })],
  ['motyckova-printed-tresca-q1-m30', motyckova.benchmark({ m: 30, load: 'printed', element: 'quad4' })],
  ['kucera-tresca-p1-k6', kucera.benchmark({ k: 6, element: 'tet4' })],
  ['haslinger-case-d-n4', haslinger.benchmark({ n: 4 })],
  ['gfrerer-paper-level3', gfrerer.benchmark({ level: 3 })],
  ['gfrerer-stick-slip-level2', gfrerer.benchmark({ level: 2, phi: 1e7 })],
])('the benchmark is that of %s', async (name, model) => {
  expect(
    (await solve(model, { tolerance: 1e-11 })).strainEnergy / referenceCase(name).expected.strainEnergy,
  ).toBeCloseTo(1, 8);
});

describe('Motyčková and Kučera', async () => {
  const results = await firstCases(motyckova, /150/);
  const card = await scorecard(motyckova, results);

  test('the stored runs are as these', () => expectStoredAsFresh(motyckova, results));

  test('the counts are those of an independent implementation', () => {
    expectNear(card, { 'MPRGP n_K': 184, 'SNM1 n_K': 729, 'SNM4 n_K': 83, 'SNM4 k_max': 57 });
    const exact = ['SNM1 k_max', 'SNM2 n_K', 'SNM2 k_max', 'SNM3 n_K', 'SNM3 k_max'];
    expect(exact.map((quantity) => ours(card, quantity)[0])).toEqual([12, 19, 7, 19, 7]);
  });

  test('the inferred problem has the solution of an independent implementation', () => {
    const tight = results.objects().find(({ variant }) => variant === 'SNM1');
    expect([tight.closed, tight.history.at(-1).sticking]).toEqual([53, 35]);
    expect(tight.normalForce / 2.136788e7).toBeCloseTo(1, 6);
  });

  test('the early stop of SNM3 shows beside its count', () => {
    expect(beside(motyckova, results, 'Table 1').get('SNM3 n_K/k_max (fitted)', 0)).toBe('19/7 → 19/7 (6e-2)');
  });

  test('a run that never met its rule is not judged by its count', async () => {
    const stalled = from(
      results.objects().map((row) => (row.variant === 'SNM1' ? { ...row, stoppedBy: 'stall' } : row)),
    );
    const { rows } = await scorecard(motyckova, stalled);
    expect(rows.find(({ quantity }) => quantity === 'SNM1 n_K')).toMatchObject({
      verdict: 'differs',
      note: expect.stringContaining('stall'),
    });
  });

  test('with the default options 49 nodes are open, and 100 slip', async () => {
    const [{ points, closed }] = (await solve(motyckova.benchmark())).contacts;
    expect([150 - closed, points.filter(({ slipping }) => slipping).length]).toEqual([49, 100]);
  });
});

describe('Kučera, Motyčková, Markopoulos and Haslinger', () => {
  test('the counts are those of an independent implementation, and all claims but one hold', async () => {
    const results = await firstCases(kucera, /11|16/);
    const card = await scorecard(kucera, results);
    expectNear(card, { n: 24576, m: 256, 'IMSSN iter': 12, 'IMSSN n_A': 180, 'SSN iter': 7 });
    const cost = (variant) => kucera.printedCost(results.objects().findLast((row) => row.variant === variant));
    expect(Math.abs(cost('SSN scaled') / 298 - 1)).toBeLessThan(0.1);
    expect(Math.abs(cost('GIMSSN') / 221 - 1)).toBeLessThan(0.1);
    expect(card.claims.map(({ holds }) => holds)).toEqual([true, false, true, true, true, true]);
    expectStoredAsFresh(kucera, results);
  });

  test('the extreme eigenvalues of A are those of an independent implementation', async () => {
    const dual = finish((await prepare(kucera.benchmark({ k: 6 }))).forms.dual());
    expect(dual.sigmaMax / 0.0133954619358).toBeCloseTo(1, 7);
    expect(largestEigenvalue(finish(dual.condense())) * 6.04741064611e-5).toBeCloseTo(1, 4);
  });

  test.each(['hex8', 'tet4'])('the inequalities of Theorem 38.1 hold at every step, on %s', async (element) => {
    for (const decrease of await kucera.measureDecrease(
      await prepare(kucera.benchmark({ k: 9, element })),
      [0.5, 1, 1.9],
    )) {
      expect(decrease.steps).toBeGreaterThan(20);
      expect(decrease.worst).toBeLessThanOrEqual(decrease.bound);
      expect(decrease.bound).toBeLessThan(1);
      expect(decrease.distanceRatio).toBeLessThanOrEqual(1);
      expect(decrease.stopRatio).toBeLessThanOrEqual(1);
    }
  });

  test('MSSN with too large a ρ says that it has not converged', async () => {
    expect(
      (await solve(kucera.benchmark({ k: 9 }), { method: 'mssn', rhoFactor: 1000, maxIterations: 100 })).status,
    ).toBe('not-converged');
  });
});

describe('Gfrerer, Outrata and Valdman', () => {
  test('the sizes are exact, the misprint aside, and the steps are within 1 of the table', async () => {
    const results = await firstCases(gfrerer, /[1-5]/);
    expectStoredAsFresh(gfrerer, results);
    const card = await scorecard(gfrerer, results);
    const run = card.rows.filter((row) => row.ours !== null && !row.stored);
    expect(ours(card, 'p')).toEqual([24, 40, 84, 144, 299]);
    expect(run.filter(({ quantity }) => quantity === 'n').map(({ verdict }) => verdict)).toEqual([
      'context',
      ...Array(4).fill('exact'),
    ]);
    for (const row of run.filter(({ quantity }) => quantity === 'steps')) {
      expect(Math.abs(row.ours - row.published)).toBeLessThanOrEqual(1);
    }
    expect(card.claims.filter(({ holds }) => !holds)).toEqual([]);
  });

  test('the residuals on level 2 are those of an independent implementation', async () => {
    const { history } = await solve(gfrerer.benchmark({ level: 2 }), gfrerer.variants['semismooth*']);
    expect(history.slice(0, 5).map(({ residual }) => Number(residual.toPrecision(1)))).toEqual([
      9e7, 6, 3e7, 4e4, 1e-4,
    ]);
  });

  test.each([
    [2, 1e7, 24],
    [4, 3e6, 34],
  ])('on level %i with φ = %d, %i nodes slip', async (level, phi, count) => {
    const { contacts } = await solve(gfrerer.benchmark({ level, phi }), { method: 'semismooth-star' });
    expect(contacts[0].points.filter(({ slipping }) => slipping)).toHaveLength(count);
  });

  test('the scaled method halves a step on the two bricks', async () => {
    const { status, history } = await solve(kucera.benchmark({ k: 6 }), { method: 'semismooth-star' });
    expect([status, history.some(({ kind }) => kind === 'damped Newton')]).toEqual(['converged', true]);
  });
});

describe('Haslinger, Kučera and Kozubek', async () => {
  const results = await firstCases(haslinger, /^4 /);
  const run = (await scorecard(haslinger, results)).rows.filter((row) => row.ours !== null && !row.stored);

  test('the stored runs are as these', () => expectStoredAsFresh(haslinger, results));

  test('the dimensions are exact, and nothing else is judged', () => {
    const judged = run.filter(({ verdict }) => verdict !== 'reconstructed');
    expect(judged.map(({ ours, verdict }) => [ours, verdict])).toEqual(
      [4, 15972, 2145, 24, 231].map((n) => [n, 'exact']),
    );
  });

  test('Table 2 is marked as fitted, and has the values of an independent implementation', () => {
    const independent = [
      [1.9381, 0.14104, 3.65085, 4.13187],
      [1.82989, 0.13229, 3.02313, 3.53098],
      [1.80881, 0.13017, 2.85506, 3.37736],
      [1.89044, 0.30535, 3.28974, 3.79704],
    ].flat();
    const rows = run.filter(({ table, fitted }) => table === 'Table 2' && fitted);
    expect(rows.map(({ ours }, k) => Math.abs(ours - independent[k]) < 3e-4)).toEqual(independent.map(() => true));
  });
});
