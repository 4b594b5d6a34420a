// A warning reaches the user wherever the answer does, and is said once.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy, sweep } from '../../src/node/index.js';
import { readRecords } from '../../src/node/io.js';
import { kindOf } from '../../src/runtime/warnings.js';
import { tableBundle } from '../../src/views/table.js';
import { changed, pressedBlocks } from '../models.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const model = pressedBlocks({ element: 'quad4', lower: 3, push: 1e-3 });
const idle = changed(model, 'contacts.0.master', 'lower.ymin');
const IDLE = { code: 'idle-contact', message: expect.stringContaining('No slave node faces the master') };
const MISSED = { code: 'missed-contact', message: expect.stringContaining('overlap by 0.001') };
const IGNORED = 'pdas has no setting rho, and ignored it.';
const count = (text, part) => text.split(part).length - 1;

function command(problem, ...parameters) {
  writeFileSync(join(cwd, 'problem.json'), JSON.stringify(problem));
  return stickslip(['sweep', 'problem.json', ...parameters], { cwd }).ended;
}

test.each([1, 2])('rows and records have the warnings of their case, on %d workers', async (workers) => {
  const records = join(cwd, `records-${workers}`);
  const warned = { warnings: [IDLE.message, MISSED.message], diagnostics: [IDLE, MISSED] };
  const run = () => sweep(idle, { tolerance: [1e-8, 1e-9] }, { records, workers });
  for (const table of [await run(), await run(), await readRecords(records)]) {
    expect(table.objects()).toMatchObject([warned, warned]);
  }
});

test('a study has them too, and its table shows their codes', async () => {
  const table = await runStudy([model, idle].map((each, k) => ({ labels: { k }, model: each })));
  expect(table.array('diagnostics')).toEqual([[], [IDLE, MISSED]]);
  const text = (shown) => tableBundle(shown)['text/plain'];
  expect(text(table.select('k', 'warnings', 'diagnostics'))).toBe('k  diagnostics\n0\n1  idle-contact, missed-contact');
  expect(text(table.select('warnings'))).toContain('No slave node');
});

test('the command says each once on standard error and in the report, and in every row of the files', async () => {
  const vary = ['--vary', 'rho=1,2,3', '--vary', 'method=pdas,ssn'];
  const { stdout, stderr } = await command(model, ...vary, '--json', '--out', 'a.csv', '--out', 'a.html');
  expect(JSON.parse(stdout).rows.map(({ warnings }) => warnings)).toEqual(
    Array(3)
      .fill([[IGNORED], []])
      .flat(),
  );
  expect(stderr.match(/^warning.*/gm)).toEqual([`warning: ${IGNORED} (In 3 of 6 cases, first in rho 1, method pdas.)`]);
  const csv = readFileSync(join(cwd, 'a.csv'), 'utf8');
  expect(csv).toMatch(/^rho,method,status,.*,warnings,diagnostics\n/);
  expect(count(csv, `,"${IGNORED}",ignored-setting\n`)).toBe(3);
  expect(count(readFileSync(join(cwd, 'a.html'), 'utf8'), IGNORED)).toBe(1);
});

test("a user's text in a warning stays text in the report", async () => {
  await command(idle, '--vary', 'bodies.0.material.young=<img src=x>,100', '--out', 'b.html');
  const html = readFileSync(join(cwd, 'b.html'), 'utf8');
  expect(html).toMatch(/<p class="warning">A case failed.*&lt;img/);
  expect(html).not.toContain('<img');
});

test.each([
  ['"a" strains by 12 % at (0.5, -1e-3).', '"a" strains by 7.5 % at (-2, 1.5e+3).', true],
  ['"block 1" strains by 12 %.', '"block 2" strains by 12 %.', false],
  ['contacts[0]: It slid by 1.', 'contacts[1]: It slid by 1.', false],
])('%s and %s are of one kind: %s', (first, second, isSame) => {
  const [a, b] = [first, second].map((message) => kindOf({ code: 'large-strain', message }));
  expect(a === b).toBe(isSame);
});

test.each([
  ['0,1,0,3', true],
  ['1,5,2,7', true],
  ['0,05', true],
  ['0,1, 0,3', true],
  ['0,1,2,3', false],
  ['0.1,0.3', false],
  ['3, 2, 1', false],
])('--vary k=%s warns of decimal commas: %s', async (values, warns) => {
  const rough = changed(model, 'contacts.0.friction', { law: 'coulomb', coefficient: 0 });
  const { status, stderr } = await command(rough, '--vary', `contacts.0.friction.coefficient=${values}`);
  expect([status, stderr.includes('For decimals write a point')]).toEqual([0, warns]);
});

test('a doubt about --vary is said once, and stands in every row and file', async () => {
  const vary = ['--vary', 'bodies.0.material.young=0,15'];
  const { stdout, stderr } = await command(model, ...vary, '--json', '--out', 'c.csv', '--out', 'c.html');
  const texts = [stderr, ...['c.csv', 'c.html'].map((name) => readFileSync(join(cwd, name), 'utf8'))];
  expect(texts.map((text) => count(text, 'Commas separate'))).toEqual([1, 2, 1]);
  expect(JSON.parse(stdout).rows.map(({ diagnostics }) => diagnostics[0].code)).toEqual(
    Array(2).fill('doubtful-input'),
  );
});
