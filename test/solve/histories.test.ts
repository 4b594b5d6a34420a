// Load histories against statics, closed forms and invariances. test/solve/targets.test.ts has independent solutions.
import { describe, expect, test } from 'vitest';
import { incrementRows, METHODS, prepare, solve, summarize, sweep } from '../../src/index.js';
import { maxNorm, subtract } from '../../src/linalg/vector.js';
import { changed, pressedBlocks } from '../models.js';

const PRESS = 'ramp(t, 0, 0, 1, -0.01)';
const SHEAR = 'ramp(t, 1, 0, 2, 0.008, 4, -0.008, 5, 0)';
const coulomb = (coefficient) => ({ law: 'coulomb', coefficient });
const floor = (point = [0, 0]) => ({ plane: { point, normal: point.map((_, k) => Number(k === point.length - 1)) } });

function block({
  top = [SHEAR, PRESS],
  master,
  friction = coulomb(0.3),
  increments = { to: 5, count: 10 },
  ...body
} = {}) {
  const d = top?.length ?? 2;
  const box =
    d === 2
      ? { min: [0, 0], max: [2, 1], cells: [8, 4], element: 'quad4' }
      : { min: [0, 0, 0], max: [2, 1, 1], cells: [3, 2, 2], element: 'hex8' };
  const supports = top ? [{ on: d === 2 ? 'ymax' : 'zmax', displacement: top }] : [];
  return {
    plane: d === 2 ? 'strain' : undefined,
    increments,
    bodies: [{ name: 'block', mesh: { box }, material: { young: 1000, poisson: 0.3 }, supports, ...body }],
    contacts: [{ slave: d === 2 ? 'block.ymin' : 'block.zmin', master: master ?? floor(Array(d).fill(0)), friction }],
  };
}

const forcesOf = ({ increments }) => increments.flatMap(({ contacts: [{ force }] }) => force);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

function expectSameHistory(ours, theirs, tolerance = 1e-6) {
  expect([ours.status, theirs.status]).toEqual(['converged', 'converged']);
  expect(maxNorm(subtract(forcesOf(ours), forcesOf(theirs))) / maxNorm(forcesOf(theirs))).toBeLessThan(tolerance);
  expect(Math.abs(ours.contacts[0].dissipation / theirs.contacts[0].dissipation - 1)).toBeLessThan(10 * tolerance);
}

describe('every method gives the same history', async () => {
  // It has a pause, an increment of a millionth, a reversal, and an end with no load at all.
  const increments = [0.5, 1, 2, 2.5, 2.500001, 3, 4, 5, 6];
  const shear = 'ramp(t, 1, 0, 2, 0.005, 2.5, 0.005, 4, -0.005, 5, 0)';
  const press = 'ramp(t, 0, 0, 1, -0.01, 5, -0.01, 6, 0)';
  const orthotropic = { law: 'coulomb', coefficient: [0.3, 0.1], direction: [1, 1, 0] };
  const models = {
    'Coulomb in 2D': block({ increments, top: [shear, press] }),
    'Tresca in 2D': block({ increments, top: [shear, press], friction: { law: 'tresca', bound: 1 } }),
    'orthotropy in 3D': block({ increments, top: [shear, 0, press], friction: orthotropic }),
  };
  const fits = ({ law, dimensions, orthotropy }, name) =>
    name.includes('3D') ? orthotropy : dimensions.includes(2) && !(law === 'coulomb' && name.includes('Tresca'));
  for (const [name, model] of Object.entries(models)) {
    const expected = await solve(model);
    test.each(METHODS.filter((method) => fits(method, name)).map((method) => method.name))(
      `${name}: %s`,
      async (method) => {
        expectSameHistory(await solve(model, { method }), expected, 1e-5);
      },
    );
  }

  test('multigrid', async () => {
    const model = changed(models['Coulomb in 2D'], 'bodies.0.mesh.refine', 1);
    expectSameHistory(await solve(model, { method: 'pdas', linearSolver: 'multigrid' }), await solve(model));
  });
});

