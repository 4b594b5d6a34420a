import { describe, expect, test } from 'vitest';
import { agreement, setsByStep } from '../../src/figures/index.js';
import { METHODS, runStudy } from '../../src/node/index.js';
import { gfrerer, haslinger, hueber, motyckova, paperTable, scorecard, withStored } from '../../src/papers/index.js';
import { storedRuns } from '../../src/papers/stored.js';
import { paperTableHtml, paperTableText } from '../../src/views/paper-table.js';
import { scorecardText } from '../../src/views/scorecard.js';
import { staleIn } from './stored.js';

const { cube } = hueber;
const run = (paper, assumptions) => runStudy(paper.study('small', assumptions), { trueError: false });
const numbers = (table, quantity) => table.cells.flat(2).filter((number) => number.quantity === quantity);
const changesOf = (cases) => Object.fromEntries(cases.map(({ labels }) => [labels.variant, labels.changed]));

describe('a study', () => {
  test('with the assumptions that we make ourselves is unchanged', () => {
    const same = { benchmark: motyckova.inferred, variants: { SNM3: { cFact: 0.95 } } };
    expect(motyckova.study('small', same)).toEqual(motyckova.study('small'));
  });

  test("takes its benchmark's options, and labels every run with them", () => {
    const [first, ...others] = motyckova.study('small', { benchmark: { load: 'printed', plane: 'stress' } });
    expect(first.model).toEqual(motyckova.benchmark({ load: 'printed' }));
    expect(new Set(others.map(({ labels }) => labels.changed))).toEqual(new Set(['load: printed; plane: stress']));
    expect(haslinger.study('small', { benchmark: { young: [1, 2] } })[0].model.bodies[1].material.young).toBe(2);
  });

  test('gives a setting to the columns that have it, or to all of them if none has', () => {
    expect(changesOf(motyckova.study('small', { settings: { cFact: 0.8 } }))).toMatchObject({
      SNM1: undefined,
      SNM2: 'cFact: 0.8',
      SNM4: undefined,
      'SNM3 certified': undefined,
    });
    const { MPRGP, SNM1 } = changesOf(motyckova.study('small', { settings: { start: 'lee' } }));
    expect([MPRGP, SNM1]).toEqual(['start: lee', 'start: lee']);
  });

  test("replaces the paper's setting, however that is spelt and in whichever form ρ is given", () => {
    const cases = motyckova.study('small', { settings: { cfact: 0.8 }, variants: { MPRGP: { rho: 1e7 } } });
    const settingsOf = (variant) => cases.find(({ labels }) => labels.variant === variant).settings;
    expect(settingsOf('SNM3')).toEqual({ ...motyckova.variants.SNM3, cFact: 0.8 });
    expect(settingsOf('MPRGP')).toEqual({ method: 'mprgp', rho: 1e7, paperTolerance: 1e-6 });
  });

  test("changes the paper's variant whatever the letter case of its name, and adds no column", () => {
    const study = (name) => motyckova.study('small', { variants: { [name]: { start: 'lee' } } });
    expect(study('snm1')).toEqual(study('SNM1'));
  });

  test.each([
    [{ settings: { cycle: 2 } }, /^settings: No setting "cycle".*cycles/],
    [{ rows: ['level 9'] }, /No row "level 9"/],
    [{ rows: [] }, /^rows: Give at least one/],
    [{ variants: { mine: 'ssn' } }, /^variants\.mine: Give its settings/],
    [{ variants: [{ method: 'ssn' }] }, /^variants: Give each one under its name/],
    [{ variants: { mine: { beside: 'Colomb' } } }, /Did you mean "Coulomb"/],
    [{ settings: 'hold' }, /^settings: Give them as an object/],
  ])('refuses %j', (assumptions, message) => expect(() => cube.study('small', assumptions)).toThrow(message));
});

