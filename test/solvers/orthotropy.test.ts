import { describe, expect, test } from 'vitest';
import { minimizeQuadratic, prepare, solve } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { dot, maxNorm, range, subtract } from '../../src/linalg/vector.js';
import * as haslinger from '../../src/papers/haslinger.js';
import { changed, referenceCase } from '../models.js';

const distance = (x, y) => maxNorm(subtract(x, y)) / maxNorm(y);

/** A thin block dragged over a rigid plane, so that every node slips by about `drag`. */
const dragged = (friction, drag, supports = []) => ({
  bodies: [
    {
      name: 'block',
      mesh: { box: { min: [0, 0, 0], max: [1, 1, 0.2], cells: [3, 3, 1], element: 'hex8' } },
      material: { young: 100, poisson: 0 },
      supports: [{ on: 'zmax', displacement: [...drag, -1e-7] }, ...supports],
    },
  ],
  contacts: [{ slave: 'block.zmin', master: { plane: { point: [0, 0, 0], normal: [0, 0, 1] } }, friction }],
});

describe.each(['ssn', 'kprgp', 'tfeti', 'gimssn'])('%s', (method) => {
  test.each([
    [0.5, 0.1],
    [0.1, 0.5],
    [0.4, 0],
  ])('sliding with F = (%f, %f) meets the force F² v / ‖F v‖', async (F1, F2) => {
    const t1 = [0.6, 0.8];
    const t2 = [-0.8, 0.6];
    const v = [1, 0];
    const friction = { law: 'tresca', bound: 1e-5, coefficient: [F1, F2], direction: [3, 4, 7] };
    const { status, contacts } = await solve(dragged(friction, v), { method, tolerance: 1e-7 });
    const p = F1 * dot(t1, v);
    const q = F2 * dot(t2, v);
    const expected = [0, 1].map((k) => (-1e-5 * (F1 * p * t1[k] + F2 * q * t2[k])) / Math.hypot(p, q));
    expect(status).toBe('converged');
    expect(distance(contacts[0].force.slice(0, 2), expected)).toBeLessThan(1e-5);
  });
});

test('a node that supports guide along e slips at ‖F e‖ g', async () => {
  const friction = { law: 'tresca', bound: 1e-5, coefficient: [0.5, 0.1], direction: [1, 1, 0] };
  const { contacts } = await solve(dragged(friction, [1, 0], [{ on: 'zmin', displacement: [null, 0, null] }]));
  expect(contacts[0].force[0] / -1e-5).toBeCloseTo(Math.hypot(0.5, 0.1) / Math.SQRT2, 8);
});

test('coefficients and direction may vary over the surface', async () => {
  const friction = { law: 'coulomb', coefficient: ['0.1 + 0.2 x', 0.3], direction: ['0.5 - y', 'x + 0.1', 0] };
  const model = haslinger.benchmark({ n: 3, friction });
  const ours = await solve(model);
  const other = await solve(model, { method: 'tfeti', circles: true });
  expect(distance(ours.lambda, other.lambda)).toBeLessThan(1e-6);
  for (const { at, pressure, semiAxes, scaledFriction, state } of ours.contacts[0].points) {
    if (state === 'slip') expect(scaledFriction / pressure).toBeCloseTo(1, 5);
    if (state === 'open' || !semiAxes) continue;
    const t1 = [0.5 - at[1], at[0] + 0.1, 0];
    const expected = t1.map((t) => (t * pressure * (0.1 + 0.2 * at[0])) / Math.hypot(...t1));
    expect(distance(semiAxes[0], expected)).toBeLessThan(1e-12);
  }
});

test('an equal pair is isotropic, and every method takes it', async () => {
  const { problem, expected } = referenceCase('haslinger-case-b-n4');
  const model = changed(problem, 'contacts.0.friction', {
    law: 'coulomb',
    coefficient: [0.3, 0.3],
    direction: [1, 2, 0],
  });
  expect((await solve(model, { method: 'pdas' })).strainEnergy / expected.strainEnergy).toBeCloseTo(1, 6);
});

test.each(['pdas', 'full-newton', 'semismooth-star', 'snm', 'mprgp', 'active-set-tresca', 'active-set-coulomb'])(
  '%s refuses orthotropy by name',
  async (method) => {
    await expect(solve(haslinger.benchmark({ n: 1 }), { method })).rejects.toThrow(
      new RegExp(
        `^${method} does not handle orthotropic friction. These do: auto, ssn, mssn, imssn, gimssn, kprgp, tfeti`,
      ),
    );
  },
);

