// tune against dense sweeps, against solve, and in other units.
import { expect, test } from 'vitest';
import { costPlot, heatMap, lines } from '../../src/figures/index.js';
import {
  logRange,
  prepare,
  solve,
  storedSurvey,
  summarizeSurvey,
  surveyDefaults,
  sweep,
  tune,
} from '../../src/index.js';
import { hueber, kucera, motyckova } from '../../src/node/papers.js';
import { finish } from '../../src/runtime/task.js';
import { Search, WIDEST_SPAN } from '../../src/studies/tuning/search.js';
import { tuningLines } from '../../src/views/tuning.js';
import { changed, pressedBlocks } from '../models.js';

const beams = motyckova.benchmark({ m: 30 });
const cube = hueber.cube.benchmark({ level: 2, law: 'coulomb' });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** A block that is pressed and sheared, in units that are `length` and `force` times smaller. */
const sheared = (length = 1, force = 1, shift = 0.004 * length) => ({
  plane: 'strain',
  bodies: [
    {
      name: 'block',
      mesh: { box: { min: [0, 0], max: [2 * length, length], cells: [15, 5], element: 'quad4' } },
      material: { young: (100 * force) / length ** 2, poisson: 0.3 },
      supports: [{ on: 'ymax', displacement: [shift, -0.003 * length] }],
    },
  ],
  contacts: [
    {
      slave: 'block.ymin',
      master: { plane: { point: [0, 0], normal: [0, 1] } },
      friction: { law: 'coulomb', coefficient: 0.4 },
    },
  ],
});

function searched(axes, costAt) {
  const search = new Search(Array(axes).fill(WIDEST_SPAN), function* (point, budget) {
    yield { stage: '' };
    return costAt(...point) <= budget ? costAt(...point) : Infinity;
  });
  finish(search.run());
  return search;
}

test('the search finds the floor of a valley, and where the cost has doubled', () => {
  const search = searched(2, (x, y) => 1000 * (1 + ((x - 40) / 32) ** 2 + ((y + 70) / 64) ** 2));
  expect(search.best.cost).toBeLessThan(1.15 * 1000);
  expect(search.edge(0, 1).inside).toBeGreaterThanOrEqual(72 - 16);
  expect(search.edge(0, 1).outside).toBeGreaterThanOrEqual(72);
});

test('it follows a falling cost to a cliff, and finds runs that converge where the start fails', () => {
  expect(searched(1, (x) => (x > 21 ? Infinity : 1000 * 2 ** (-x / 16))).best.point).toEqual([21]);
  expect(searched(2, (x, y) => (x > 50 && y > 50 ? 7 : Infinity)).best.cost).toBe(7);
});

test.each([
  ['mprgp', beams],
  ['active-set-tresca', beams],
  ['ssn', kucera.benchmark({ k: 5 })],
])('%s: the best is near that of a sweep with five times the solves, and solve repeats it', async (method, model) => {
  const { cost, solver, rows } = await tune(model, { method });
  const grid = { rhoFactor: logRange(0.25, 256, 5 * rows.length) };
  const options = { method, workers: 1, maxIterations: cost.best };
  const dense = (await sweep(model, grid, options)).objects().filter(({ status }) => status === 'converged');
  expect(cost.best).toBeLessThanOrEqual(1.15 * Math.min(...dense.map((row) => row[cost.measure])));
  expect((await solve(model, JSON.parse(JSON.stringify(solver))))[cost.measure]).toBe(cost.best);
  expect((await solve(model, { method }))[cost.measure]).toBe(cost.default);
});

test.each(['pdas', 'full-newton', 'proximal-newton', 'active-set-coulomb'])(
  '%s has the same factors in other units',
  async (method) => {
    const metres = await tune(sheared(), { method });
    const millimetres = await tune(sheared(1000, 1e-3), { method });
    expect(millimetres.parameters.map(({ best }) => best)).toEqual(metres.parameters.map(({ best }) => best));
    expect(millimetres.cost).toEqual({ ...metres.cost, measure: 'iterations' });
  },
);

