// The full run takes twenty minutes, so what is said of it is held against its stored results.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import '../../src/node/index.js';
import { packagePath } from '../../src/node/package-root.js';
import { reproductionPage } from '../../src/node/reproduction-page.js';
import { PAPERS } from '../../src/papers/all.js';
import { publishedNumbers } from '../../src/papers/published.js';
import { scoreRows } from '../../src/papers/scorecard.js';
import { storedRuns } from '../../src/papers/stored.js';
import { reproducedOf } from '../../src/views/tally.js';

const textOf = (...path) => readFileSync(packagePath(...path), 'utf8');
const parts = PAPERS.map((paper) => {
  const runs = storedRuns(paper).runs.map((run) => ({ ...run, stored: false }));
  return { paper, runs, card: { rows: scoreRows(paper, runs), claims: [] } };
});
const rows = parts.flatMap(({ card }) => card.rows);
const labelsOf = (runs) => runs.map((run) => `${run.case}, ${run.variant}`);

test.each(parts.map((part) => [part.paper.part ?? part.paper.name, part]))(
  'the stored runs of %s are its full study, which holds the small one',
  (_, { paper, runs }) => {
    const [full, small] = ['full', 'small'].map((size) => labelsOf(paper.study(size).map(({ labels }) => labels)));
    expect(labelsOf(runs)).toEqual(full);
    expect(full).toEqual(expect.arrayContaining(small));
  },
);

test('every published number is scored, and none is skipped', () => {
  const names = new Set(PAPERS.map(({ name }) => name));
  expect(rows).toHaveLength([...names].flatMap(publishedNumbers).length);
  expect(rows.filter(({ verdict }) => verdict === 'skipped')).toEqual([]);
});

test('the page has the tables of the stored runs, and the reading of each paper', () => {
  const page = textOf('docs/reproduction.md');
  // claims.test.ts looks at the claims, which are left out here.
  const lines = reproductionPage(parts, 'stickslip reproduce --full').replaceAll(' 0 of 0 |', '').split('\n');
  expect(lines.filter((line) => !page.includes(line))).toEqual([]);
});

test('the README and each notebook count the results that reproduce', () => {
  expect(textOf('README.md')).toContain(`${reproducedOf(rows)} published results`);
  const notebooks = readdirSync(packagePath('notebooks')).filter((name) => /^0[1-6].*ipynb$/.test(name));
  for (const [k, name] of notebooks.sort().entries()) {
    expect(textOf('notebooks', name), name).toContain(`**The verdict.** ${reproducedOf(parts[k].card.rows)} published`);
  }
});

test('the two findings predict the rows that did not pick them', () => {
  const steps = rows.filter(({ quantity }) => quantity === 'SNM1 k_max');
  expect(steps.map(({ verdict }) => verdict)).toEqual(Array(21).fill('exact'));
  expect(steps.map(({ fitted, inferred }) => [fitted, inferred])).toEqual([
    ...Array(8).fill([true, false]),
    ...Array(13).fill([false, true]),
  ]);

  const counts = rows.filter(({ table, kind }) => /^Table (4\.[23]|5\.1)/.test(table) && kind === 'result');
  expect([counts.length, counts.filter(({ fitted }) => fitted).length]).toEqual([101, 12]);
  expect(counts.filter(({ verdict }) => verdict === 'differs')).toEqual([]);
});

test('every count that can differ from its paper has a cause to show', () => {
  const measures = PAPERS.flatMap(({ measures }) => Object.entries(measures));
  expect(measures.filter(([, { kind, note }]) => kind !== 'dimension' && kind !== 'set' && !note)).toEqual([]);
});