test('on matching meshes, both pairings give the same history as far as their weights agree', async () => {
  const model = (pairing) => ({
    ...changed(pressedBlocks({ element: 'quad4', lower: 4, pairing, friction: coulomb(0.2) }), 'bodies', [
      block({ top: [SHEAR, PRESS] }).bodies[0],
      {
        ...block().bodies[0],
        name: 'lower',
        mesh: { box: { min: [0, -1], max: [2, 0], cells: [8, 2], element: 'quad4' } },
        supports: [{ on: 'ymin', displacement: [0, 0] }],
      },
    ]),
    contacts: [{ slave: 'block.ymin', master: 'lower.ymax', pairing, friction: coulomb(0.2) }],
    increments: { to: 5, count: 10 },
  });
  expectSameHistory(await solve(model('nodal')), await solve(model('mortar')));
});

test('one increment gives the static answer', async () => {
  const history = await solve(block({ top: ['0.004 t', '-0.01 t'], increments: [1] }));
  const model = block({ top: [0.004, -0.01] });
  const fixed = await solve({ ...model, increments: undefined });
  expect(history.lambda).toEqual(fixed.lambda);
  expect(history.contacts[0].points).toEqual(fixed.contacts[0].points);
  expect(fixed.contacts[0].points.map(({ slipIncrement }) => slipIncrement)).toEqual(
    fixed.contacts[0].points.map(({ slip }) => slip),
  );
  expect(fixed.increments).toBeUndefined();
});

test('the work done tends to the stored energy plus the dissipation, at the first order', async () => {
  async function missingShare(count) {
    const { increments, strainEnergy, contacts } = await solve(block({ increments: { to: 5, count } }));
    let work = 0;
    let before = { force: [0, 0], displacement: [0, 0] };
    for (const { reactions } of increments) {
      const [now] = reactions;
      for (const k of [0, 1]) {
        work += ((before.force[k] + now.force[k]) / 2) * (now.displacement[k] - before.displacement[k]);
      }
      before = now;
    }
    return Math.abs(1 - (strainEnergy + contacts[0].dissipation) / work);
  }
  const coarse = await missingShare(20);
  const fine = await missingShare(160);
  expect(fine).toBeLessThan(2e-3);
  expect(fine).toBeLessThan(coarse / 6);
});

test('the slips of the increments add up to the total, which is the displacement over the floor', async () => {
  const { increments, contacts, bodies } = await solve(block(), { keepFields: true });
  contacts[0].points.forEach(({ node, slip }, i) => {
    const parts = increments.map(({ solution }) => solution.contacts[0].points[i].slipIncrement[0]);
    expect(parts.reduce((a, b) => a + b)).toBeCloseTo(slip[0], 14);
    expect(slip[0]).toBeCloseTo(bodies[0].displacement[2 * node], 14);
  });
});

test('a small increment is judged by its own size', async () => {
  // In steady sliding the top's step of 1e-6 of the travel must arrive at every node, even under a method that converges slowly.
  const model = block({ top: ['0.02 t', -0.01], increments: [1, 2, 2.000002] });
  const { contacts } = await solve(model, { method: 'gauss-seidel' });
  const closed = contacts[0].points.filter(({ state }) => state !== 'open');
  expect(closed.map(({ state }) => state)).toEqual(closed.map(() => 'slip'));
  for (const { slipIncrement } of closed) expect(slipIncrement[0] / 4e-8).toBeCloseTo(1, 2);
});

describe('a rigid master that moves', () => {
  test('acts as the opposite motion of the supports', async () => {
    const moved = await solve(block({ top: [0, 0], master: floor([`-${SHEAR}`, `-${PRESS}`]) }));
    expectSameHistory(moved, await solve(block()));
    expect(moved.warnings).toEqual([]);
  });

  const disc = (x, y, radius = 20) => ({ distance: `hypot(x - 1 - (${x}), y + 20 - (${y})) - (${radius})` });

  test('drags, if its distance formula is a translation', async () => {
    const moved = await solve(block({ top: [0, 0], master: disc(`-${SHEAR}`, `-${PRESS}`) }));
    expectSameHistory(moved, await solve(block({ master: disc(0, 0) })), 1e-5);
    expect(moved.warnings).toEqual([]);
  });

  test('says that it does not drag, if it changes its shape', async () => {
    const grown = await solve(block({ top: [0, 0], master: disc(0, 0, '20 + 0.002 t') }));
    const given = block({ top: [0, 0], master: disc(0, 0, 20.01), friction: coulomb(0.3) });
    expect(grown.warnings).toEqual([expect.stringMatching(/distance: The obstacle turns or changes its shape/)]);
    const fixed = await solve({ ...given, increments: undefined });
    expect(grown.contacts[0].normalForce / fixed.contacts[0].normalForce).toBeCloseTo(1, 1);
  });
});

