import fc from 'fast-check';
import { inv, multiply, transpose } from 'mathjs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Arena } from '../../src/kernels/arena.js';
import { chooseKernels, kernelVariant } from '../../src/kernels/kernels.js';
import { conjugateGradientsInPlace } from '../../src/linalg/conjugate-gradients.js';
import { largestEigenvalue, seededRandom } from '../../src/linalg/eigenvalue.js';
import { SingularMatrixError } from '../../src/linalg/front.js';
import { solveDense } from '../../src/linalg/dense-lu.js';
import { SymmetricMatrix } from '../../src/linalg/dense-symmetric.js';
import { dot, range, relativeDistance, scale } from '../../src/linalg/vector.js';
import { finish } from '../../src/runtime/task.js';

const random = seededRandom(7);
const vector = (n) => new Float64Array(n).map(() => random() - 0.5);
const matrix = (m, n) => range(m).map(() => [...vector(n)]);
const times = (a, x) => Float64Array.from(a, (row) => dot(row, x));
const definite = (n) => {
  const a = matrix(n, n);
  return a.map((row, i) => row.map((value, j) => value + a[j][i] + (i === j ? 3 * Math.sqrt(n) : 0)));
};
const symmetric = (a) => SymmetricMatrix.from(a.length, (i, j) => a[i][j]);
// Every remainder of a tile, and more than one block of columns.
const sizes = [1, 2, 3, 4, 5, 18, 63, 301, 530];

describe.each(['simd', 'simd+fma'])('kernels with %s', (variant) => {
  beforeAll(() => void chooseKernels(variant));
  afterAll(() => void chooseKernels());

  test('are the ones that run', () => expect(kernelVariant()).toBe(variant));

  test.each(sizes)('multiply and solve a symmetric matrix of size %i', (n) => {
    const a = definite(n);
    const x = vector(n);
    expect(relativeDistance(times(a, x), symmetric(a).apply(x))).toBeLessThan(1e-14);
    expect(relativeDistance(x, symmetric(a).solveAndRelease(times(a, x)))).toBeLessThan(1e-13);
  });

  test.each(sizes)('solve an unsymmetric matrix of size %i, with a zero diagonal', (n) => {
    const a = matrix(n, n).map((row, i) => (n > 1 ? row.with(i, 0) : row));
    const rhs = vector(n);
    const x = solveDense((i, j) => a[i][j], rhs);
    expect(relativeDistance(rhs, times(a, x))).toBeLessThan(1e-10);
  });

  test('form B S⁻¹ Bᵀ as mathjs does', () => {
    const property = fc.property(fc.integer({ min: 1, max: 23 }), fc.integer({ min: 1, max: 23 }), (m, n) => {
      const s = definite(n);
      const b = matrix(m, n);
      const product = new SymmetricMatrix(m);
      finish(
        product.addInverseProduct(symmetric(s), (set) => b.forEach((row, i) => row.forEach((v, j) => set(i, j, v)))),
      );
      const expected = multiply(multiply(b, inv(s)), transpose(b));
      const entry = product.reader();
      const ours = expected.map((row, i) => row.map((_, j) => entry(i, j)));
      expect(relativeDistance(expected.flat(), ours.flat())).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test('report singular matrices', () => {
    expect(() => SymmetricMatrix.from(6, () => 1).solveAndRelease(vector(6))).toThrow(SingularMatrixError);
    expect(() => solveDense((_, j) => j, vector(6))).toThrow(SingularMatrixError);
  });
});

const laplacian = (n) => SymmetricMatrix.from(n, (i, j) => [2, -1][i - j] ?? 0);

test('the largest eigenvalue of the second difference is 2 + 2 cos(π / (n + 1))', () => {
  expect(largestEigenvalue(laplacian(12))).toBeCloseTo(2 + 2 * Math.cos(Math.PI / 13), 6);
});

test('conjugate gradients end within n steps, and leave the other entries alone', () => {
  const A = laplacian(20);
  const x = new Float64Array(20);
  const gradient = scale(-1, new Float64Array(20).fill(1));
  const steps = conjugateGradientsInPlace(A, x, gradient, { tolerance: 1e-12, free: new Uint8Array(20).fill(1, 0, 9) });
  expect(steps).toBeLessThanOrEqual(9);
  const parabola = range(20).map((i) => (i < 9 ? ((i + 1) * (9 - i)) / 2 : 0));
  expect(relativeDistance(parabola, x)).toBeLessThan(1e-12);
});

test('an arena refuses more than one memory holds, and use after release', () => {
  expect(() => new Arena({ a: 5 * 2 ** 30 })).toThrow('needs 5 GiB');
  const A = laplacian(3);
  A.release();
  expect(() => A.apply(vector(3))).toThrow('released');
});
