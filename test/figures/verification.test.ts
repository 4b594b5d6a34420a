import { readFileSync } from 'node:fs';
import { from } from 'arquero';
import { expect, test } from 'vitest';
import { againstTheory, errorRates, meshes } from '../../src/figures/index.js';
import { prepare } from '../../src/index.js';

const named = (figure, name) => figure.data.find((trace) => trace.name === name);
const material = { young: 1, poisson: 0 };

/** Two unit cells in a row, of which the second is a region. */
function bar(element, dimension = 2) {
  const vector = (first, rest) => [first, ...Array(dimension - 1).fill(rest)];
  const mesh = { box: { min: vector(0, 0), max: vector(2, 1), cells: vector(2, 1), element } };
  const supports = [{ on: 'xmin', displacement: vector(0, 0) }];
  const bodies = [{ name: '<bar>', mesh, material, supports, regions: [{ where: 'x > 1', material }] }];
  return prepare({ plane: dimension === 2 ? 'stress' : undefined, bodies });
}

test('a closed form is drawn between the nodes too, and under their markers', () => {
  const table = from([0, 1].map((x) => ({ x, ours: x })));
  const [theory, ours] = againstTheory(table, { x: 'x', y: 'ours', theory: { square: (x) => x * x } }).data;
  expect(theory.y[theory.x.indexOf(0.5)]).toBe(0.25);
  expect(ours).toMatchObject({ mode: 'markers', x: [0, 1], y: [0, 1] });
  expect(() => againstTheory(table, { x: 'x', y: 'ours', theory: { square: 1 } })).toThrow(/Give functions by name/);
});

test('each reference line has its slope, and lies just below the curve of that order', () => {
  const table = from([1, 2, 4].map((n) => ({ n, first: 8 / n, second: 1 / n ** 2 })));
  const figure = errorRates(table, { x: 'n', y: ['first', 'second'], slopes: [-1, -2] });
  expect(named(figure, 'slope −1')).toMatchObject({ x: [1, 4], y: [4, 1] });
  expect(named(figure, 'slope −2')).toMatchObject({ x: [1, 4], y: [0.5, 0.03125] });
  const exact = from([1, 2].map((n) => ({ n, error: 0 })));
  expect(() => errorRates(exact, { x: 'n', y: 'error', slopes: [-1] })).toThrow(/above 0/);
});

test.each(['quad8', 'quad9'])('a %s is drawn round its edges, through its mid nodes', async (element) => {
  const { x, y } = named(meshes(await bar(element)), '&lt;bar&gt;, region 1');
  expect(x).toEqual([1, 1.5, 2, 2, 2, 1.5, 1, 1, 1, null]);
  expect(y).toEqual([0, 0, 0, 0.5, 1, 1, 1, 0.5, 0, null]);
});

test('a solid shows the faces of each region', async () => {
  const [surface, edges] = meshes(await bar('hex8', 3)).data;
  expect(surface.i).toHaveLength(12);
  expect(edges.x.filter((x) => x === null)).toHaveLength(6);
});

test('a window leaves out the cells beyond it, and a faulty one is refused', async () => {
  const prepared = await bar('quad4');
  expect(meshes(prepared, { min: [0, 0], max: [0.5, 1] }).data.map(({ name }) => name)).toEqual(['&lt;bar&gt;']);
  expect(() => meshes(prepared, { min: [0, 0] })).toThrow(/both min and max/);
  expect(() => meshes(prepared, { min: [5, 5], max: [6, 6] })).toThrow(/No cell/);
});

test('the notebook prints the geometry that its mesh is made of', () => {
  const { cells } = JSON.parse(readFileSync('notebooks/07-your-own-model.ipynb', 'utf8'));
  const text = cells.flatMap(({ source }) => source).join('');
  expect(text).toContain(readFileSync('data/examples/bushed-lug.geo', 'utf8'));
});
