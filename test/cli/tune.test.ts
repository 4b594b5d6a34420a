// What `stickslip tune` prints and writes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readResult } from '../../src/node/io.js';
import { solve } from '../../src/node/index.js';
import { surveyProblem } from '../../src/studies/tuning/survey-problems.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const { model } = surveyProblem(2);
writeFileSync(join(cwd, 'roller.json'), JSON.stringify(model));
writeFileSync(join(cwd, 'hurried.json'), JSON.stringify({ ...model, solver: { maxIterations: 1 } }));
const run = (...parameters) => stickslip(['tune', ...parameters], { cwd }).ended;

test('the line that it prints gives the cost that it reports', async () => {
  const outputs = ['tuned.json', 'tuned.csv', 'tuned.html'].flatMap((name) => ['--out', name]);
  const { status, stdout } = await run('roller.json', '--method', 'ssn', '--vary', 'solver.rhoFactor=1:20', ...outputs);
  expect(status).toBe(0);
  const { kind, cost, rows } = await readResult(join(cwd, 'tuned.json'));
  const pasted = JSON.parse(`{ ${/"solver".*/.exec(stdout)[0]} }`);
  expect([kind, cost.best]).toEqual(['tuning', (await solve({ ...model, ...pasted })).products]);
  expect(readFileSync(join(cwd, 'tuned.csv'), 'utf8').trim().split('\n')).toHaveLength(rows.length + 1);
  expect(readFileSync(join(cwd, 'tuned.html'), 'utf8')).toContain('The cost of ssn');
});

test('it exits with 3 if no run converges, and with 2 on a malformed interval', async () => {
  const hurried = await run('hurried.json', '--json');
  expect([hurried.status, JSON.parse(hurried.stdout).cost.best]).toEqual([3, null]);
  const malformed = await run('roller.json', '--vary', 'cTauFactor=1,10');
  expect([malformed.status, malformed.stderr]).toEqual([2, expect.stringContaining('KEY=LOW:HIGH')]);
});

test('--vary may stand before the file and list its keys, and a decimal comma is named', async () => {
  const { stdout } = await run('--vary', 'cTauFactor,cNFactor', 'hurried.json', '--method', 'pdas', '--json');
  expect(JSON.parse(stdout).parameters.map(({ key }) => key)).toEqual(['cTauFactor', 'cNFactor']);
  const comma = await run('roller.json', '--vary', 'cTauFactor=0,5:2');
  expect([comma.status, comma.stderr]).toEqual([2, expect.stringContaining('decimals take a point')]);
});