test('the runs share one factorisation, and one that has lost is given up', async () => {
  const prepared = await prepare(beams);
  await solve(prepared, { method: 'gimssn' });
  const built = { ...prepared.forms.seconds };
  const { rows, parameters } = await tune(prepared, { method: 'gimssn' });
  expect(prepared.forms.seconds).toEqual(built);
  expect(parameters).toMatchObject([{ key: 'rhoFactor', default: 1.9, limit: 2 }]);
  expect(rows.map(({ stoppedBy }) => stoppedBy)).toContain('given up');
  rows.slice(1).forEach(({ cost }, k) => {
    const bestBefore = Math.min(...rows.slice(0, k + 1).map((row) => row.cost ?? Infinity));
    expect(cost ?? 0).toBeLessThanOrEqual(2 * bestBefore);
  });
});

test('a load history is tuned by the work of all its increments', async () => {
  const model = { ...sheared(1, 1, 'ramp(t, 0, 0, 1, 0.004, 2, -0.004)'), increments: { to: 2, count: 4 } };
  const { cost, solver } = await tune(model, { method: 'full-newton', vary: ['cTau'] });
  const { totals, iterations } = await solve(model, solver);
  expect(cost.best).toBe(totals.iterations);
  expect(cost.best).toBeGreaterThan(iterations);
});

test("an interval bounds the search, and the model's own value is set aside with a warning", async () => {
  const model = { ...sheared(), solver: { method: 'pdas', cTau: 1e-9, paperTolerance: 0.1, modification: 2 } };
  const tuning = await tune(model, { vary: { cTauFactor: [3, 50] } });
  expect(tuning.warnings.join()).toMatch(/ignored the setting paperTolerance.*ignored the setting cTau/);
  expect(Object.keys(tuning.solver)).toEqual(['method', 'modification', 'cTauFactor']);
  const [byDefault, ...others] = tuning.rows.map(({ cTauFactor }) => cTauFactor);
  expect([byDefault, Math.min(...others), Math.max(...others)]).toEqual([1, 3, 50]);
});

test('the summary says when the default, outside the interval, beats all within it', async () => {
  const bestLine = async (rhoFactor) =>
    new Map(tuningLines(await tune(sheared(), { method: 'ssn', vary: { rhoFactor } }))).get('best');
  expect(await bestLine([500, 1000])).toMatch(/^none: no run within the interval converged. The default.*does better/);
  expect(await bestLine([0.05, 0.1])).toMatch(/^\d+ products.*The default.*does better/);
  expect(await bestLine([1, 10])).not.toContain('default');
});

test('a best value beside a failure is called luck, and one on a plateau is not', async () => {
  const { warnings } = await tune(kucera.benchmark({ k: 5 }), { method: 'mssn' });
  expect(warnings.join()).toMatch(/may be luck/);
  expect(codesOf(await tune(sheared(), { method: 'pdas' }))).not.toContain('fragile-best');
});

test('where nothing converges there is no best', async () => {
  const tuning = await tune(beams, { method: 'mprgp', maxIterations: 2 });
  expect(tuning).toMatchObject({ solver: null, cost: { default: null, best: null }, parameters: [{ range: null }] });
  expect(codesOf(tuning)).toContain('not-converged');
  expect(costPlot(tuning).data.map(({ name }) => name)).toEqual(['mprgp', 'iteration limit']);
});