describe('the way through the air does not matter', () => {
  const pad = (displacement) => ({
    ...block().bodies[0],
    mesh: { box: { min: [-1, -1], max: [1, 0], cells: [24, 6], element: 'quad4' } },
    supports: [{ on: 'ymin', displacement }],
  });
  const under = (x, y, displacement, increments, friction) => ({
    plane: 'strain',
    increments,
    bodies: [pad(displacement)],
    contacts: [{ slave: 'block.ymax', master: { distance: `hypot(x - (${x}), y - 5 - (${y})) - 5` }, friction }],
  });
  async function expectForce(model, reference, tolerance) {
    const ours = await solve(model);
    const theirs = await solve(reference);
    expect(Math.abs(ours.contacts[0].normalForce / theirs.contacts[0].normalForce - 1)).toBeLessThan(tolerance);
    expect(ours.warnings).toEqual([]);
  }
  const straight = (friction) => under(0, 0, [0, 0.01], undefined, friction);

  test.each([0.01, 0.3])('if a roller first goes %d aside', async (aside) => {
    const across = `ramp(t, 0, 0, 1, ${aside})`;
    const down = 'ramp(t, 1, 0, 2, 0.11)';
    const increments = [0, 1, 1.9, 2];
    await expectForce(
      under(`${aside} - ${across}`, `0.1 - ${down}`, [0, 0], increments, coulomb(0.3)),
      straight(coulomb(0.3)),
      1e-3,
    );
    await expectForce(under(aside, 0.1, [across, down], increments, coulomb(0.3)), straight(coulomb(0.3)), 1e-3);
  });

  test('if it comes at 45° in one step, without friction', () =>
    expectForce(under(0.3, 0.3, [0.3, 0.31]), straight(), 5e-3));

  test('if t is counted from elsewhere', () => {
    const from = (t0) => under(`0.002 (t - ${t0})`, `-0.005 (t - ${t0})`, [0, 0], [t0, t0 + 1, t0 + 2], coulomb(0.3));
    return expectForce(from(100), from(0), 1e-3);
  });

  test('but a long way along a curved obstacle is reported', async () => {
    const dragged = under(0, 0, ['ramp(t, 1, 0, 2, 0.3)', 'ramp(t, 0, 0, 1, 0.01)'], [1, 2]);
    expect(codesOf(await solve(dragged))).toContain('large-sliding');
  });
});

test('a frictionless pin in a wider hole follows a load that turns', async () => {
  const disc = {
    ...block({ top: null, loads: [{ bodyForce: ['3 sin(t pi / 4)', '-3 cos(t pi / 4)'] }] }).bodies[0],
    mesh: {
      box: { min: [-1, -1], max: [1, 1], cells: [12, 12], element: 'quad4' },
      warp: ['x sqrt(1 - y^2 / 2)', 'y sqrt(1 - x^2 / 2)'],
    },
  };
  const slave = ['xmin', 'xmax', 'ymin', 'ymax'].map((side) => `block.${side}`);
  const contacts = [{ slave, master: { distance: '1.02 - hypot(x, y)' } }];
  const { status, increments } = await solve({ plane: 'strain', increments: [0, 1, 2], bodies: [disc], contacts });
  expect(status).toBe('converged');
  expect(increments[2].strainEnergy / increments[0].strainEnergy).toBeCloseTo(1, 5);
});

test.each([4, 16])('a block that is unloaded stays where a belt has carried it, in %d increments', async (count) => {
  const loads = [{ on: 'ymax', force: [0, 'ramp(t, 2, -10, 3, 0, 4, -10)'] }];
  const model = block({ top: null, loads, master: floor(['ramp(t, 1, 0, 2, 0.02)', 0]), increments: { to: 4, count } });
  const solution = await solve({ ...model, probes: [{ body: 'block', at: [1, 0] }] });
  expect(solution.probes[0].displacement[0]).toBeCloseTo(0.02, 9);
  expect(codesOf(solution)).toEqual(['free-motion']);
});

