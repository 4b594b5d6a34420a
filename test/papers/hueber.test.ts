import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { prepare, runStudy, solve } from '../../src/index.js';
import { packagePath } from '../../src/node/package-root.js';
import { beside, hueber, scorecard } from '../../src/node/papers.js';
import { tableBeside } from '../../src/papers/beside.js';
import { expectStoredAsFresh } from './stored.js';

const { cube, twoBodies } = hueber;
const results = await runStudy(cube.study('small'));
const card = await scorecard(cube, results);
const tableRows = (table, quantity = /./) =>
  card.rows.filter((row) => row.table === table && !row.stored && quantity.test(row.quantity));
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

  test('the stored runs are as these', () => expectStoredAsFresh(cube, results));

  test('the cycles are those of an independent implementation of the coarse rule', () => {
    const cycles = (table, quantity) => tableRows(table, quantity).map(({ ours }) => ours);
    expect(cycles('Table 4.2', /MG/)).toEqual([43, 11, 10, 47, 13, 12, 61, 14, 13]);
    expect(cycles('Table 5.1', /zero k_max/)).toEqual([32, 39, 47, 48]);
  });

  test('the two coarse rules take turns on one set of grids, and reach one solution', async () => {
    const prepared = await prepare(cube.benchmark({ level: 2 }));
    const runs = [];
    for (const coarseRule of ['hold', undefined, 'hold']) {
      runs.push(await solve(prepared, { ...cube.inexact, coarseRule }));
    }
    expect(runs.map(({ iterations }) => iterations)).toEqual([13, 9, 13]);
    expect(runs[0].strainEnergy / runs[1].strainEnergy).toBeCloseTo(1, 9);
  });

  test('every claim holds, but for the failure on level 5', () => {
    expect(card.claims.filter(({ holds }) => !holds)).toMatchObject([{ claim: expect.stringContaining('level 5') }]);
  });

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
  const small = await runStudy(twoBodies.study('small').filter(({ labels }) => labels.case !== 'level 2'));
  expectStoredAsFresh(twoBodies, small);
  const { rows, claims } = await scorecard(twoBodies, small);
  expect(new Set(rows.map(({ verdict }) => verdict))).toEqual(new Set(['reconstructed']));
  expect(claims.find(({ claim }) => claim.includes('superlinearly')).holds).toBe(true);
  expect(rows.length + card.rows.length).toBe(
    readFileSync(packagePath('data/published/hueber.csv'), 'utf8').trim().split('\n').length - 1,
  );
});