describe('a published table', async () => {
  const rows = ['level 1', 'level 2'];
  const results = await run(cube, { rows });
  const table = paperTable(cube, results, 'Table 4.2');

  test('has every row, and says which are stored and which fitted', () => {
    const cycles = numbers(table, 'inexact MG');
    expect(cycles.map(({ published }) => published)).toEqual([11, 13, 14, 14, 17]);
    expect(cycles.map(({ stored }) => Boolean(stored))).toEqual([false, false, true, true, true]);
    expect(
      withStored(cube, results)
        .array('stored')
        .filter((stored) => !stored),
    ).toHaveLength(results.numRows());

    const text = paperTableText(table);
    expect(text).toMatch(/level 1 +paper +27 +3 +41 +3 +11 +2 +10\n +ours +27✓ +3✓ⁱ +43≈ⁱ +3✓ᶠ +11✓ᶠ +2✓ⁱ +10✓ⁱ\n/);
    expect(text).toMatch(/level 5 +paper .*\n +ours, inferred, stored /);
    expect(text).toMatch(/made by stickslip \d\S+, build \w{16}/);
    expect(paperTableHtml(table)).toContain('<i>K</i><sub><i>l</i></sub>');
  });

  test("is not filled from the store for another paper's results", () => {
    expect(() => paperTable(gfrerer, results, 'Table 1')).toThrow("no run of this paper's study");
  });

  test('shows our number where the paper has none', () => {
    const text = paperTableText(paperTable(cube, results, 'Table 4.3'));
    expect(text).toMatch(/level 5 +paper +– +– +8 +– .*\n +ours, inferred, stored +\d+ +\d+ +\d+✓/);
  });

  test('changes with an assumption, says so, and then has no stored row', async () => {
    const changed = paperTable(cube, await run(cube, { rows, settings: { coarseRule: 'truncate' } }), 'Table 4.2');
    expect(numbers(changed, 'exact MG').map(({ verdict }) => verdict)).toEqual(['differs', 'differs']);
    expect(paperTableText(changed)).toContain('Changed assumptions: coarseRule: truncate.');
    expect(changed.storedBy).toBeUndefined();
  });

  test('is plotted as published lines and our markers', () => {
    const { data } = agreement(table, 'MG');
    const [line, markers] = data.filter(({ name }) => name === 'inexact');
    expect(line).toMatchObject({ mode: 'lines', x: [1, 2, 3, 4, 5], y: [11, 13, 14, 14, 17] });
    expect(markers.y).toEqual(numbers(table, 'inexact MG').map(({ ours }) => ours));
    expect(markers.marker.symbol).toEqual(['diamond', 'diamond', 'diamond-open', 'circle-open', 'circle-open']);
    expect(() => agreement(table, 'cycles')).toThrow(/No quantity "cycles".*MG/);
  });

  test("the figure of a run's sets marks the published K_l", () => {
    const exact = results.objects().find((each) => each.case === 'level 2' && each.variant === 'exact to 1e-9');
    const { data, layout } = setsByStep(exact);
    expect([data[0].y.slice(1, 3), data[1].y.slice(1, 3), layout.shapes[0].x0]).toEqual([[15, 12], [16, 16], 3]);
  });

  test('a stored run that no longer holds is found out', () => {
    const stale = storedRuns(cube).runs.map((each) => ({ ...each, innerProducts: each.innerProducts + 1 }));
    expect(staleIn(cube, results.objects(), stale)).toContain('level 1, inexact MG: 12 is now 11');
  });
});

describe("a reader's method", () => {
  const ssn = METHODS.find(({ name }) => name === 'ssn');
  const mine = { ...ssn, name: 'mine' };

  test('gets a column of its own, under a name that stays text', async () => {
    const name = '<img $a_b$>';
    const results = await run(gfrerer, { rows: ['level 1', 'level 2'], variants: { [name]: mine } });
    const own = results.objects().filter(({ variant }) => variant === name);
    const table = paperTable(gfrerer, results, 'Table 1');
    expect(own.map(({ method, status }) => [method, status])).toEqual(Array(2).fill(['mine', 'converged']));
    expect(numbers(table, 'products').map(({ ours }) => ours)).toEqual(own.map(({ products }) => products));
    expect(numbers(table, 'steps').some(({ stored }) => stored)).toBe(true);
    expect(paperTableHtml(table)).toContain('&lt;img $a_b$&gt;');
  });

  test("is judged in a paper's column if it takes that name, and a failure shows", async () => {
    const variants = { 'semismooth*': { method: mine, maxIterations: 2 } };
    const results = await runStudy(gfrerer.study('small', { rows: ['level 4'], variants }));
    expect(paperTableText(paperTable(gfrerer, results, 'Table 1'))).toContain('2✗ (iteration limit)');
    expect(scorecardText(await scorecard(gfrerer, results))).toMatch(
      /^0 of 8 published results reproduce\. These assumptions were changed: method: your own mine; maxIterations: 2\./,
    );
  });
});