test('friction and clearance follow t', async () => {
  const model = block({ top: ['0.05 t', 0], friction: coulomb('0.1 (t - 1)'), increments: [1, 2, 3] });
  const { increments } = await solve(changed(model, 'contacts.0.clearance', '-0.01 t'));
  const [normal, ratios] = [(force) => force[1], (force) => -force[0] / force[1]].map((read) =>
    increments.map(({ contacts }) => read(contacts[0].force)),
  );
  ratios.forEach((ratio, k) => expect(ratio).toBeCloseTo(0.1 * k, 7));
  // Without friction the stress is nearly uniform, E′ times the strain.
  expect(normal[0] / (2 * 0.01 * (1000 / 0.91))).toBeCloseTo(1, 0);
  expect(normal[2]).toBeGreaterThan(2.5 * normal[0]);
});

test('a method that cannot take the friction of a later increment is refused at once', async () => {
  const model = block({ top: [0, 0, PRESS], friction: coulomb('ramp(t, 4, 0, 5, 0.3)') });
  await expect(solve(model, { method: 'mprgp' })).rejects.toThrow(/^mprgp does not handle Coulomb friction in 3D/);
});

describe('a block that is pushed until it slides away', () => {
  // It holds up to 0.3 × 10 = 3, which the push reaches at t = 3.3.
  const loads = [
    { on: 'ymax', force: [0, -10] },
    { on: 'ymin', force: ['t / 1.1', 0] },
  ];
  const model = block({ top: null, loads, increments: [1, 2, 3, 4, 5] });

  test('keeps its earlier increments, and gives the last t that held', async () => {
    const { status, increments, lastHeld, warnings } = await solve(model);
    expect(increments.map((each) => each.status)).toEqual(['converged', 'converged', 'converged', 'no-equilibrium']);
    expect([status, lastHeld]).toEqual(['no-equilibrium', 3.25]);
    expect(increments[2].contacts[0].force[0]).toBeCloseTo(-3 / 1.1, 7);
    expect(warnings.at(-1)).toMatch(/ends at t = 4.*last t that held is 3.25.*not tried: 1/);
  });

  test('is not halved under a named method', async () => {
    expect((await solve(model, { method: 'full-newton' })).lastHeld).toBe(3);
  });

  test('has held nowhere if its first load is too much at once', async () => {
    expect((await solve(changed(model, 'bodies.0.loads.1.force.0', '5 + t'))).lastHeld).toBeNull();
  });
});

test('auto halves an increment that fails, says so, and does not list the halves', async () => {
  const shear = block({
    top: ['ramp(t, 1, 0, 2, 0.006)', PRESS],
    increments: [0, 1, 2],
    material: { young: 1000, poisson: 0 },
  });
  const model = changed(shear, 'bodies.0.mesh.box.cells', [60, 4]);
  const whole = await solve(model);
  const hardest = Math.max(...whole.increments.map(({ iterations }) => iterations));
  const halved = await solve(model, { maxIterations: hardest - 1 });
  expect([halved.status, ...halved.increments.map(({ t }) => t)]).toEqual(['converged', 0, 1, 2]);
  expect(codesOf(halved)).toEqual(['halved-increment']);
  expect(halved.totals.iterations).toBeGreaterThan(whole.totals.iterations);
});

test('a warning of the middle of a history is given once, with its t', async () => {
  const { warnings } = await solve(block({ top: [0, 'ramp(t, 0, 0, 2.5, -0.2, 5, -0.001)'] }));
  expect(warnings.filter((text) => /strain/.test(text))).toEqual([
    expect.stringMatching(/^At t = 2.5: .* increments, the first at t = 1\.$/),
  ]);
});

test('increments keep no field unless they are asked to, and a summary is plain data', async () => {
  const solution = await solve(block());
  expect(solution.increments.map((each) => each.solution)).toEqual(Array(10).fill(undefined));
  expect(JSON.parse(JSON.stringify(summarize(solution))).increments[9].contacts[0].closed).toBe(
    solution.contacts[0].closed,
  );
  expect(JSON.stringify(summarize(await solve(block(), { keepFields: true })))).not.toMatch(/lambda|points|traces/);
  expect(incrementRows(solution)[1]).toMatchObject({ t: 1, 'reactions.0.displacement.y': expect.closeTo(-0.01, 15) });
});

