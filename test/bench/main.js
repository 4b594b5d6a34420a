// Analysis plus factorisation beside CHOLMOD, on one thread, as ratios measured in this run.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

const RACES = [
  { grid: '451x151x1', target: 1.0, rounds: 5 },
  { grid: '33x33x33', target: 1.8, rounds: 2 },
];

const here = import.meta.dirname;
const peer = join(here, '../../out/bench/cholmod_time');
const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
// OpenBLAS must be left to find the best kernels for this processor.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

function measure(command, ...args) {
  const result = JSON.parse(execFileSync(command, args, { env, encoding: 'utf8' }));
  if (!(result.residual < 1e-6)) throw new Error(`${command} left a residual of ${result.residual}.`);
  return { ...result, seconds: result.analyse + result.factor };
}

const fastest = (results) => results.reduce((best, result) => (result.seconds < best.seconds ? result : best));

function race({ grid, target, rounds }) {
  const [ourRuns, peerRuns] = [[], []];
  for (let round = 0; round < rounds; round++) {
    console.error(`${grid}: round ${round + 1} of ${rounds}`);
    ourRuns.push(measure(process.execPath, join(here, 'factor.js'), grid));
    // Only the faster ordering runs again.
    for (const ordering of round ? [fastest(peerRuns).ordering] : ['amd', 'metis']) {
      peerRuns.push(measure(peer, grid, ordering));
    }
  }
  const [ours, cholmod] = [fastest(ourRuns), fastest(peerRuns)];
  if (ours.n !== cholmod.n) throw new Error(`The matrices differ: ${ours.n} and ${cholmod.n} unknowns.`);
  return { grid, ours, cholmod, ratio: ours.seconds / cholmod.seconds, target };
}

try {
  mkdirSync(join(peer, '..'), { recursive: true });
  execFileSync('gcc', ['-O2', join(here, 'cholmod_time.c'), '-o', peer, '-lcholmod', '-lm'], { stdio: 'pipe' });
} catch {
  console.error(
    'The CHOLMOD driver did not compile. On Debian: apt-get install gcc libopenblas-dev libsuitesparse-dev',
  );
  process.exit(1);
}

const results = RACES.map(race);
const summary = ({ seconds, peakMiB, ordering }) => `${seconds.toFixed(2)} s, ${peakMiB} MiB (${ordering})`;
if (process.argv.includes('--json')) console.log(JSON.stringify(results));
else {
  const rows = results.map(({ grid, ours, cholmod, ratio, target }) => [
    `${grid} nodes`,
    { ours: summary(ours), CHOLMOD: summary(cholmod), 'time ratio': Number(ratio.toFixed(2)), target },
  ]);
  console.table(Object.fromEntries(rows));
}
