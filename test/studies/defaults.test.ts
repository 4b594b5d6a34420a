// The defaults against the best of a sweep, on a small mesh of each paper's benchmark.
import { expect, test } from 'vitest';
import { logRange, solve, sweep } from '../../src/index.js';
import { gfrerer, haslinger, hueber, kucera, motyckova } from '../../src/node/papers.js';

const rho = { rhoFactor: logRange(1, 64, 13) };
const weights = { cN: logRange(0.1, 1000, 5), cTau: logRange(0.1, 1000, 5) };
const contests = [
  [motyckova.benchmark({ m: 90 }), ['active-set-tresca', 'snm', 'mprgp'], rho],
  [kucera.benchmark({ k: 11 }), ['ssn', 'mssn', 'imssn', 'gimssn'], rho],
  [gfrerer.benchmark({ level: 4 }), ['semismooth-star'], rho],
  [hueber.cube.benchmark({ level: 2, law: 'coulomb' }), ['pdas', 'full-newton', 'proximal-newton'], weights],
  [haslinger.benchmark({ n: 4 }), ['kprgp'], rho],
];

const cost = (run) => run.products || run.iterations;
const converged = (run) => run.status === 'converged';

/**
 * Where MSSN begins to cycle, at ρ σ_max from 13 to 17, rounding decides whether a run ends. Such a value cannot be tuned
 * to, and is told by a failure within 5 % of it.
 */
async function convergesByChance(model, { rhoFactor }, options) {
  if (options.method !== 'mssn') return false;
  const nearby = [0.95, 0.98, 1.02, 1.05].map((share) => share * rhoFactor);
  return !(await sweep(model, { rhoFactor: nearby }, options)).objects().every(converged);
}

test.each(contests.flatMap(([model, methods, grid]) => methods.map((method) => [method, model, grid])))(
  'with its defaults, %s costs at most twice the best',
  async (method, model, grid) => {
    const own = await solve(model, { method });
    const options = { method, maxIterations: 2 * own.iterations, workers: 1 };
    const runs = (await sweep(model, grid, options)).objects().filter(converged);
    runs.sort((a, b) => cost(a) - cost(b));
    while (await convergesByChance(model, runs[0], options)) runs.shift();
    expect(own.status).toBe('converged');
    expect(cost(own)).toBeLessThanOrEqual(2 * cost(runs[0]));
  },
);
