import { expect, test } from 'vitest';
import { contactMap } from '../../src/figures/index.js';
import { solve } from '../../src/index.js';
import { benchmark } from '../../src/papers/hueber-cube.js';

const solution = await solve(benchmark({ level: 2 }));

test('a cutout has the nodes within it, and one without room for a map is refused', () => {
  const { data } = contactMap(solution, 'state', { cutout: { min: [0.5, 0], max: [1, 0.3] } });
  const nodes = data.flatMap(({ x, y }) => x.map((value, k) => `${value} ${y[k]}`));
  expect(nodes.sort()).toEqual(['0.5 0', '0.5 0.25', '0.75 0', '0.75 0.25', '1 0', '1 0.25']);
  for (const cutout of [{ min: [0, 0], max: [0.1, 1] }, [0, 1], null]) {
    expect(() => contactMap(solution, 'pressure', { cutout })).toThrow(/^cutout: Give/);
  }
});
