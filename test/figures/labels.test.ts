// A figure says in what units it is, and when it shows no solution.
import { expect, test } from 'vitest';
import * as figures from '../../src/figures/index.js';
import { prepare, solve, sweep } from '../../src/node/index.js';
import { hueber, motyckova } from '../../src/node/papers.js';
import { figureBundle } from '../../src/views/figure.js';
import { linesText, summaryLines } from '../../src/views/summary.js';
import { pressedBlocks } from '../models.js';

const BEAMS = motyckova.benchmark({ m: 30 });
const CUBE = hueber.cube.benchmark({ level: 2 });
/** Its pressure is 2, and so is its force. */
const block = (units) => ({ ...pressedBlocks({ element: 'quad4', young: 2000, push: 1e-3 }), units });
const titles = ({ layout }) => [layout.xaxis.title.text, layout.yaxis.title.text];

test.each([
  ['contactStress', BEAMS],
  ['deformed', BEAMS],
  ['deformed', CUBE],
  ['contactProfile', CUBE],
  ['contactMap', CUBE, 'pressure'],
  ['contactMap', CUBE, 'state'],
])('%s says that a solution did not converge (%#)', async (name, model, ...more) => {
  const draw = async (settings) => figures[name](await solve(model, { method: 'kprgp', ...settings }), ...more);
  const failed = await draw({ maxIterations: 2 });
  expect(failed.layout.title.subtitle.text).toBe('Not converged: iteration limit');
  expect(figureBundle(failed)['text/plain']).toContain('Not converged');
  expect((await draw({})).layout.title.subtitle).toBeUndefined();
});

test('so does the legend of its history', async () => {
  const runs = { short: await solve(BEAMS, { maxIterations: 1 }), whole: await solve(BEAMS) };
  expect(figures.convergence(runs).data.map(({ name }) => name)).toEqual(['short (not converged)', 'whole']);
});

test.each([
  [{ length: 'mm', force: 'N' }, {}, ['x (mm)', 'stress (MPa)']],
  [{ length: 'm', force: 'kN' }, {}, ['x (m)', 'stress (kPa)']],
  [{ length: 'cm', force: 'N' }, {}, ['x (cm)', 'stress (N/cm²)']],
  [{ length: 'mm', force: 'N' }, { units: { stress: 'N/mm²' } }, ['x (mm)', 'stress (N/mm²)']],
  [undefined, {}, ['x', 'stress']],
])('axes take the units %j', async (units, options, expected) => {
  const figure = figures.contactStress(await solve(block(units)), options);
  expect([...titles(figure), figure.data[0].y[0]]).toEqual([...expected, 2]);
});

test('so do drawings, summaries and the figures of a sweep', async () => {
  const model = block({ length: 'mm', force: 'N' });
  expect(titles(figures.drawing(await prepare(model)))).toEqual(['x (mm)', 'y (mm)']);
  const text = linesText(summaryLines(await solve(model)));
  for (const line of ['1.00000e-3 N·mm', '1.00000e-3 mm', '2.00000e+0 N', '2.00000e+0 MPa', 'thickness of 1 mm']) {
    expect(text).toContain(line);
  }

  const x = 'bodies.0.material.young';
  const drawn = async (values) => figures.lines(await sweep(model, { [x]: values }), { x, y: 'normalForce' });
  expect(titles(await drawn([1000, 2000]))).toEqual([`${x} (MPa)`, 'normalForce (N)']);
  expect(titles(await drawn(['1 GPa', '2 GPa']))).toEqual([`${x} (MPa)`, 'normalForce (N)']);
});
