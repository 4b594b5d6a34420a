import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gradientAt, METHODS, prepare, solve, steps } from '../../src/index.js';
import { add, relativeDistance } from '../../src/linalg/vector.js';
import { benchmark as bricks } from '../../src/papers/kucera.js';
import { benchmark as beams } from '../../src/papers/motyckova.js';
import { finish } from '../../src/runtime/task.js';
import { changed } from '../models.js';

const small = await prepare(beams({ m: 30 }));
const exact = await solve(small, { tolerance: 1e-12 });
const coulomb = (coefficient) => ({ law: 'coulomb', coefficient });

/** A user's method that maps each λ to the next. */
const methodOf = (next) => ({
  name: 'mine',
  summary: '',
  law: 'tresca',
  dimensions: [2, 3],
  formulation: 'dual',
  settings: [],
  maxIterations: 1e5,
  *iterate(problem, _, start = new Float64Array(problem.b.length)) {
    let lambda = start;
    for (let kind = 'start'; ; kind = 'step') {
      const gradient = gradientAt(problem, lambda);
      yield { lambda, gradient, residual: 1, kind };
      lambda = next(problem, lambda, gradient);
    }
  },
});
const uzawa = methodOf(({ Lambda, sigmaMax }, lambda, gradient) =>
  Lambda.project(add(lambda, -1.9 / sigmaMax, gradient)),
);

describe("a user's own method", () => {
  test('is counted and certified like any other', async () => {
    const solution = await solve(small, { method: uzawa, reference: exact.lambda });
    expect(solution).toMatchObject({ status: 'converged', method: 'mine', products: solution.iterations });
    expect(solution.history.map(({ iteration }) => iteration)).toEqual([...solution.history.keys()]);
    expect(solution.history[0].error).toBe(1);
    expect(solution.history.at(-1).error).toBeLessThan(1e-4);
  });

  test("solves Coulomb's law by successive approximations", async () => {
    const model = await prepare(beams({ m: 9, friction: coulomb(0.3) }));
    const mine = await solve(model, { method: uzawa });
    const direct = await solve(model, { method: 'active-set-coulomb' });
    expect([mine.status, direct.status]).toEqual(['converged', 'converged']);
    expect(relativeDistance(direct.lambda, mine.lambda)).toBeLessThan(1e-5);
  });

  test('cannot pass by lying about its gradient', async () => {
    const liar = {
      ...uzawa,
      *iterate({ b }) {
        yield { lambda: b.map(() => 0), gradient: b.map(() => 0), residual: 0, kind: 'step' };
      },
    };
    expect(await solve(small, { method: liar })).toMatchObject({ status: 'not-converged' });
  });
});

test.each([
  ['iteration limit', { method: 'mprgp', maxIterations: 3 }],
  ['cycle', { method: 'active-set-tresca', rhoFactor: 1e4 }],
  ['divergence', { method: methodOf((_, lambda) => lambda.map((value) => 1e100 * (value + 1))) }],
  ['stall', { method: 'active-set-tresca', tolerance: 1e-30 }],
  ['stall', { method: 'pdas', tolerance: 1e-30 }],
  ['paper rule', { method: 'mprgp', paperTolerance: 1e-2 }],
])('a run that ends by %s says so, and holds no NaN', async (stoppedBy, settings) => {
  const solution = await solve(small, settings);
  expect(solution).toMatchObject({
    status: 'not-converged',
    stoppedBy,
    warnings: [expect.stringContaining('certificate')],
  });
  expect([...solution.lambda, solution.certificate.max, solution.strainEnergy].every(Number.isFinite)).toBe(true);
});

test('auto goes on with a safer method, and says so', async () => {
  const solution = await solve(bricks({ k: 6 }), { rhoFactor: 1e4 });
  expect(solution.status).toBe('converged');
  expect(solution.warnings).toEqual([
    'gauss-seidel has no setting rhoFactor, and ignored it.',
    expect.stringMatching(/^proximal-newton stopped .* gauss-seidel took over\.$/),
  ]);
});

