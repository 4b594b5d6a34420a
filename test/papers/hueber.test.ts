import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { prepare, runStudy } from '../../src/index.js';
import { packagePath } from '../../src/node/package-root.js';
import { beside, hueber, scorecard } from '../../src/node/papers.js';
import { tableBeside } from '../../src/papers/scorecard.js';

const { cube, twoBodies } = hueber;
const results = await runStudy(cube.study('small'));
const card = await scorecard(cube, results);
const tableRows = (table, quantity = /./) =>
  card.rows.filter((row) => row.table === table && row.ours !== null && quantity.test(row.quantity));
const excess = ({ ours, published }) => ours - published;

describe('the cube, on levels 0 to 3', () => {
  test('Table 4.1 matches in every entry', () => {
    expect(tableRows('Table 4.1').map(({ verdict }) => verdict)).toEqual(Array(4 + 2 * 19).fill('exact'));
    expect(beside(cube, results, 'Table 4.1').get('k = 3 A_n/A_τ', 3)).toBe('38/37 → 38/37');
  });

  test('an entry that lacks one of its two numbers stays in its column', () => {
    const legible = tableRows('Table 4.3').filter((row) => row.case !== 'level 3' || row.quantity !== 'c_τ = 10 MG');
    const table = tableBeside(cube, legible, 'Table 4.3');
    expect(table.numCols()).toBe(6);
    expect(table.get('c_τ = 10 M_l/MG', 2)).toMatch(/^4\/– → 4\/– /);
  });

  test("the exact strategy's K_l match too, and so does level 0 of Table 5.1", () => {
    expect(tableRows('Table 4.2', /^exact K_l/).map(excess)).toEqual([0, 0, 0]);
    expect(
      tableRows('Table 5.1')
        .slice(0, 3)
        .map(({ ours }) => ours),
    ).toEqual([8, 10, 32]);
  });

  test('the sets settle within a step of the paper, with no more cycles than it needs', () => {
    for (const table of ['Table 4.2', 'Table 4.3', 'Table 5.1']) {
      expect(tableRows(table, /_l$/).length).toBeGreaterThan(7);
      for (const row of tableRows(table, /_l$/)) expect(Math.abs(excess(row)), row.quantity).toBeLessThanOrEqual(1);
      for (const row of tableRows(table, /MG$/)) expect(excess(row), row.quantity).toBeLessThanOrEqual(2);
      for (const row of tableRows(table, /k_max$/)) expect(Math.abs(excess(row)), row.quantity).toBeLessThanOrEqual(5);
    }
  });

  test('the claims hold', () => expect(card.claims.filter(({ holds }) => !holds)).toEqual([]));

  test('α and β rise from their values for opposed vectors to 1', async () => {
    const prepared = await prepare(cube.benchmark());
    const factors = cube.robinFactors(
      prepared,
      { ...cube.inexact, cycles: 'exact', start: cube.farStart(prepared) },
      [0.125, 1, 0],
      12,
    );
    expect([factors[0].alpha, factors[0].beta, factors[11].alpha, factors[11].beta]).toEqual(
      [-1, 0.5, 1, 1].map((value) => expect.closeTo(value, 6)),
    );
  });
});

test('the two bodies are shown but not judged, and with the cube cover every published number', async () => {
  const { rows, claims } = await scorecard(
    twoBodies,
    await runStudy(twoBodies.study('small').filter(({ labels }) => labels.case !== 'level 2')),
  );
  const counts = rows.filter(({ quantity, ours }) => quantity !== 'nodes' && ours !== null);
  expect(new Set(counts.map(({ verdict }) => verdict))).toEqual(new Set(['reconstructed']));
  expect(claims.find(({ claim }) => claim.includes('superlinearly')).holds).toBe(true);
  expect(rows.length + card.rows.length).toBe(
    readFileSync(packagePath('data/published/hueber.csv'), 'utf8').trim().split('\n').length - 1,
  );
});
