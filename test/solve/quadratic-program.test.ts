// Constraints that are far away, or huge, cost the answer no digits.
import { expect, test } from 'vitest';
import { minimizeQuadratic } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { dot, range } from '../../src/linalg/vector.js';

const A = [
  [2, 1],
  [1, 3],
];
const b = [1, 2];
const IDENTITY = range(3).map((i) => range(3).map((j) => Number(i === j)));
const ellipse = (semiAxes, center) => ({ ellipses: [{ indices: [0, 1], semiAxes, center }] });

function expectSolution({ status, x }, expected, digits = 12) {
  expect(status).toBe('converged');
  expected.forEach((value, i) => expect((x[i] - value) / Math.max(1, Math.abs(value))).toBeCloseTo(0, digits));
}

test.each([
  ...[-1e9, -1e20, -1e300, -Infinity].map((lower) => ({ bounds: [{ index: 0, lower }] })),
  ellipse([1e12, 1e12]),
  ellipse([1e200, 1e200]),
  ellipse([2e15, 3e15], [1e15, -1e15]),
  ellipse([1e12, 1e12], [1e12, 0]),
])('the inactive constraint %j changes nothing', (constraint) => {
  expectSolution(minimizeQuadratic({ A, b, ...constraint }), [0.2, 0.6]);
});

test.each([
  ['a circle of radius 1e12 that ends at x₀ = 1', ellipse([1e12, 1e12], [1e12 + 1, 0]), [1, 1 / 3]],
  ['a needle', ellipse([1e12, 0.5]), [0.25, 0.5]],
  ['a long segment', ellipse([1e12, 0], [5e11, 1]), [0, 1]],
  ['a far bound', { bounds: [{ index: 0, lower: 1e9 }] }, [1e9, (2 - 1e9) / 3]],
])('%s is met', (_, constraint, expected) => {
  expectSolution(minimizeQuadratic({ A, b, ...constraint }, { tolerance: 1e-12 }), expected, 11);
});

test.each([
  [{ bounds: [{ index: 0, lower: 1e15 }] }, [1e15, 2, 3]],
  [ellipse([1, 1], [1e9, 0]), [1e9 - 1, 2e-9, 3]],
  [{ b: [-1e15, 2, 3], bounds: [{ index: 0 }] }, [0, 2, 3]],
])('a large force on the constraint %j hides no error in the other unknowns', (constraint, expected) => {
  expectSolution(minimizeQuadratic({ A: IDENTITY, b: [1, 2, 3], ...constraint }), expected, 7);
});

test('a far start leaves no trace', () => {
  expectSolution(minimizeQuadratic({ A, b }, { start: [1e15, -1e14] }), [0.2, 0.6], 8);
});

test('a singular matrix is not taken for rounding', () => {
  const singular = range(2).map(() => [0.1, 0.1]);
  expect(minimizeQuadratic({ A: singular, b }).status).toBe('not-converged');
});

test.each([NaN, Infinity, '1'])('the lower bound %s is refused', (lower) => {
  expect(() => minimizeQuadratic({ A, b, bounds: [{ index: 0, lower }] })).toThrow('bounds[0]: lower: Give a number');
});

test.each([1, 1e3, 1e6])('planted solutions are found on rims of size %d, among far bounds', (size) => {
  for (let seed = 1; seed <= 100; seed++) {
    const random = seededRandom(7919 * seed);
    const C = range(6).map(() => range(6).map(() => random() - 0.5));
    const matrix = C.map((row, i) => C.map((other, j) => dot(row, other) + 0.1 * Number(i === j)));
    const x = range(6).map(() => 2 * random() - 1);
    const angle = 7 * random();
    const outwards = [Math.cos(angle), Math.sin(angle)];
    const semiAxes = range(2).map(() => size * (0.1 + random()));
    const center = range(2).map((k) => x[k] - semiAxes[k] * outwards[k]);
    const gradient = [...range(2).map((k) => (-size * outwards[k]) / semiAxes[k]), 0.7, 0, 0, 0];
    const program = {
      A: matrix,
      b: matrix.map((row, i) => dot(row, x) - gradient[i]),
      bounds: [
        { index: 2, lower: x[2] },
        { index: 3, lower: -1e12 },
      ],
      ...ellipse(semiAxes, center),
    };
    expectSolution(minimizeQuadratic(program, { tolerance: 1e-12 }), x, 8);
  }
});
