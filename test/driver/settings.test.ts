// A setting has an effect or a warning, and a solution says what its method chose and did.
import { expect, test } from 'vitest';
import { METHODS, prepare, solve, steps } from '../../src/index.js';
import { readFclib, solveFclib } from '../../src/node/io.js';
import { packagePath } from '../../src/node/package-root.js';
import { benchmark } from '../../src/papers/motyckova.js';
import { finish } from '../../src/runtime/task.js';
import { changed, pressedBlocks } from '../models.js';

const tresca = await prepare(benchmark({ m: 30 }));
const coulomb = await prepare(benchmark({ m: 30, friction: { law: 'coulomb', coefficient: 0.3 } }));
const smooth = pressedBlocks({ element: 'quad4', gap: 1e-3, push: 2e-3 });
const floating = changed(
  changed(smooth, 'bodies.0.supports', [{ on: 'xmin', displacement: [0, null] }]),
  'bodies.0.loads',
  [{ on: 'ymax', pressure: 0.1 }],
);
const namesOf = (test) => METHODS.filter(test).map(({ name }) => name);
const ignoredIn = ({ diagnostics }) =>
  diagnostics.flatMap(({ code, message }) => (code === 'ignored-setting' ? message : []));

test.each(namesOf(({ formulation }) => !['primal', 'torn'].includes(formulation)))(
  '%s starts closed, from the forces that shut the gaps',
  async (method) => {
    const { lambda } = await solve(smooth);
    const first = steps(await prepare(smooth), { method, start: 'closed' }).next().value;
    lambda.forEach((force, j) => expect(first.lambda[j]).toBeCloseTo(force, 4));
    const solution = await solve(coulomb, { method, start: 'closed' });
    expect([solution.status, ...ignoredIn(solution)]).toEqual(['converged']);
  },
);

test.each([
  [smooth, { method: 'tfeti', start: 'closed' }, /^tfeti ignored the setting start/],
  [floating, { method: 'proximal-newton', start: 'closed' }, /start: .*floating body/],
  [pressedBlocks({ element: 'quad4', upper: 3 }), { start: 'nested' }, /start: no mesh has a coarser level/],
  [tresca, { method: 'ssn', trescaReduction: 0.1 }, /trescaReduction/],
  [coulomb, { trescaReduction: 0.1 }, /^proximal-newton ignored the setting trescaReduction/],
  [smooth, { method: 'pdas', cTau: 1 }, /cTau: the model has no friction/],
  [tresca, { method: 'pdas', modification: 2, complementarity: 'projection' }, /modification/],
  [tresca, { method: 'pdas', boundInterval: 2 }, /boundInterval/],
  [tresca, { method: 'pdas', cycles: 2, linearSolver: 'direct' }, /cycles/],
  [tresca, { method: 'kprgp', circles: true }, /circles/],
  [tresca, { method: 'snm', variant: 1, rTol: 0.1 }, /rTol/],
  [tresca, { method: 'snm', variant: 4, precisionControl: 'change' }, /precisionControl/],
  [tresca, { rho: 1, cN: 1e10, cTau: 1e10 }, /rho: cN and cTau replace it/],
])('a setting without effect is reported: %#', async (model, settings, message) => {
  expect(ignoredIn(await solve(model, settings))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [floating, { method: 'pdas', start: 'closed' }],
  [changed(smooth, 'bodies.0.mesh.refine', 1), { method: 'pdas', start: 'nested', cycles: 2 }],
  [coulomb, { method: 'ssn', trescaReduction: 0.1 }],
  [coulomb, { method: 'pdas', boundInterval: 2, modification: 2, cTau: 1e11 }],
])('a setting with an effect is not: %#', async (model, settings) => {
  expect(ignoredIn(await solve(model, settings))).toEqual([]);
});

test("SNM's precision control is a setting of its own, which follows paperTolerance unless it is given", async () => {
  async function productsOf(settings) {
    const { history } = await solve(tresca, { method: 'snm', maxIterations: 6, ...settings });
    return history.map(({ products }) => products);
  }
  const printed = await productsOf({ precisionControl: 'change' });
  const ours = await productsOf({ precisionControl: 'gradient' });
  expect(printed).not.toEqual(ours);
  expect(await productsOf({})).toEqual(ours);
  expect(await productsOf({ paperTolerance: 1e-12 })).toEqual(printed);
  expect(await productsOf({ paperTolerance: 1e-12, precisionControl: 'gradient' })).toEqual(ours);
});

test('an FCLIB solution has diagnostics, of settings too', async () => {
  const problem = await readFclib(packagePath('test/released/version-1/problem.hdf5'));
  const settings = { method: 'gauss-seidel', rho: 1, start: 'lee', maxIterations: 1 };
  const { diagnostics, warnings } = await solveFclib(problem, settings);
  expect(diagnostics.map(({ code }) => code)).toEqual(['ignored-setting', 'ignored-setting', 'not-converged']);
  expect(diagnostics.map(({ message }) => message)).toEqual(warnings);
});

test.each(METHODS.map(({ name }) => name))('%s counts a product or more for each step', async (method) => {
  const { products, iterations } = await solve(coulomb, { method });
  expect(iterations).toBeGreaterThan(0);
  expect(products).toBeGreaterThanOrEqual(iterations);
});

test('a sweep of Gauss–Seidel is one product, and a full semismooth* step three', async () => {
  const sweeps = await solve(tresca, { method: 'gauss-seidel', maxIterations: 120 });
  expect([sweeps.iterations, sweeps.products]).toEqual([120, 120 + 2]);
  const newton = await solve(tresca, { method: 'semismooth-star', scaled: false });
  expect(newton.products).toBe(2 + 3 * newton.iterations);
});

test.each(namesOf(({ settings }) => settings.includes('rho') && !settings.includes('cN')))(
  '%s reports its ρ',
  async (method) => {
    const { sigmaMax } = finish(coulomb.forms.dual());
    const { choices } = await solve(coulomb, { method, rho: 1 / sigmaMax });
    expect(choices.rho * sigmaMax).toBeCloseTo(1, 12);
    expect((await solve(coulomb, { method })).choices.rho).toBeGreaterThan(0);
  },
);

test.each(['pdas', 'full-newton', 'proximal-newton'])('the factors multiply the c_n and c_τ of %s', async (method) => {
  const own = (await solve(coulomb, { method })).choices;
  const { choices } = await solve(coulomb, { method, cNFactor: 4, cTauFactor: 0.5 });
  expect([choices.cN, choices.cTau]).toEqual([4 * own.cN, 0.5 * own.cTau]);
});

test("a factor replaces the model's own c_τ, and is refused beside one", async () => {
  const model = { ...benchmark({ m: 30 }), solver: { method: 'pdas', cTau: 7 } };
  const { choices } = await solve(model, { cTauFactor: 2 });
  expect(choices.cTau).toBe(2 * choices.cN);
  await expect(solve(model, { cTau: 1, cTauFactor: 2 })).rejects.toThrow('Give cTau or cTauFactor, not both.');
});
