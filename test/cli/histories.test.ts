// What `stickslip solve` writes of a load history.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { contactZones, loadCurve, stressHistory } from '../../src/figures/index.js';
import { toPvd } from '../../src/formats/pvd.js';
import { solve } from '../../src/index.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const textOf = (name) => readFileSync(join(cwd, name), 'utf8');

/** Friction holds 3, which the push exceeds at t = 4. */
const pushed = {
  plane: 'strain',
  increments: [1, 2, 4, 5],
  bodies: [
    {
      name: 'block',
      mesh: { box: { min: [0, 0], max: [4, 1], cells: [8, 2], element: 'quad4' } },
      material: { young: 1000, poisson: 0.3 },
      loads: [
        { on: 'ymax', force: [0, -10] },
        { on: 'ymin', force: ['1.1 t', 0] },
      ],
    },
  ],
  contacts: [
    {
      slave: 'block.ymin',
      master: { plane: { point: [0, 0], normal: [0, 1] } },
      friction: { law: 'coulomb', coefficient: 0.3 },
    },
  ],
};

test('a history that ends early still writes the increments that held', async () => {
  writeFileSync(join(cwd, 'pushed.json'), JSON.stringify(pushed));
  const outs = ['series/a&b.pvd', 'increments.csv', 'report.html'].flatMap((name) => ['--out', name]);
  const { status, stdout } = await stickslip(['solve', 'pushed.json', ...outs], { cwd }).ended;
  expect(status).toBe(3);
  expect(stdout).toMatch(/last that held +t = 2.625/);
  expect(readdirSync(join(cwd, 'series')).sort()).toEqual(['a&b-1.vtu', 'a&b-2.vtu', 'a&b.pvd']);
  expect(textOf('series/a&b.pvd')).toContain('<DataSet timestep="2" part="0" file="a&amp;b-2.vtu"/>');

  const [header, ...rows] = textOf('increments.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(rows.map(([t, status]) => `${t} ${status}`)).toEqual(['1 converged', '2 converged', '4 no-equilibrium']);
  expect(Number(rows[1][header.indexOf('contacts.0.force.x')])).toBeCloseTo(-2.2, 7);
  expect(textOf('report.html')).toContain('Ends early: t = 4 failed');
});

test('the figures draw the increments that held, and name what is wrong with a request', async () => {
  const solution = await solve(pushed);
  const [curve] = loadCurve(solution, { y: 'contacts[0].force[0]' }).data;
  expect([curve.x, curve.y]).toEqual([
    [0, 1, 2],
    [0, -1.1, -2.2],
  ]);
  expect(contactZones(solution).data[0].x).toEqual([0, 1, 2]);

  // The slider's last stop has the stresses of t = 2, and not those of the failed increment.
  const { points } = (await solve({ ...pushed, increments: [1, 2] })).contacts[0];
  const [pressures] = stressHistory(solution).layout.sliders[0].steps[1].args[0].y;
  points.forEach(({ pressure }, i) => expect(pressures[i]).toBeCloseTo(pressure, 2));

  expect(() => loadCurve(solution, { y: 'contacts.0.dissipaton' })).toThrow(/^y: .*contacts.0.dissipation/);
  expect(() => [...toPvd(solution, 'series')]).toThrow('keepFields');
  const fixed = await solve({ ...pushed, increments: undefined });
  expect(() => contactZones(fixed)).toThrow('load history');
});