test('a prepared history starts from rest each time, and a sweep counts the work of all of it', async () => {
  const prepared = await prepare(block());
  const first = await solve(prepared);
  expect((await solve(prepared)).lambda).toEqual(first.lambda);
  const rows = (await sweep(block(), { 'increments.count': [5, 10] }, { workers: 1 })).objects();
  expect(rows[1]).toMatchObject({ iterations: first.totals.iterations, strainEnergy: first.strainEnergy });
});

test('a function gets t, and units may stand in a ramp', async () => {
  const shear = (x, y, z, t) => (t <= 1 ? 0 : 0.008 * (t - 1));
  const increments = { to: 2, count: 4 };
  const withUnits = {
    ...block({ increments, top: ['ramp(t, 1, 0, 2, 8 mm)', PRESS] }),
    units: { length: 'm', force: 'N' },
  };
  expectSameHistory(await solve(block({ increments, top: [shear, PRESS] })), await solve(withUnits), 1e-12);
});

describe('forces and reactions', () => {
  test('a force on a set of nodes is shared evenly, and the supports take what contact does not', async () => {
    const mesh = {
      inline: {
        nodes: [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        cells: { quad4: [[0, 1, 2, 3]] },
        nodeSets: { tips: [2, 3], pin: [0], roller: [1] },
      },
    };
    const supports = [
      { on: 'pin', displacement: [0, 0] },
      { on: 'roller', displacement: [null, 0] },
    ];
    const body = { ...block().bodies[0], mesh, supports, loads: [{ on: 'tips', force: [2, -6] }] };
    const { reactions } = await solve({ plane: 'stress', bodies: [body] });
    // The moment about the pin is 2 × 1 + 3 × 1.
    expect(reactions.map(({ on, force }) => [on, ...force])).toEqual([
      ['pin', expect.closeTo(-2, 10), expect.closeTo(1, 10)],
      ['roller', 0, expect.closeTo(5, 10)],
    ]);
  });

  test('an unknown that two supports hold counts once', async () => {
    const model = changed(block(), 'bodies.0.supports.1', { on: 'xmin', displacement: [SHEAR, null] });
    const { reactions, contacts } = await solve({ ...model, increments: [1, 2] });
    for (const k of [0, 1]) {
      expect(reactions[0].force[k] + reactions[1].force[k] + contacts[0].force[k]).toBeCloseTo(0, 7);
    }
  });
});

test.each([
  ['increments', [1, 2, 1], /^increments: The values of t must rise, and 1 follows 2/],
  ['increments', 10, /^increments: Give a list/],
  ['increments', { to: 1, count: 1e9 }, /^increments: count: .*at most 100000/],
  ['bodies.0.material.young', '1000 t', /young: This cannot change with t/],
  ['bodies.0.mesh.warp', ['x t', 'y'], /warp\[0\]: This cannot change with t/],
  ['bodies.0.loads', [{ on: 'xmin', force: ['x', 0] }], /force\[0\]: This cannot vary in space/],
  ['bodies.0.loads', [{ on: 'xmin', pressure: 'sqrt(4 - t)' }], /^At t = 4.5: bodies\[0\].*pressure: It is NaN/],
  ['contacts.0.friction.coefficient', '0.4 - 0.1 t', /^At t = 4.5: contacts\[0\]: friction: It is -0.0/],
  ['bodies.0.supports.0.displacement.0', 'ramp(t, 0, 0, 1)', /ramp takes t and then two or more pairs/],
  ['bodies.0.supports.0.displacement.0', 'ramp(t, 2, 0, 1, 5)', /must be in order, and 1 comes after 2/],
  ['bodies.0.supports.0.displacement.0', 'ramp(t, 0, 1 mm, 1, 5 N)', /different units/],
])('%s = %j is refused before anything is solved', async (path, value, message) => {
  await expect(prepare(changed(block(), path, value))).rejects.toThrow(message);
});

test('increments that nothing depends on draw a warning', async () => {
  expect((await solve(block({ top: [0, -0.01] }))).warnings).toEqual([
    expect.stringMatching(/Nothing in the model depends on t/),
  ]);
});
