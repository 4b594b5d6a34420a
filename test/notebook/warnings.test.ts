import { afterAll, beforeAll, expect, test } from 'vitest';
import { Kernel } from '../../src/notebook/kernel/client.js';
import { Recorder } from '../../src/workbook/output-recorder.js';
import { pressedBlocks } from '../models.js';
import { scratchFolder } from './fixtures.js';

const folder = scratchFolder();
const RHO = 'warning: pdas has no setting rho, and ignored it.';
let kernel;

/** The lines that a cell prints. */
async function linesOf(source) {
  const outputs = [];
  const recorder = new Recorder();
  await kernel.execute(source, (message) => recorder.record(message, outputs));
  return outputs.flatMap((output) => (output.text ?? output.traceback.join('\n')).trim().split('\n'));
}

beforeAll(async () => {
  kernel = await Kernel.start({ folder });
  const model = pressedBlocks({ element: 'quad4', upper: 9, push: 1e-3 });
  const source = `import { type Model, runStudy, solve, sweep } from 'stickslip';
const model: Model = ${JSON.stringify(model)};`;
  expect(await linesOf(source)).toEqual([]);
});
afterAll(() => kernel.stop());

test('each cell shows the warnings of its solves, and one that repeats with other numbers once', async () => {
  const source = `for (const maxIterations of [1, 2, 3]) await solve(model, { method: 'gauss-seidel', maxIterations });`;
  for (let run = 0; run < 2; run++) {
    expect(await linesOf(source)).toEqual([
      expect.stringMatching(/^warning: gauss-seidel reached its limit at step 1/),
    ]);
  }
});

test('and those of its sweeps and studies, with the cases that have them', async () => {
  expect(await linesOf(`void (await sweep(model, { rho: [1, 2] }, { method: 'pdas' }));`)).toEqual([
    `${RHO} (In all 2 cases, first in rho 1.)`,
  ]);
  const study = `void (await runStudy([{ labels: { k: 1 }, model, settings: { method: 'pdas', rho: 1 } }]));`;
  expect(await linesOf(study)).toEqual([`${RHO} (In the case k 1.)`]);
});

test('a notebook can explain a code once, and results still carry it', async () => {
  const solving = `console.log((await solve(model, { method: 'pdas', rho: 1 })).warnings.length);`;
  await linesOf(`import { expectWarnings } from 'stickslip/notebook';`);
  expect(await linesOf(`expectWarnings({ 'ignored-setting': 'All methods get one set.' });`)).toEqual([
    'Expected from here on, ignored-setting: All methods get one set.',
  ]);
  expect(await linesOf(solving)).toEqual(['1']);
  expect(await linesOf(`expectWarnings({}); ${solving}`)).toEqual([RHO, '1']);
  expect(await linesOf(`expectWarnings({ 'large-strains': 'So it is.' } as {});`)).toEqual([
    expect.stringContaining('Did you mean "large-strain"?'),
  ]);
});

test('a write to a standard stream calls back, and takes encodings and split characters', async () => {
  const source = `await new Promise((done) => process.stdout.write('a', done));
await new Promise((done) => process.stdout.write('62', 'hex', done));
for (const byte of Buffer.from('ρ')) process.stdout.write(Uint8Array.of(byte));
void (await new Promise((done) => process.stderr.write('c', done)));`;
  expect(await linesOf(source)).toEqual(['abρ', 'c']);
});
