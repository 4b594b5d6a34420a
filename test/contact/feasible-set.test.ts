import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FeasibleSet } from '../../src/contact/feasible-set.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { add, dot, maxNorm, scale, subtract } from '../../src/linalg/vector.js';

describe.each([2, 3])('in %iD', (d) => {
  const set = new FeasibleSet(d, Float64Array.of(0.5, 1, 0.1, 0));
  const forAllPairs = (check) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed);
        check(...[0, 1].map(() => new Float64Array(4 * d).map(() => 2 * random() - 1)));
      }),
      { seed: 3 },
    );
  const distanceFromSet = (x) => maxNorm(subtract(x, set.project(x)));

  test('the projection is the nearest feasible point', () => {
    forAllPairs((z, other) => {
      const nearest = set.project(z);
      expect(distanceFromSet(nearest)).toBeLessThan(1e-15);
      expect(dot(subtract(z, nearest), subtract(set.project(other), nearest))).toBeLessThan(1e-14);
    });
  });

  test('the slanting function is the derivative of the projection', () => {
    forAllPairs((z, direction) => {
      const quotient = scale(1e8, subtract(set.project(add(z, 1e-8, direction)), set.project(z)));
      expect(maxNorm(subtract(quotient, set.slantAt(z)(direction)))).toBeLessThan(1e-5);
    });
  });

  test('the longest step ends on the boundary', () => {
    forAllPairs((z, direction) => {
      const inside = scale(0.5, set.project(z.map(Math.abs)));
      const p = direction.fill(0, 3 * d + 1);
      const t = set.longestStep(inside, p);
      expect(distanceFromSet(add(inside, t, p))).toBeLessThan(1e-14);
      expect(distanceFromSet(add(inside, 1.001 * t, p))).toBeGreaterThan(1e-10);
    });
  });
});
