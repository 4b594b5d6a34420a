import { describe, expect, test } from 'vitest';
import { lines } from '../../src/figures/index.js';
import { prepare, solve, summarize, sweep } from '../../src/index.js';
import { compileFormula } from '../../src/model/formula.js';
import { checkModel } from '../../src/model/check-model.js';
import { ModelCache } from '../../src/solve/model-cache.js';
import { changed, pressedBlocks } from '../models.js';

const MM = { length: 'mm', force: 'N' };
const plain = pressedBlocks({ element: 'hex8', upper: 2 });
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test.each([
  ['70 GPa', 'stress', 70_000],
  ['5 N/mm²', 'stress', 5],
  ['20 µm', 'length', 0.02],
  ['1 in', 'length', 25.4],
  ['x + 2 cm', 'length', 22],
  ['x > 1 cm ? 1 bar : 2 bar', 'stress', 0.2],
  ['10 MPa * x / (4 mm)', 'stress', 5],
  ['2 MPa * x', 'stress', 4],
  ['3 kN/m', 'force per length', 3],
  ['7850 kg/m^3 * 9.81 m/s^2', 'force per volume', 7.70085e-5],
  ['sin(30°)', 'number', 0.5],
])('in mm and N, %j is a %s of %d at (2, 3, 4)', async (text, kind, value) => {
  const formula = await compileFormula(text, kind, { metres: 1e-3, newtons: 1 });
  expect(formula.evaluate([2, 3, 4]) / value).toBeCloseTo(1, 12);
});

describe('a block of 1 cm, pressed by 0.1 mm across a clearance of 0.04 mm', () => {
  const block = {
    bodies: [
      {
        name: 'block',
        mesh: { box: { min: [0, 0, 0], max: ['1 cm', '1 cm', '1 cm'], cells: [2, 2, 2], element: 'hex8' } },
        material: { young: '2 GPa', poisson: 0 },
        supports: [{ on: 'zmax', displacement: [0, 0, '-0.1 mm'] }],
      },
    ],
    contacts: [
      {
        slave: 'block.zmin',
        master: { plane: { point: [0, 0, '-1 m'], normal: [0, 0, 1] } },
        clearance: '40 um',
        friction: { law: 'tresca', bound: '1 MPa' },
      },
    ],
  };

  test.each([
    ['m', 'N', 1200],
    ['mm', 'kN', 1.2],
    ['in', 'lbf', 1200 / 4.4482216152605],
  ])('carries the same force in %s and %s', async (length, force, expected) => {
    const solution = await solve({ ...block, units: { length, force } });
    expect(solution.contacts[0].normalForce / expected).toBeCloseTo(1, 7);
    expect(summarize(solution).units).toEqual({ length, force });
    expect(codes(solution)).not.toContain('assumed-units');
  });

  test('is told its size in metres if it names no units', async () => {
    const { diagnostics, units } = await prepare(block);
    expect(units).toBeUndefined();
    const message = expect.stringMatching(/^bodies\[0\]\.\S+: ".*" has a unit.* 0.01 × 0.01 × 0.01 m/);
    expect(diagnostics).toEqual([{ code: 'assumed-units', message }]);
  });

  test('keeps its own units while other models are checked', async () => {
    const models = ['m', 'mm', 'cm'].map((length) => checkModel({ ...block, UNITS: { length, force: 'N' } }));
    expect((await Promise.all(models)).map(({ bodies }) => bodies[0].material.young)).toEqual([2e9, 2e3, 2e5]);
  });
});

test('the usual units may be in any letter case, which still tells MN from mN', async () => {
  const youngIn = async (units) =>
    (await checkModel({ ...changed(plain, 'bodies.0.material.young', '1 MPa'), units })).bodies[0].material.young;
  expect(await youngIn({ length: 'Mm', force: 'KN' })).toBe(1e-3);
  expect(await youngIn({ length: 'M', force: 'MN' })).toBe(1);
  expect(await youngIn({ length: 'm', force: 'mN' })).toBe(1e9);
});