test.each([
  [beams, { method: 'gauss-seidel' }, 'no parameter to tune. Name another method'],
  [beams, { method: 'ssn', vary: ['mu'] }, 'vary mu: On this problem ssn is tuned by rhoFactor.'],
  [beams, { method: 'ssn', vary: ['cTau'] }, 'ssn is tuned by rhoFactor'],
  [beams, { method: 'ssn', vary: { rho: [1, 2] } }, 'Give the interval for rhoFactor'],
  [beams, { method: 'ssn', vary: { rhoFactor: [2, 1] } }, 'the least and then the greatest'],
  [beams, { method: 'ssn', vary: ['rho', 'rhoFactor'] }, 'varied twice'],
  [beams, { varry: [] }, 'Did you mean "vary"'],
  [pressedBlocks({ element: 'quad4' }), { vary: ['cTauFactor'] }, 'is tuned by cNFactor'],
  [changed(beams, 'contacts', []), {}, 'nothing to tune'],
])('bad input is refused: %#', (model, options, message) => expect(tune(model, options)).rejects.toThrow(message));

test('the curves of a sweep mark the default and the limit, and keep failures off the cost axis', async () => {
  const grid = { method: ['gimssn', 'snm'], rhoFactor: logRange(1, 1e4, 3) };
  const table = await sweep(beams, grid, { workers: 1, maxIterations: 200 });
  const { data, layout } = lines(table, { x: 'rhoFactor', y: 'products', by: 'method' });
  expect(layout.xaxis.type).toBe('log');
  expect(layout.yaxis2).toMatchObject({ ticktext: ['no answer'], automargin: true }); // wider than the fixed margin
  expect(layout.shapes.map(({ name, x0 }) => `${name} ${x0}`)).toEqual(['default 1.9', 'default 1', 'proven limit 2']);
  const failed = table.objects().filter(({ status }) => status !== 'converged');
  expect(failed.length).toBeGreaterThan(0);
  const marks = data.filter(({ yaxis }) => yaxis === 'y2').flatMap(({ name, x }) => x.map((at) => `${name} ${at}`));
  expect(marks.sort()).toEqual(failed.map(({ stoppedBy, rhoFactor }) => `${stoppedBy} ${rhoFactor}`).sort());
});

test('a map frames the tile of the default, or says that it lies beyond', async () => {
  const options = { method: 'full-newton', workers: 1, maxIterations: 12 };
  const around = await sweep(cube, { cTauFactor: [0.1, 2, 10], cNFactor: [1, 10] }, options);
  const { shapes } = heatMap(around, { x: 'cTauFactor', y: 'cNFactor', z: 'iterations' }).layout;
  expect(shapes).toMatchObject([{ x0: 0.5, x1: 1.5, y0: -0.5, y1: 0.5 }]);
  const beside = await sweep(cube, { cTau: [1e7, 1e8], cNFactor: [1] }, options);
  expect(beside.get('cTau default', 0)).toBe((await solve(cube, { method: 'full-newton' })).choices.cTau);
  const { annotations } = heatMap(beside, { x: 'cTau', y: 'cNFactor', z: 'iterations' }).layout;
  expect(annotations[0].text).toMatch(/default lies off this map, at cTau/);
});

test('the stored survey has the defaults of today, and all but that of tfeti are within 1.5 of the best', async () => {
  const stored = await storedSurvey('held-out');
  // Counts of products change with rounding, so only the counts of steps are compared.
  const methods = ['active-set-tresca', 'semismooth-star', 'pdas', 'full-newton', 'proximal-newton'];
  for (const row of (await surveyDefaults({ methods: [...methods, 'imssn', 'ssn'], count: 1 })).objects()) {
    const earlier = stored.objects().find(({ method, seed }) => method === row.method && seed === row.seed);
    expect(earlier['rhoFactor default'] ?? 1).toBeCloseTo(row['rhoFactor default'] ?? 1, 4);
    if (methods.includes(row.method)) expect(earlier.defaultCost).toBe(row.defaultCost);
  }
  const summary = (await summarizeSurvey(stored)).objects();
  expect(new Set(summary.map(({ problems }) => problems))).toEqual(new Set([30]));
  expect(summary.filter((row) => row['default / best'] > 1.5).map(({ method }) => method)).toEqual(['tfeti']);
});
