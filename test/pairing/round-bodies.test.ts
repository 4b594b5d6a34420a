// What the smooth geometry leaves free is free, and what it does not is held, whichever side is the slave.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { arc, circle, extrude, line, polygon, triangulate } from '../curved/meshes.js';
import { generator } from '../random-problems.js';

const random = generator(2);
const material = { young: 1e5, poisson: 0.3 };
const coulomb = (coefficient) => ({ law: 'coulomb', coefficient });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const moved = (mesh, place) => ({ ...mesh, nodes: mesh.nodes.map((point) => place(...point)) });

/** The first body's `rim` on the second one's `seat`, which is clamped at its `base`. */
function modelOf(first, second, swaps, contact) {
  const d = second.nodes[0].length;
  const [slave, master] = swaps ? ['second.seat', 'first.rim'] : ['first.rim', 'second.seat'];
  return {
    ...(d === 2 && { plane: 'stress' }),
    bodies: [
      { name: 'first', material, ...first, mesh: { inline: first.mesh } },
      {
        name: 'second',
        material,
        mesh: { inline: second },
        supports: [{ on: 'base', displacement: Array(d).fill(0) }],
      },
    ],
    contacts: [{ slave, master, ...contact }],
  };
}

const shaft = triangulate([circle('rim', [0, 0], 1.001, 0.3), circle('bore', [0, 0], 0.5, 1)], () => 0.14, random);
const hub = triangulate([circle('base', [0, 0], 1.5, 0), circle('seat', [0, 0], 1, 2)], () => 0.17, random);
const torque = (shear, d = 2) => [{ on: 'bore', traction: [`${-2 * shear} y`, `${2 * shear} x`, 0].slice(0, d) }];

const crowded =
  (fine) =>
  ([x, y]) =>
    Math.min(0.4, fine + 0.3 * Math.max(0, Math.hypot(x, y) - 0.04));
const disc = triangulate([circle('rim', [0, 1], 1, 0.4)], crowded(0.005), random);
const floor = triangulate(
  [
    polygon(
      ['base', 'side', 'seat', 'side'],
      [
        [-1.5, -1],
        [1.5, -1],
        [1.5, 0],
        [-1.5, 0],
      ],
    ),
  ],
  crowded(0.006),
  random,
);
const WEIGHT = -12;

