// An option that would be ignored warns, and the nearest name is suggested.
import { from } from 'arquero';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as figures from '../../src/figures/index.js';
import { InputError, prepare, solve, steps, sweep } from '../../src/node/index.js';
import { toFclib } from '../../src/node/io.js';
import { gfrerer, haslinger, hueber, kucera, motyckova, reproduce } from '../../src/node/papers.js';
import { explore } from '../../src/notebook/index.js';
import { unknownName } from '../../src/runtime/errors.js';
import { host } from '../../src/runtime/host.js';
import { pressedBlocks } from '../models.js';

const model = pressedBlocks({ element: 'quad4', push: 1e-3, friction: { law: 'coulomb', coefficient: 0.3 } });
const prepared = await prepare(model);
const flat = await solve(prepared);
const solid = await solve(pressedBlocks({ element: 'hex8' }));
const table = from([{ a: 1, b: 2, c: 3 }]);
const xy = { x: 'a', y: 'b' };
const PAPERS = [gfrerer, haslinger, hueber.cube, hueber.twoBodies, kucera, motyckova];

let said;
beforeEach(() => {
  said = [];
  host.showWarnings = (warnings) => said.push(...warnings.map(({ message }) => message));
});
afterEach(() => delete host.showWarnings);

test.each([
  ['method', () => steps(prepared, { metod: 'ssn' }).next()],
  ['closed', () => steps(prepared, { start: 'closd' }).next()],
  ['signal', () => prepare(model, { singal: 1 })],
  ['start', () => sweep(model, { tolerance: { values: [1e-8], strat: 1 } })],
  ['title', () => toFclib(prepared, flat, { titel: '' })],
  ['level', () => gfrerer.benchmark({ levl: 1 })],
  ['n', () => haslinger.benchmark({ N: 1 })],
  ['level', () => hueber.cube.benchmark({ levels: 1 })],
  ['coefficient', () => hueber.twoBodies.sphere({ coeff: 1 })],
  ['traction', () => hueber.twoBodies.sphere({ load: 'tractoin' })],
  ['n', () => hueber.twoBodies.ring({ N: 1 })],
  ['element', () => kucera.benchmark({ elements: 'tet4' })],
  ['friction', () => motyckova.benchmark({ fricton: {} })],
  ...PAPERS.map((paper) => ['full', () => paper.study('ful')]),
  ['title', () => figures.drawing(prepared, { titel: '' })],
  ['length', () => figures.drawing(prepared, { units: { lenght: 'm' } })],
  ['subdomainCells', () => figures.subdomains(prepared, { subdomaincells: 1 })],
  ['units', () => figures.activeSets(prepared, [{ ...flat, active: flat.lambda }], { unit: {} })],
  ['magnification', () => figures.deformed(flat, { magnifcation: 1 })],
  ['contact', () => figures.contactStress(flat, { contacts: 0 })],
  ['unroll', () => figures.contactMap(solid, 'slip', { unrol: true })],
  ['center', () => figures.contactProfile(solid, { centre: [0, 0, 0] })],
  ['title', () => figures.projection([1, 2], [[3, 3]], { Title: '' })],
  ['products', () => figures.convergence({ flat }, { x: 'product' })],
  ['log', () => figures.convergence({ flat }, { logs: 'y' })],
  ['xTitle', () => figures.lines(table, { ...xy, xtitle: '' })],
  ['y', () => figures.lines(table, { ...xy, log: 'Y' })],
  ['log', () => figures.heatMap(table, { ...xy, z: 'c', Log: true })],
  ['title', () => figures.profiles(table, { problem: 'a', solver: 'b', cost: 'c', tile: '' })],
])('a slip for %s warns, and the call goes on (%#)', async (name, call) => {
  await call();
  expect([...new Set(said)]).toEqual([expect.stringContaining(`Did you mean "${name}"?`)]);
});

