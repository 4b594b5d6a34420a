// Runs one contender in a process of its own, and reads the line of JSON that it prints.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../dist/node/programs.js';

export const here = (...names) => join(import.meta.dirname, ...names);
export const scratch = here('../../out/bench');
mkdirSync(scratch, { recursive: true });

const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
// OpenBLAS must be left to find the best kernels for this processor.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

/** Node compiles and collects garbage on further threads, which must not get a core of their own. */
const ONE_CORE = findProgram(['taskset']) ? ['taskset', '--cpu-list', '0'] : [];

export function output(command, { allCores = false } = {}) {
  const launcher = allCores ? [] : ONE_CORE;
  const [program, ...parameters] = launcher.concat(command.map(String));
  return execFileSync(program, parameters, { env, cwd: scratch, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
}

export const measure = (command, options) => JSON.parse(output(command, options).trim().split('\n').at(-1));

/** One of the jobs in ours.js. */
export const ours = (job, input = {}, options = {}) =>
  measure([process.execPath, here('ours.js'), job, JSON.stringify(input)], options);

export const fastest = (results) => results.reduce((best, result) => (result.seconds < best.seconds ? result : best));

/** The best time of each contender, over rounds in which they take turns. */
export function inTurn(rounds, ...contenders) {
  const runs = Array.from({ length: rounds }, () => contenders.map((contender) => contender()));
  return contenders.map((_, k) => fastest(runs.map((round) => round[k])));
}

export class MissingPeer extends Error {}

/** Runs `probe`, whose failure means that these Debian packages are missing. */
export function needs(packages, probe) {
  try {
    return probe();
  } catch (cause) {
    throw new MissingPeer(`apt-get install ${packages}`, { cause });
  }
}

export function requireAgreement(mine, theirs, tolerance) {
  for (const key of ['normalForce', 'tangentialForce']) {
    if (Math.abs(mine[key] / theirs[key] - 1) <= tolerance) continue;
    throw new Error(`The answers differ: our ${key} is ${mine[key]}, and the peer's is ${theirs[key]}.`);
  }
}
