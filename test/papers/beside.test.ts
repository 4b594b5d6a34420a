import { from } from 'arquero';
import { describe, expect, test } from 'vitest';
import { beside, gfrerer, haslinger, hueber, kucera, motyckova } from '../../src/node/papers.js';
import { storedRuns } from '../../src/papers/stored.js';

const { cube, twoBodies } = hueber;

/** The table of the stored runs whose case matches, as if they had just been computed. */
function tableOf(paper, table, cases = /./, labels = {}) {
  const runs = storedRuns(paper).runs.filter((run) => cases.test(run.case));
  return beside(paper, from(runs.map((run) => ({ ...run, stored: false, ...labels }))), table);
}

describe('the titles of release 1 stay, whichever rows were run', () => {
  const snm = ['SNM1', 'SNM2', 'SNM3'].map((name) => `${name} n_K/k_max (fitted)`);
  test.each([
    ['motyckova', 'Table 1', motyckova, [/150/, /450/], ['n/m', 'MPRGP n_K (fitted)', ...snm]],
    ['motyckova', 'Table 2', motyckova, [/150/], ['SNM4 n_K/k_max (fitted)']],
    ['kucera', 'Table 38.1', kucera, [/16/], ['n/m', 'IMSSN iter/n_A (fitted)', 'SSN iter/n_A (fitted)']],
    ['gfrerer', 'Table 1', gfrerer, [/1/], ['n/p', 'steps', 'assembly (s)', 'Cholesky and Schur (s)', 'solver (s)']],
    ['hueber', 'Table 4.2', cube, [/[123]/, /5/], ['DOF', 'exact K_l/MG', 'inexact M_l/MG', 'nested M_l/MG']],
    ['hueber', 'Table 4.3', cube, [/[123]/], ['c_τ = 1 M_l/MG', 'c_τ = 100 M_l/MG']],
    ['hueber', 'Table 6.1', twoBodies, [/1/], ['nodes', 'F = 0.2 K_l/k_max (reconstructed)']],
    ['haslinger', 'Table 1', haslinger, [], ['(a) outer/products (reconstructed)', '(a) open (reconstructed)']],
    ['haslinger', 'Table 2', haslinger, [], ['(a) max u1/u2/u3/|u| (fitted)']],
  ])('%s, %s', (_, table, paper, selections, titles) => {
    for (const cases of [/./, ...selections]) {
      expect(tableOf(paper, table, cases).columnNames()).toEqual(expect.arrayContaining(titles));
    }
  });
});

describe('an entry says', () => {
  test('that it is fitted, if its title does not', () => {
    const entries = tableOf(cube, 'Table 4.2').array('inexact M_l/MG');
    const caveats = entries.map((entry) => /\((\w+)\)$/.exec(entry)?.[1]);
    expect(caveats).toEqual(['fitted', 'fitted', 'fitted', 'inferred', 'inferred']);
  });

  test('that it is a prediction, if its title says fitted', () => {
    const entries = tableOf(motyckova, 'Table 1').array('SNM1 n_K/k_max (fitted)');
    expect(entries.filter((entry) => entry.includes('fitted'))).toEqual(entries.slice(8));
    expect(entries[8]).toMatch(/\(inferred, not fitted\)$/);
  });

  test('that an assumption was changed', () => {
    expect(tableOf(gfrerer, 'Table 1', /2/, { changed: 'phi: 2' }).get('steps', 0)).toMatch(/\(changed\)$/);
  });

  test('that the size of a guessed mesh is reconstructed', () => {
    expect(tableOf(twoBodies, 'Table 6.1').get('nodes', 0)).toMatch(/\(reconstructed\)$/);
  });
});