test.each([
  [() => gfrerer.benchmark(3), /Give them as an object/],
  [() => steps(prepared, { method: 'pdas', rho: 1 }).next(), /pdas has no setting rho/],
  [() => steps(prepared, { tolerance: 1e-3 }).next(), /steps ignored the setting tolerance/],
  [() => figures.deformed(flat, { cutAt: 0 }), /for 3D/],
])('an option without effect warns (%#)', (call, message) => {
  call();
  expect(said).toEqual([expect.stringMatching(message)]);
});

test.each([
  [(options) => figures.deformed(flat, options), { units: 'mm' }, /units: .*as an object/],
  [(options) => figures.deformed(flat, options), { units: { length: {} } }, /length: Give a text/],
  [(options) => figures.deformed(flat, options), { magnification: 'auto' }, /Give a plain number, not "auto"/],
  [(options) => figures.deformed(solid, options), { cutAt: '0.5 mm' }, /cutAt: Give a plain number/],
  [(options) => figures.deformed(solid, options), { cutAt: { X: 0.5 } }, /not an object. It was ignored/],
  [(options) => figures.contactProfile(solid, options), { center: 0 }, /a list of coordinates/],
  [(options) => figures.subdomains(prepared, options), { subdomainCells: 0 }, /a whole number from 1/],
  [(options) => figures.lines(table, { ...xy, ...options }), { xTitle: [] }, /xTitle: Give a text/],
])('a value of the wrong kind warns, and the default is taken (%#)', (draw, options, message) => {
  expect(draw(options)).toEqual(draw({}));
  expect(said).toEqual([expect.stringMatching(message)]);
});

test('a number may be given as text', () => {
  expect(gfrerer.benchmark({ level: '2' })).toEqual(gfrerer.benchmark({ level: 2 }));
  expect(figures.deformed(solid, { cutAt: '0.5' })).toEqual(figures.deformed(solid, { cutAt: 0.5 }));
  expect(said).toEqual([]);
});

test('a size in other letter case is the one that was meant', () => {
  expect(gfrerer.study('Full')).toEqual(gfrerer.study('full'));
  expect(said).toEqual([expect.stringContaining('"full" was taken')]);
});

test.each([
  [() => figures.lines(table, { ...xy, log: true }), /^log: .*Choose from: x, y, xy/],
  [() => gfrerer.benchmark({ level: 'two' }), /level: Give a plain number, not "two"/],
  [() => hueber.twoBodies.ring({ n: 2.5 }), /n: Give a whole number/],
  [() => steps(prepared, { method: 'pdas', cN: '1 N/mm' }).next(), /cN: Give a plain number/],
  [() => figures.lines({ log: true }), /an arquero table/],
  [() => figures.lines(table, { log: true }), /^log: /],
  [() => figures.heatMap(table), /needs options/],
  [() => figures.heatMap(table, xy), /^z: Name a column/],
  [() => solve(model, { onprogres: 1 }), /Did you mean "onProgress"/],
  [() => sweep(model, { rho: [1] }, { worker: 1 }), /Did you mean "workers"/],
  [() => explore(model, { rho: [1] }, { unit: {} }), /Did you mean "units"/],
  [() => reproduce([], { sise: 'full' }), /Did you mean "size"/],
])('what cannot run is refused in words (%#)', async (call, message) => {
  const attempt = (async () => call())();
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toThrow(InputError);
});

test('a name that is like none gets no suggestion', () => {
  expect(unknownName('column', 'b', ['a', 'pressure']).message).toBe('No column "b". Choose from: a, pressure.');
});

test('outside a notebook it goes to standard error, once', () => {
  delete host.showWarnings;
  const printed = vi.spyOn(console, 'warn').mockImplementation(() => {});
  for (const level of [1, 2]) gfrerer.benchmark({ level, phy: 1 });
  expect(printed.mock.calls).toEqual([[expect.stringMatching(/^warning: gfrerer.benchmark: .*"phy".*mean "phi"/)]]);
  printed.mockRestore();
});