test('a method that does not fit is refused, with those that do', async () => {
  await expect(solve(bricks({ k: 3 }), { method: 'mprgp' })).rejects.toThrow(
    'mprgp does not handle Tresca friction in 3D. These do: auto, ssn, mssn, imssn, gimssn, semismooth-star, pdas, full-newton, kprgp, tfeti, proximal-newton, gauss-seidel.',
  );
  await expect(solve(small, { method: 'active-set-coulomb' })).rejects.toThrow(
    /Tresca friction in 2D.*active-set-tresca/,
  );
});

test('a setting that the method does not read is reported', async () => {
  expect((await solve(small, { method: 'mprgp', variant: 2 })).warnings).toEqual([
    'mprgp has no setting variant, and ignored it.',
  ]);
});

test("Lee's guess is feasible, and saves Newton steps", async () => {
  const [{ lambda }] = steps(small, { method: 'snm', start: 'lee' });
  expect(lambda).toEqual(finish(small.forms.dual()).Lambda.project(lambda));
  const plain = await solve(small, { method: 'snm', variant: 1 });
  const lee = await solve(small, { method: 'snm', variant: 1, start: 'lee' });
  expect(lee.status).toBe('converged');
  expect(lee.iterations).toBeLessThan(plain.iterations);
});

const trescaMethods = METHODS.filter(({ law }) => law !== 'coulomb').map(({ name }) => name);

// A solution does not hold the forces that glue the subdomains of tfeti.
test.each(trescaMethods.filter((name) => name !== 'tfeti'))('%s takes no step from the solution', async (method) => {
  expect(await solve(small, { method, start: exact })).toMatchObject({ status: 'converged', iterations: 0 });
});

test.each(trescaMethods)('%s takes the same steps in other units', async (method) => {
  const inUnits = (stress) => {
    const model = beams({ m: 30, friction: { law: 'tresca', bound: 1.7e7 * stress } });
    for (const body of model.bodies) body.material.young *= stress;
    for (const load of model.bodies[0].loads) load.traction[1] = `(${load.traction[1]}) * ${stress}`;
    return solve(model, { method });
  };
  // A power of 2 changes no digit.
  const pascals = await inUnits(1);
  const others = await inUnits(2 ** -20);
  expect(others.iterations).toBe(pascals.iterations);
  expect(others.contacts[0].normalForce * 2 ** 20).toBeCloseTo(pascals.contacts[0].normalForce, 0);
});

test('auto certifies random problems, and a second method agrees', async () => {
  const friction = fc.oneof(
    fc.integer({ min: 0, max: 20 }).map((tenths) => ({ law: 'tresca', bound: 0.001 * 2 ** (tenths / 2) })),
    fc.integer({ min: 0, max: 8 }).map((tenths) => coulomb(tenths / 10)),
  );
  const cells = fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 3, maxLength: 3 });
  const choices = [
    friction,
    cells,
    fc.constantFrom('hex8', 'tet4'),
    fc.constantFrom('nodal', 'mortar'),
    fc.integer({ min: -2, max: 2 }),
  ];
  const property = fc.asyncProperty(...choices, async (friction, cells, element, pairing, decades) => {
    let model = changed(bricks({ k: 5, element, friction }), 'bodies.1.mesh.box.cells', cells);
    model = changed(changed(model, 'contacts.0.pairing', pairing), 'bodies.1.material.young', 5e4 * 10 ** decades);
    const prepared = await prepare(model);
    const first = await solve(prepared, { tolerance: 1e-10 });
    const second = await solve(prepared, { method: 'semismooth-star', tolerance: 1e-10 });
    expect([first.status, second.status]).toEqual(['converged', 'converged']);
    expect(first.strainEnergy / second.strainEnergy).toBeCloseTo(1, 6);
  });
  await fc.assert(property, { seed: 4, numRuns: 25 });
});

test('long work reports its progress, and can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage.startsWith('mine: step') && controller.abort(new Error('enough'));
  const endless = methodOf((_, lambda) => lambda.map((value) => value + 1));
  const settings = { method: { ...endless, maxIterations: 1e9 }, signal: controller.signal, onProgress };
  await expect(solve(small, settings)).rejects.toThrow('enough');
});
