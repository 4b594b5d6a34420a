import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contactResiduals } from '../../src/contact/certificate.js';
import { exitFromEllipse, gauge, projectOntoEllipse, slantOfEllipse } from '../../src/contact/ellipse.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { maxNorm, norm, subtract } from '../../src/linalg/vector.js';

/** Ellipses of any size with axis ratios up to `ratio` either way, and points from just off the rim to far away. */
const forAll = (ratio, check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = seededRandom(seed);
      const spread = (decades) => 10 ** (decades * (2 * random() - 1));
      const a = spread(6);
      const b = a * spread(Math.log10(ratio));
      const major = Math.max(a, b);
      const t = 7 * random();
      const away = 1e-3 * spread(6);
      const point = () => [a * Math.cos(t), b * Math.sin(t)].map((x) => x + major * away * (2 * random() - 1));
      check({ a, b, major, z: point(), other: point(), t });
    }),
    { seed: 5, numRuns: 3000 },
  );

test.each([
  [1, 1, 0.469796250686, 0.034229509399],
  [0.49, 0.03, 0.485254573823, 0.024106429503],
  [0.3, -0.4, 0.261394271436, -0.085246239767],
  [-0.6, 0, -0.5, 0],
  [0, 0.3, 0, 0.1],
  [0.2, 0.05, 0.2, 0.05],
])('(%f, %f) projects to the independent value', (x, y, ...expected) => {
  expect(maxNorm(subtract(projectOntoEllipse(x, y, 0.5, 0.1), expected))).toBeLessThan(1e-12);
});

test('a point on the outward normal of the rim projects to its foot', () => {
  forAll(1e6, ({ a, b, major, t, z }) => {
    const foot = [a * Math.cos(t), b * Math.sin(t)];
    const normal = [Math.cos(t) / a, Math.sin(t) / b];
    const [x, y] = foot.map((value, k) => value + (norm(z) * normal[k]) / norm(normal));
    expect(norm(subtract(projectOntoEllipse(x, y, a, b), foot))).toBeLessThan(1e-14 * (major + norm(z)));
  });
});

test('the projection is feasible, stays put, and brings no two points further apart', () => {
  forAll(1e6, ({ a, b, major, z, other }) => {
    const [p, q] = [z, other].map(([x, y]) => projectOntoEllipse(x, y, a, b));
    expect(gauge(...p, a, b)).toBeLessThan(1 + 1e-15);
    expect(norm(subtract(projectOntoEllipse(...p, a, b), p))).toBeLessThan(1e-14 * major);
    expect(norm(subtract(p, q))).toBeLessThan(norm(subtract(z, other)) + 1e-14 * major);
  });
});

test("the certificate's own projection, by a Lagrange multiplier, agrees", () => {
  forAll(1e6, ({ a, b, major, z }) => {
    const friction = { bound: [1], coefficient: [0], axes: [a, b] };
    const p = projectOntoEllipse(...z, a, b);
    const residuals = (force, slip) =>
      contactResiduals({ dimension: 3, friction }, [0, ...force], [0, ...slip], { force: 1, length: 1 });
    expect(residuals(p, subtract(z, p)).slipDirection).toBeLessThan(1e-13 * (major + norm(z)));
    expect(Math.abs(residuals(z, [0, 0]).frictionBound - norm(subtract(z, p)))).toBeLessThan(1e-13 * (major + norm(z)));
  });
});

test('the slanting function is the derivative', () => {
  forAll(100, ({ a, b, z: [x, y], t }) => {
    const h = 1e-6 * Math.min(a, b);
    if (Math.abs(gauge(x, y, a, b) - 1) < 1e-3) return;
    const p = Math.cos(3 * t);
    const q = Math.sin(3 * t);
    const [ahead, behind] = [h, -h].map((s) => projectOntoEllipse(x + s * p, y + s * q, a, b));
    const [xx, xy, yy] = slantOfEllipse(x, y, a, b);
    const quotient = subtract(ahead, behind).map((value) => value / (2 * h));
    expect(maxNorm(subtract(quotient, [xx * p + xy * q, xy * p + yy * q]))).toBeLessThan(1e-5);
  });
});

test('the longest step from inside ends on the rim', () => {
  forAll(1e6, ({ a, b, t, z }) => {
    const x = [0.7 * a * Math.cos(t), 0.7 * b * Math.sin(t)];
    const length = exitFromEllipse(x, z, a, b);
    expect(gauge(x[0] + length * z[0], x[1] + length * z[1], a, b)).toBeCloseTo(1, 12);
  });
});

test('an ellipse may be a segment or a point', () => {
  expect(projectOntoEllipse(3, 4, 2, 0)).toEqual([2, 0]);
  expect(projectOntoEllipse(3, 0.5, 0, 1)).toEqual([0, 0.5]);
  expect(projectOntoEllipse(3, 4, 0, 0)).toEqual([0, 0]);
  expect(slantOfEllipse(1, 4, 2, 0)).toEqual([1, 0, 0]);
  expect(slantOfEllipse(3, 4, 2, 0)).toEqual([0, 0, 0]);
  expect(exitFromEllipse([1, 0], [-1, 0], 2, 0)).toBe(3);
  expect(exitFromEllipse([1, 0], [-1, 1], 2, 0)).toBe(0);
});