describe.each([false, true])('with the sides swapped: %s,', (swaps) => {
  test.each([
    ['a shaft', (mesh) => mesh],
    ['a shaft saved with five digits', (mesh) => moved(mesh, (...point) => point.map((x) => Number(x.toFixed(5))))],
    ['a taper', (mesh) => moved(extrude(mesh, 0.6, 3, random), (x, y, z) => [x * (1 + z / 20), y * (1 + z / 20), z])],
  ])('%s holds no torque without friction', async (_, shaped) => {
    const mesh = shaped(shaft);
    const { status, warnings } = await solve(
      modelOf({ mesh, loads: torque(1, mesh.nodes[0].length) }, shaped(hub), swaps),
    );
    expect([status, ...warnings]).toEqual(['no-equilibrium', expect.stringContaining('"first" rotate')]);
  });

  test.each([
    ['a flat', []],
    [
      'a keyway',
      [
        [0.7, -0.39],
        [0.7, 0.39],
      ],
    ],
  ])('a shaft with %s holds no torque in a round hole', async (_, inner) => {
    const round = arc('rim', [0, 0], 1.001, 0.4, 2 * Math.PI - 0.4);
    const corners = [round.at(1), ...inner, round.at(0)];
    const cut = corners.slice(1).map((corner, k) => line('rim', corners[k], corner));
    const mesh = triangulate([[round, ...cut], circle('bore', [0, 0], 0.5, 1)], () => 0.1, random);
    expect((await solve(modelOf({ mesh, loads: torque(1) }, hub, swaps))).status).toBe('no-equilibrium');
  });

  test('a press fit that is turned as a whole has the friction that it had', async () => {
    async function largestFriction(angle) {
      const model = modelOf({ mesh: shaft }, hub, swaps, { friction: coulomb(0.3) });
      model.bodies[1].supports[0].displacement = [`${-angle} y`, `${angle} x`];
      return Math.max(...(await solve(model)).contacts[0].points.map(({ traction }) => Math.hypot(...traction)));
    }
    expect((await largestFriction(0.05)) / (await largestFriction(1e-9))).toBeCloseTo(1, 4);
  });

  test.each([
    [0.4, 1],
    [0, 30],
  ])('a disc that is drawn %d beside and %d above its seat falls into the groove', async (x, y) => {
    const near = ([px, py]) =>
      Math.min(0.4, 0.01 + 0.3 * Math.max(0, Math.hypot(Math.abs(px) - Math.SQRT1_2, py - Math.SQRT1_2) - 0.05));
    const outline = polygon(
      ['seat', 'side', 'base', 'side', 'seat'],
      [
        [0, 0],
        [-2, 2],
        [-2, -1],
        [2, -1],
        [2, 2],
      ],
    );
    const mesh = moved(triangulate([circle('rim', [0, Math.SQRT2], 1, 0.4)], near, random), (px, py) => [
      px + x,
      py + y,
    ]);
    const solution = await solve(
      modelOf({ mesh, loads: [{ bodyForce: [0, -50] }] }, triangulate([outline], near, random), swaps),
    );
    const { force, normalForce, maxPressure } = solution.contacts[0];
    expect([solution.status, ...codesOf(solution)]).toEqual(['converged', 'free-motion']);
    expect(normalForce / Math.abs(force[1])).toBeCloseTo(Math.SQRT2, 6);
    expect(Math.abs(maxPressure / Math.sqrt((normalForce * material.young) / (4 * Math.PI)) - 1)).toBeLessThan(0.1);
  });

  test('a pin that is driven across its clearance has the answer of one that starts in touch', async () => {
    async function drivenFrom(height) {
      const mesh = moved(shaft, (x, y) => [(0.99 * x) / 1.001, (0.99 * y) / 1.001 + height]);
      const supports = [{ on: 'bore', displacement: [0, -height - 0.013] }];
      return (await solve(modelOf({ mesh, supports }, hub, swaps, { friction: coulomb(0.3) }))).contacts[0];
    }
    const touching = await drivenFrom(-0.01);
    const apart = await drivenFrom(0.005);
    expect(apart.force[1] / touching.force[1]).toBeCloseTo(1, 1);
    expect(Math.abs(apart.stick - touching.stick)).toBeLessThanOrEqual(1);
  });

  test('a shaft that is oval by 2 % holds a torque', async () => {
    const oval = (mesh) => moved(mesh, (x, y) => [1.02 * x, y]);
    const solution = await solve(modelOf({ mesh: oval(shaft), loads: torque(0.1) }, oval(hub), swaps));
    expect([solution.status, ...codesOf(solution)]).toEqual(['converged']);
  });

  test('a press fit holds nine tenths of the torque that its friction allows, and not eleven', async () => {
    const fit = (shear) =>
      solve(modelOf({ mesh: shaft, loads: torque(shear) }, hub, swaps, { friction: coulomb(0.1) }), {
        method: 'proximal-newton',
      });
    const capacity = 0.1 * (await fit(0)).contacts[0].normalForce;
    const shear = capacity / (2 * Math.PI * 0.5 ** 2);
    expect([(await fit(0.9 * shear)).status, (await fit(1.1 * shear)).status]).toEqual(['converged', 'not-converged']);
  });

  test('flat faces are reported where smoothing is off, and a clearance mends them', async () => {
    const fit = (contact) => solve(modelOf({ mesh: shaft }, hub, swaps, { friction: coulomb(0.1), ...contact }));
    const smooth = await fit({});
    expect(smooth.contacts[0].smoothing.maxChange).toBeGreaterThan(1e-3);
    expect(codesOf(smooth)).toEqual([]);
    expect(codesOf(await fit({ smooth: false }))).toContain('faceting');
    const stated = await fit({ smooth: false, clearance: -0.001 });
    expect(codesOf(stated)).toEqual([]);
    expect(stated.contacts[0].normalForce / smooth.contacts[0].normalForce).toBeCloseTo(1, 6);
  });

  test.each([
    ['spin', undefined, /free to rotate/],
    ['roll', coulomb(0.3), /free to roll/],
  ])('a disc on a floor is free to %s, and holds no torque', async (_, friction, message) => {
    const loaded = (twist) =>
      solve(
        modelOf({ mesh: disc, loads: [{ bodyForce: [`${-twist} (y - 1)`, `${WEIGHT} + ${twist} x`] }] }, floor, swaps, {
          friction,
        }),
      );
    const { status, warnings } = await loaded(0);
    expect([status, warnings.join()]).toEqual(['converged', expect.stringMatching(message)]);
    expect((await loaded(1)).status).toBe('no-equilibrium');
  });

  test.each([0, 0.003, 5, 300])(
    "a roller that is driven from %d away has Hertz's pressure, and sticks in the middle",
    async (gap) => {
      const roller = moved(
        triangulate([circle('rim', [0, 1], 1, 0.4), circle('hub', [0, 1], 0.4, 0)], crowded(0.005), generator(3)),
        (x, y) => [x, y + gap],
      );
      const supports = [{ on: 'hub', displacement: [0, -gap - 0.002] }];
      const solution = await solve(modelOf({ mesh: roller, supports }, floor, swaps, { friction: coulomb(0.3) }));
      const { normalForce, maxPressure, stick, closed } = solution.contacts[0];
      expect([solution.status, ...codesOf(solution)]).toEqual(['converged']);
      expect(Math.abs(maxPressure / Math.sqrt((normalForce * material.young) / (2 * Math.PI)) - 1)).toBeLessThan(0.08);
      expect(stick).toBeGreaterThan(closed / 2);
    },
  );

  test('a disc that just touches bears nothing', async () => {
    const supports = [{ on: 'rim', displacement: [0, 0] }];
    expect((await solve(modelOf({ mesh: disc, supports }, floor, swaps))).contacts[0].normalForce).toBe(0);
  });

  test('a tilted block on a floor without friction is pushed straight up', async () => {
    const block = triangulate(
      [
        polygon(
          ['rim', 'side', 'top', 'side'],
          [
            [-0.5, 0],
            [0.5, 5e-4],
            [0.5, 0.5],
            [-0.5, 0.5],
          ],
        ),
      ],
      () => 0.05,
      random,
    );
    const { contacts } = await solve(
      modelOf({ mesh: block, supports: [{ on: 'top', displacement: [0, -0.002] }] }, floor, swaps),
    );
    expect(Math.abs(contacts[0].force[0] / contacts[0].force[1])).toBeLessThan(1e-12);
  });
});

