import { describe, expect, test } from 'vitest';
import { certify } from '../../src/contact/certificate.js';
import { prepare, solve } from '../../src/index.js';
import { finish } from '../../src/runtime/task.js';
import { changed, pressedBlocks, referenceCase } from '../models.js';

const CONDITIONS = ['equilibrium', 'penetration', 'complementarity', 'frictionBound', 'slipDirection'];

describe.each(['motyckova-end-values-tresca-p1-m30', 'kucera-tresca-q1-k6'])('the solution of %s', async (name) => {
  const prepared = await prepare(referenceCase(name).problem);
  const { problem } = prepared;
  const { lambda, bodies, contacts, maxDisplacement } = await solve(prepared, { tolerance: 1e-12 });
  const u = bodies.map(({ displacement }) => displacement);
  const slipping = contacts[0].points.findIndex(({ state }) => state === 'slip');
  const closed = contacts[0].points.findIndex(({ state }) => state !== 'open');
  const bump = (vector, at, change) => vector.map((value, i) => (i === at ? change(value) : value));

  /** The conditions that fail for the solution, taken as an answer to a slightly different problem. */
  function failures(changes, displacements = u) {
    const { certificate } = certify({ ...problem, ...changes }, displacements, lambda);
    const failed = CONDITIONS.filter((condition) => certificate[condition] > 1e-8);
    expect(certificate.max > 1e-8).toBe(failed.length > 0);
    return failed;
  }
  const withBound = (factor) => ({
    friction: { ...problem.friction, bound: bump(problem.friction.bound, slipping, (g) => factor * g) },
  });

  test('passes as it is', () => expect(failures({})).toEqual([]));

  test('fails on equilibrium alone if an inner node is moved', () => {
    expect(
      failures(
        {},
        u.with(
          0,
          bump(u[0], u[0].length - 1, (x) => x + 1e-6 * maxDisplacement),
        ),
      ),
    ).toEqual(['equilibrium']);
  });

  test('fails on equilibrium alone if a support is not met', () => {
    const [first] = problem.bodies;
    const prescribed = bump(first.prescribed, first.fixed.indexOf(1), () => 1e-6 * maxDisplacement);
    expect(failures({ bodies: problem.bodies.with(0, { ...first, prescribed }) })).toEqual(['equilibrium']);
  });

  test('fails on penetration alone if a closed gap is smaller', () => {
    expect(failures({ gap: bump(problem.gap, closed, () => -1e-6 * maxDisplacement) })).toEqual(['penetration']);
  });

  test('fails on complementarity alone if a closed gap is wider', () => {
    expect(failures({ gap: bump(problem.gap, closed, () => 1e-6 * maxDisplacement) })).toEqual(['complementarity']);
  });

  test('fails on the friction bound alone if a slipping node has a lower one', () => {
    expect(failures(withBound(0.999))).toEqual(['frictionBound']);
  });

  test('fails on the slip direction alone if a node slips below its bound', () => {
    expect(failures(withBound(1.001))).toEqual(['slipDirection']);
  });

  test.each([
    ['slipDirection', 'friction is reversed', (value, k) => (k ? -value : value)],
    ['complementarity', 'the pressure is a tension', (value, k) => (k ? value : -value)],
  ])('fails on %s, in equilibrium, if %s at one node', (condition, _, spoil) => {
    const d = problem.dimension;
    const spoilt = lambda.map((value, j) => (Math.floor(j / d) === slipping ? spoil(value, j % d) : value));
    const { certificate } = certify(problem, finish(prepared.forms.dual()).displacements(spoilt), spoilt);
    expect(certificate.equilibrium).toBeLessThan(1e-10);
    expect(certificate[condition]).toBeGreaterThan(1e-4);
  });

  test('is not passed with a NaN in it', () => {
    expect(
      certify(
        problem,
        u,
        bump(lambda, 1, () => NaN),
      ).certificate.max <= 1,
    ).toBe(false);
  });
});