test('units reach the most deeply nested quantities', async () => {
  const arc = { faces: [[0, 1]], sphere: { center: [0, 0], radius: '1 cm' } };
  const inline = { nodes: Array(3).fill([0, 0]), cells: {}, boundaries: { arc } };
  const friction = { law: 'coulomb', coefficient: [0, 'x / (1 cm)'], direction: [1, 0, 0] };
  const { bodies, contacts, probes } = await checkModel({
    units: MM,
    bodies: [{ ...plain.bodies[0], mesh: { inline } }],
    contacts: [{ slave: 'upper.arc', master: { distance: 'x - 1 cm' }, friction }],
    probes: [{ body: 'upper', at: ['1 cm', 0] }],
  });
  expect([bodies[0].mesh.inline.boundaries.arc.sphere.radius, probes[0].at[0]]).toEqual([10, 10]);
  expect([contacts[0].master.distance([5]), contacts[0].friction.coefficient[1]([5])]).toEqual([-5, 0.5]);
});

test('an angle needs no units', async () => {
  expect(codes(await prepare(changed(plain, 'bodies.0.material.poisson', 'sin(10 deg)')))).toEqual([]);
});

test('settings are converted, in the model and beside it', async () => {
  const model = { ...plain, units: MM };
  const settings = { method: 'pdas', cN: '2 kN/mm' };
  expect((await solve({ ...model, solver: settings })).choices.cN).toBe(2000);
  expect((await solve(model, settings)).choices.cN).toBe(2000);
  expect((await solve(await prepare(model), settings)).choices.cN).toBe(2000);
});

test('a sweep converts its values', async () => {
  const table = await sweep({ ...plain, units: MM }, { 'bodies.0.material.young': [100, '0.1 GPa'] }, { workers: 1 });
  expect([...table.array('normalForce')]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)]);
});

test('a warped mesh is not kept when the units change', async () => {
  const model = changed(plain, 'bodies.0.mesh.warp', ['x + 1 m', 'y', 'z']);
  const bench = new ModelCache();
  await bench.prepare(model, {});
  expect((await bench.prepare({ ...model, units: MM }, {})).bodies[0].mesh.coordinates[0]).toBe(1000);
  bench.release();
});

test.each([
  [{ length: 'N', force: 'N' }, /^units.length: No unit of length is named "N". Give one such as m, cm, mm/],
  [{ length: '2 mm', force: 'N' }, /^units.length: No unit/],
  [{ length: 'x', force: 'N' }, /^units.length: No unit/],
  [{ length: 'mm' }, /^units.force: This is missing/],
  [{ ...MM, stress: 'MPa' }, /^units: No key "stress"/],
  ['mm', /^units: Give an object/],
])('the units %j are refused', async (units, message) => {
  await expect(solve({ ...plain, units })).rejects.toThrow(message);
});

test('a length in other letter case warns only if it is another unit too', async () => {
  const warningsIn = async (length) => (await prepare({ ...plain, units: { length, force: 'N' } })).warnings;
  expect(await warningsIn('Mm')).toEqual([expect.stringMatching(/^units.length: "Mm" was taken for mm/)]);
  expect(await warningsIn('MM')).toEqual([]);
});

test('a setting with a unit beside a model without units is told what was assumed, once', async () => {
  const settings = { method: 'pdas', cN: '2 kN/m' };
  const prepared = await prepare(plain);
  const [row] = (await sweep(plain, { cN: [settings.cN] }, { method: 'pdas', workers: 1 })).objects();
  const both = await solve(changed(plain, 'bodies.0.material.young', '100 Pa'), settings);
  for (const result of [await solve(plain, settings), await solve(prepared, settings), row, both]) {
    expect(codes(result)).toEqual(['assumed-units']);
  }
  expect(codes(await solve(prepared))).toEqual([]);
  expect(codes(await solve({ ...plain, units: MM }, settings))).toEqual([]);
});

test("a sweep's quantities are plotted as numbers", async () => {
  const x = 'bodies.0.material.young';
  const table = await sweep({ ...plain, units: MM }, { [x]: ['70 GPa', '1e5 MPa', 210_000] }, { workers: 1 });
  expect(table.array(x)).toEqual(['70 GPa', '1e5 MPa', 210_000]);
  const { data, layout } = lines(table, { x, y: 'normalForce' });
  expect([data[0].x, layout.xaxis.title.text]).toEqual([[70_000, 100_000, 210_000], `${x} (MPa)`]);
});