test.each(['mortar', 'nodal'])(
  "a rigid roller that starts far away gives Hertz's pressure, by %s pairing",
  async (pairing) => {
    const pressed = (gap, friction) =>
      solve({
        plane: 'stress',
        bodies: [
          {
            name: 'floor',
            material,
            mesh: { inline: floor },
            supports: [{ on: 'base', displacement: [0, gap + 0.001] }],
          },
        ],
        contacts: [
          {
            slave: 'floor.seat',
            master: { distance: `hypot(x, y - ${1 + gap}) - 1` },
            friction,
            pairing,
          },
        ],
      });
    const { normalForce, maxPressure } = (await pressed(3)).contacts[0];
    expect(Math.abs(maxPressure / Math.sqrt((normalForce * material.young) / Math.PI) - 1)).toBeLessThan(0.08);
    const rough = async (gap) => (await pressed(gap, coulomb(0.3))).contacts[0].maxPressure;
    expect((await rough(3)) / (await rough(0))).toBeCloseTo(1, 2);
  },
);

test.each(['mortar', 'nodal'])('a block in a rigid corner has a uniform stress, by %s pairing', async (pairing) => {
  const mesh = { box: { min: [0, 0], max: [1, 1], cells: [4, 5], element: 'quad4' } };
  const loads = [
    { on: 'xmax', pressure: 4 },
    { on: 'ymax', pressure: 10 },
  ];
  const { contacts, diagnostics } = await solve({
    plane: 'stress',
    bodies: [{ name: 'block', material, mesh, loads }],
    contacts: [{ slave: ['block.xmin', 'block.ymin'], master: { distance: 'min(x, y)' }, pairing }],
  });
  expect(diagnostics).toEqual([]);
  expect(contacts[0].points).toHaveLength(11);
  for (const { normal, pressure } of contacts[0].points) expect(pressure).toBeCloseTo(normal[0] < -0.5 ? 4 : 10, 6);
});