test('with no load and no gap, 0 / 0 is 0', async () => {
  const solution = await solve(
    pressedBlocks({ element: 'hex8', push: 0, friction: { law: 'coulomb', coefficient: 0.5 } }),
  );
  expect(solution).toMatchObject({ status: 'converged', certificate: { max: 0 }, maxDisplacement: 0, iterations: 0 });
});

test('a load that the plane bears directly moves nothing, and is certified', async () => {
  const model = changed(pressedBlocks({ element: 'quad4', push: 0 }), 'bodies.0.loads', [
    { on: 'ymin', traction: [0, -3] },
  ]);
  const { status, maxDisplacement, contacts } = await solve(model);
  expect(status).toBe('converged');
  expect(maxDisplacement).toBeLessThan(1e-14);
  expect(contacts[0].minPressure).toBeCloseTo(3, 12);
});

/** A block that only contact holds, a gap above a plane. */
function falling(gap, pressure, friction) {
  const model = pressedBlocks({ element: 'quad4', gap, friction });
  Object.assign(model.bodies[0], { supports: [], loads: [{ on: 'ymax', pressure }] });
  return model;
}

test.each([1, 1e4, 1e9])('a travel of %d excuses neither an imbalance nor an overlap', async (travel) => {
  const { problem } = await prepare(falling(0, 1));
  const { lambda, bodies } = await solve(falling(0, 1));
  const slid = (change) => [bodies[0].displacement.map((value, i) => value + (i % 2 === 0 ? travel : 0) + change(i))];
  expect(
    certify(
      problem,
      slid((i) => (i === 15 ? 1e-6 : 0)),
      lambda,
    ).certificate.equilibrium,
  ).toBeGreaterThan(1e-4);
  expect(
    certify(
      problem,
      slid((i) => (i % 2 ? -1e-6 : 0)),
      lambda,
    ).certificate.penetration,
  ).toBeGreaterThan(1e-4);
});

test('a light body must balance against its own forces, however large those on another are', async () => {
  const model = falling(0, 1e-9);
  model.bodies.push({
    ...pressedBlocks({ element: 'quad4', gap: 5 }).bodies[0],
    name: 'heavy',
    loads: [{ on: 'ymin', pressure: 1 }],
  });
  const { problem } = await prepare(model);
  const { lambda, bodies } = await solve(model);
  const u = bodies.map(({ displacement }) => displacement);
  expect(certify(problem, u, lambda).certificate.max).toBeLessThan(1e-8);
  expect(
    certify(
      problem,
      u,
      lambda.map((force) => force / 2),
    ).certificate.equilibrium,
  ).toBeGreaterThan(0.1);
});

describe.each(['auto', 'full-newton', 'pdas', 'tfeti'])('by %s', (method) => {
  test.each([
    [5, 1e-9],
    [1e6, 1e-2],
  ])('a block that falls by %d passes a pressure of %d on', async (gap, pressure) => {
    const { status, contacts, strainEnergy } = await solve(
      falling(gap, pressure, { law: 'coulomb', coefficient: 0.3 }),
      { method, linearSolver: method === 'pdas' ? 'direct' : undefined },
    );
    expect(status).toBe('converged');
    expect(contacts[0].normalForce / pressure).toBeCloseTo(1, 7);
    expect(strainEnergy / (pressure ** 2 / 200)).toBeCloseTo(1, 4);
  });
});

test.each(['auto', 'ssn', 'semismooth-star', 'pdas'])(
  '%s finds a small strain at the end of a long travel',
  async (method) => {
    const { status, contacts } = await solve(
      pressedBlocks({ element: 'hex8', lower: 3, gap: 1024, push: 1024 + 2 ** -20 }),
      { method },
    );
    expect(status).toBe('converged');
    expect(contacts[0].normalForce / (50 * 2 ** -20)).toBeCloseTo(1, 5);
  },
);
