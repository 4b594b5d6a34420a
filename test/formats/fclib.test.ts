import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeHdf5 } from '../../src/formats/fclib/hdf5.js';
import { readFclib } from '../../src/formats/fclib/read.js';
import { reduced } from '../../src/formulations/fclib/reduce.js';
import { fclibResidual } from '../../src/formulations/fclib/problem.js';
import { InputError, prepare, solve } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { norm, relativeDistance } from '../../src/linalg/vector.js';
import { solveFclib, toFclib } from '../../src/node/io.js';
import { finish } from '../../src/runtime/task.js';
import { changed, referenceCase } from '../models.js';
import { damaged, outsideFiles } from '../outside.js';

const ints = (...values) => Int32Array.from(values);
const reals = (...values) => Float64Array.from(values);
const matrix = (m, n, nz, p, i, x) => ({
  m: ints(m),
  n: ints(n),
  nz: ints(nz),
  nzmax: ints(x.length),
  p: ints(...p),
  i: ints(...i),
  x: reals(...x),
});

// One sliding contact with W = [2 1; 0 1]. Then r_t = −r_n / 2 and 2 r_n + r_t = 3, so that r = (2, −1).
const local = (W) => ({ fclib_local: { spacedim: ints(2), W, vectors: { q: reals(-3, 5), mu: reals(0.5) } } });
const columns = local(matrix(2, 2, -1, [0, 1, 3], [0, 0, 1], [2, 1, 1]));
// M = diag(2, 4, 1), and H picks the first two velocities: u = (r_n / 2 − 1, r_t / 4 + 2).
const global = {
  fclib_global: {
    spacedim: ints(2),
    M: matrix(3, 3, 3, [0, 1, 2], [0, 1, 2], [2, 4, 1]),
    H: matrix(3, 2, 2, [0, 1], [0, 1], [1, 1]),
    vectors: { f: reals(-2, 8, 1), w: reals(0, 0), mu: reals(0.5) },
  },
};
const read = async (tree) => readFclib(await writeHdf5(tree));

describe.each(['auto', 'gauss-seidel'])('%s', (method) => {
  test.each([
    ['compressed columns', columns],
    ['compressed rows', local(matrix(2, 2, -2, [0, 2, 3], [0, 1, 1], [2, 1, 1]))],
    [
      'triplets, with their rows in i and one entry in two parts',
      local(matrix(2, 2, 4, [0, 1, 1, 0], [0, 0, 1, 0], [1, 1, 1, 1])),
    ],
    ['a global problem', global],
  ])('solves %s as by hand', async (_, tree) => {
    const { status, reactions } = await solveFclib(await read(tree), { method });
    expect([status, ...reactions]).toEqual(['converged', expect.closeTo(2, 6), expect.closeTo(-1, 6)]);
  });
});

test.each([
  ['fclib_local.V', columns.fclib_local.W, /V: Equality constraints are not supported/],
  ['fclib_local.spacedim', ints(5), /rolling friction/],
  ['fclib_local.W.m', ints(2e9), /W: It is 2000000000 × 2/],
  ['fclib_local.W.i', ints(0, 0, 7), /W: An index lies outside/],
  ['fclib_local.W.p', ints(0, 2e9, 3), /W\/p: Give 3 rising starts/],
  ['fclib_local.vectors.q', reals(NaN, 1), /q\[0\]: This is not a finite number/],
  ['fclib_local.vectors.mu', reals(-1), /mu\[0\]: It must not be negative/],
])('a bad %s is refused with its place', async (path, value, message) => {
  await expect(read(changed(columns, path, value))).rejects.toThrow(message);
});

test('a problem with no solution is not called solved', async () => {
  const { status, reactions, warnings } = await solveFclib(await read(local(matrix(2, 2, 1, [1], [1], [1]))));
  expect([status, reactions.every(Number.isFinite), warnings.length]).toEqual(['not-converged', true, 2]);
});

test('a residual that SI units keep from the tolerance is blamed on them', async () => {
  const path = new URL('../released/version-1/problem.hdf5', import.meta.url);
  const { status, warnings } = await solveFclib(await readFclib(readFileSync(path)), { tolerance: 1e-10 });
  expect([status, warnings.at(-1)]).toEqual(['not-converged', expect.stringMatching(/limit of rounding.*units/)]);
});

test('a file is read, or refused as bad input, however it is damaged', async () => {
  const bytes = Buffer.from(await writeHdf5(global));
  const random = seededRandom(3);
  const errors = [];
  for (let k = 0; k < 400; k++) await readFclib(damaged(bytes, random)).catch((error) => errors.push(error));
  expect(errors.filter((error) => !(error instanceof InputError))).toEqual([]);
  expect(errors.length).toBeGreaterThan(100);
  expect((await readFclib(bytes)).f).toEqual(reals(-2, 8, 1));
});

describe('our own problems', () => {
  const floating = changed(referenceCase('mortar-2d-coulomb').problem, 'bodies.0.supports', []);
  floating.bodies[0].loads = [{ on: 'ymax', traction: [0.01, -1] }];

  test.each([
    ['2D', referenceCase('mortar-2d-coulomb').problem],
    ['3D', referenceCase('hueber-coulomb-level2').problem],
    ['a floating body', floating],
  ])('in %s keep their solution through a file', async (_, model) => {
    const prepared = await prepare(model);
    const solution = await solve(prepared, { tolerance: 1e-11 });
    const { reactions } = await solveFclib(await readFclib(await toFclib(prepared, solution)), { tolerance: 1e-11 });
    expect(relativeDistance(solution.lambda, reactions)).toBeLessThan(1e-7);
  });

  test("with Tresca's law are refused", async () => {
    const prepared = await prepare(
      changed(referenceCase('mortar-2d-coulomb').problem, 'contacts.0.friction', { law: 'tresca', bound: 1 }),
    );
    await expect(toFclib(prepared, await solve(prepared))).rejects.toThrow('not Tresca friction');
  });
});

test.each(outsideFiles('fclib'))('$file is solved to 1e-8, unless it rolls', async ({ file, path, expected }) => {
  const reading = readFclib(readFileSync(path));
  if (expected.group.includes('rolling')) return expect(reading).rejects.toThrow('Rolling friction is not supported.');
  const problem = await reading;
  const asLocal = problem.kind === 'local' ? problem : finish(reduced(problem));
  // The manifest took this file's M, which is ill conditioned and not quite symmetric, with its rows in p. NumPy has this for rows in i.
  const { normQ, residualOfZero } = file === 'CubeH8.hdf5' ? { normQ: 3.0281285e-4 } : expected.reduced;
  expect(norm(asLocal.q) / normQ).toBeCloseTo(1, 6);
  if (residualOfZero) expect(fclibResidual(asLocal, new Float64Array(asLocal.q.length))).toBeCloseTo(residualOfZero, 2);
  const { status, reactions } = await solveFclib(problem);
  expect(status).toBe('converged');
  expect(fclibResidual(asLocal, reactions)).toBeLessThanOrEqual(1e-8);
});
