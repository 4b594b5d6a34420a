import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isotropic } from '../../src/elasticity/material.js';
import { assembleStiffness } from '../../src/elasticity/stiffness.js';
import { threadsFor } from '../../src/kernels/thread-team.js';
import { analyze } from '../../src/linalg/symbolic-cholesky.js';
import { factorize } from '../../src/linalg/cholesky.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { SingularMatrixError } from '../../src/linalg/front.js';
import { decouple, fromBlocks, multiply, multiplyTransposed } from '../../src/linalg/sparse.js';
import { block, concatenate, range, relativeDistance, scale } from '../../src/linalg/vector.js';
import { facesOf, nodesOf } from '../../src/mesh/mesh.js';
import { nodeGraph } from '../../src/mesh/topology.js';
import '../../src/node/platform.js';
import { finish } from '../../src/runtime/task.js';
import { distortedBox, ELEMENTS } from '../meshes.js';

const random = seededRandom(3);
const vector = (n) => new Float64Array(n).map(() => random() - 0.5);

function clampedStiffness(mesh) {
  const fixed = new Uint8Array(mesh.coordinates.length);
  for (const node of nodesOf(facesOf(mesh, ['xmin']))) {
    fixed.fill(1, mesh.dimension * node, mesh.dimension * (node + 1));
  }
  return decouple(finish(assembleStiffness(mesh, isotropic(200, 0.3))), fixed);
}

test.each(ELEMENTS)('solves many right-hand sides on distorted %s, twice with one analysis', (element) => {
  const mesh = distortedBox(element, ['tri3', 'quad4'].includes(element) ? 50 : 11);
  const K = clampedStiffness(mesh);
  const analysis = analyze(K, mesh.coordinates);
  for (const matrix of [K, { ...K, values: scale(3, K.values) }]) {
    const factor = finish(factorize(matrix, analysis));
    const truths = range(19).map(() => vector(mesh.coordinates.length));
    const solutions = factor.solve(truths.map((x) => multiply(matrix, x)));
    truths.forEach((x, s) => expect(relativeDistance(x, solutions[s])).toBeLessThan(1e-10));
    factor.release();
  }
});

test.each(ELEMENTS)('the Schur complement on %s maps displacements of the chosen nodes to their forces', (element) => {
  const mesh = distortedBox(element, 9);
  const K = clampedStiffness(mesh);
  const d = mesh.dimension;
  const chosen = nodesOf(facesOf(mesh, ['xmax'])).toReversed();
  const factor = finish(factorize(K, analyze(K, mesh.coordinates, chosen)));
  const load = new Float64Array(mesh.coordinates.length);
  for (const node of chosen) load.set(vector(d), d * node);
  const restrict = (x) => concatenate(chosen.map((node) => block(x, d, node)));
  expect(relativeDistance(restrict(load), factor.schur.apply(restrict(factor.solve([load])[0])))).toBeLessThan(1e-11);
});

test('factors any graph, whatever its coordinates: in pieces, on a line, or all at one point', () => {
  const sizes = fc.record({ n: fc.integer({ min: 1, max: 150 }), edges: fc.nat(400), spread: fc.nat(2) });
  const property = fc.property(sizes, ({ n, edges, spread }) => {
    const rows = range(n).map((i) => new Map([[i, [edges + 1]]]));
    for (let e = 0; e < edges; e++) {
      const i = Math.floor(n * random());
      const j = Math.floor(n * random());
      const value = random();
      if (i !== j) {
        for (const [p, q] of [
          [i, j],
          [j, i],
        ]) {
          rows[p].set(q, [value]);
        }
      }
    }
    const matrix = fromBlocks(rows, n, 1);
    const x = vector(n);
    const coordinates = vector(2 * n).map((value, i) => (i % 2 < spread ? value : 0));
    const [solution] = finish(factorize(matrix, analyze(matrix, coordinates))).solve([multiplyTransposed(matrix, x)]);
    expect(relativeDistance(x, solution)).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('the work on a distorted square grows as n^1.5, as nested dissection promises', () => {
  const flops = [64, 128].map((cells) => {
    const mesh = distortedBox('tri3', cells);
    return analyze({ ...nodeGraph(mesh), blockSize: 2, blockColumns: (cells + 1) ** 2 }, mesh.coordinates).flops;
  });
  expect(Math.log(flops[1] / flops[0]) / Math.log(4)).toBeLessThan(1.7);
});

test('refuses an indefinite matrix', () => {
  const mesh = distortedBox('quad4', 4);
  const K = clampedStiffness(mesh);
  const negative = { ...K, values: scale(-1, K.values) };
  expect(() => finish(factorize(negative, analyze(K, mesh.coordinates)))).toThrow(SingularMatrixError);
});

test('a factorisation that is large enough for two threads gives the bits that one gives', () => {
  const mesh = distortedBox('hex8', 22);
  const K = clampedStiffness(mesh);
  const analysis = analyze(K, mesh.coordinates);
  expect(threadsFor(analysis.flops, 2)).toBe(2);
  const truth = vector(mesh.coordinates.length);
  const [one, two] = [1, 2].map((threads) => finish(factorize(K, analysis, threads)).solve([multiply(K, truth)])[0]);
  expect(relativeDistance(one, truth)).toBeLessThan(1e-10);
  expect(relativeDistance(one, two)).toBe(0);
});