test.each([
  [{ coefficient: [0.5, 0.1] }, /friction: A pair of coefficients and a direction go together/],
  [{ coefficient: 0.5, direction: [1, 0, 0] }, /go together/],
  [{ coefficient: [0.5, 0.1, 0.2], direction: [1, 0, 0] }, /friction.coefficient: Give one coefficient, or a pair/],
  [{ coefficient: [0.5, -1], direction: [1, 0, 0] }, /friction.coefficient.*not negative/],
  [{ coefficient: [0.5, 0.1], direction: [0, 0, 1] }, /direction at \(0, 0, 1\): It is zero, or normal/],
  [{ coefficient: [0.5, 0.1], direction: [1, 0] }, /direction: Give 3 components/],
])('%j is refused', async (friction, message) => {
  await expect(solve(haslinger.benchmark({ n: 1, friction: { law: 'coulomb', ...friction } }))).rejects.toThrow(
    message,
  );
});

test('KPRGP takes the products of an independent implementation, in both forms and by both rules', async () => {
  const friction = { ...haslinger.milled(-45), law: 'tresca', bound: 30 };
  const beams = await prepare(haslinger.benchmark({ friction }));
  for (const [circles, boundaryStep, products] of [
    [false, true, 414],
    [false, false, 685],
    [true, true, 1301],
    [true, false, 1858],
  ]) {
    const run = await solve(beams, { method: 'kprgp', circles, boundaryStep, paperTolerance: 1e-6 });
    const { 'conjugate gradient': cg, expansion, proportioning } = run.stepCounts;
    expect(Math.abs(run.products / products - 1)).toBeLessThan(0.05);
    expect(cg + 2 * expansion + proportioning).toBe(run.products);
  }
});

describe('minimizeQuadratic', () => {
  test.each([true, false])('finds a planted solution, with boundaryStep %s', (boundaryStep) => {
    for (let seed = 1; seed <= 20; seed++) {
      const random = seededRandom(seed);
      const C = range(9).map(() => range(9).map(() => random() - 0.5));
      const A = C.map((row, i) => C.map((other, j) => dot(row, other) + 0.1 * Number(i === j)));
      const t = 7 * random();
      const a = 0.1 + random();
      const b = 0.1 + random();
      // One bound and one ellipse are active, with the gradient along their inward normals.
      const x = [2, -3 + b * Math.sin(t), random(), 5 + a * Math.cos(t), 0.1, -0.5, 0.2, random(), 1];
      const gradient = [0.7, -Math.sin(t) / b, 0, -Math.cos(t) / a, 0, 0, 0, 0, 0];
      const result = minimizeQuadratic(
        {
          A: seed % 2 ? A : (y) => A.map((row) => dot(row, y)),
          b: A.map((row, i) => dot(row, x) - gradient[i]),
          bounds: [{ index: 0, lower: 2 }, { index: 5, lower: -1 }, { index: 8 }],
          ellipses: [
            { indices: [3, 1], semiAxes: [a, b], center: [5, -3] },
            { indices: [4, 6], semiAxes: [1, 2] },
          ],
        },
        { boundaryStep, tolerance: 1e-12 },
      );
      expect(result.status).toBe('converged');
      expect(distance(result.x, x)).toBeLessThan(1e-9);
    }
  });

  const A = [
    [2, 1],
    [1, 3],
  ];
  test('says when it has not converged', () => {
    expect(minimizeQuadratic({ A, b: [1, 5] }, { maxIterations: 1 }).status).toBe('not-converged');
    expect(
      minimizeQuadratic({
        A: [
          [1, 0],
          [0, -1],
        ],
        b: [1, 5],
      }).status,
    ).toBe('not-converged');
  });

  test.each([
    [{ b: [1, NaN] }, 'b: Give 2 finite numbers'],
    [
      {
        A: [
          [2, 1],
          [0, 3],
        ],
      },
      'A must be symmetric',
    ],
    [{ bounds: [{ index: 2 }] }, 'bounds[0]: There is no unknown 2'],
    [
      { bounds: [{ index: 1 }], ellipses: [{ indices: [0, 1], semiAxes: [1, 1] }] },
      'ellipses[0]: There is no unknown 1, or another',
    ],
    [{ ellipses: [{ indices: [0, 1], semiAxes: [1, -1] }] }, 'semiAxes: They must not be negative'],
  ])('refuses %j', (fault, message) => {
    expect(() => minimizeQuadratic({ A, b: [1, 1], ...fault })).toThrow(message);
  });
});
