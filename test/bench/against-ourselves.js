// How our own costs change with the threads and the size.
import { blocksMesh } from './against-peers.js';
import { inTurn, ours } from './measure.js';

const onTwoThreads = (name, job, input) => ({
  name: `${name}, two threads`,
  against: 'one thread',
  target: 1 / 1.5,
  id: `threads-${job}`,
  run() {
    const [two, one] = inTurn(
      2,
      ...[2, 1].map((threads) => () => ours(job, { ...input, threads }, { allCores: true })),
    );
    if (two.residual !== one.residual || two.normalForce !== one.normalForce) {
      throw new Error('The threads changed the answer.');
    }
    return { ours: two, other: one, ratio: two.seconds / one.seconds };
  },
});

let cubes;
const cubeGrowth = (what, key, target) => ({
  name: `Coulomb cube, 70³ cells: ${what}`,
  against: '32³ cells',
  target,
  id: `growth-${what}`,
  run() {
    cubes ??= inTurn(2, ...[70, 32].map((cells) => () => ours('cube', { cells })));
    const [large, small] = cubes;
    return { ours: large, other: small, ratio: large[key] / small[key] };
  },
});

/** The time for each item, at about eight times the size. */
const linearity = (name, job, inputs) => ({
  name,
  against: 'an eighth the size',
  target: 1.4,
  id: `growth-${job}`,
  run() {
    const [large, small] = inTurn(2, ...inputs().map((input) => () => ours(job, input)));
    return { ours: large, other: small, ratio: large.seconds / large.size / (small.seconds / small.size) };
  },
});

const historyAgainstStatic = {
  name: 'Shear cycle, 16³ cells, 100 increments',
  against: 'one static solve',
  target: 12,
  id: 'history-static',
  run() {
    const [history, one] = inTurn(
      2,
      () => ours('history', { cells: 16, count: 100 }),
      () => ours('cube', { cells: 16 }),
    );
    return { ours: history, other: one, ratio: history.seconds / one.seconds };
  },
};

export const AGAINST_OURSELVES = [
  historyAgainstStatic,
  onTwoThreads('Cholesky, 33³ nodes', 'factor', { nodes: [33, 33, 33] }),
  onTwoThreads('TFETI, 108 subdomains', 'tfeti', { n: 30 }),
  cubeGrowth('time', 'seconds', 14),
  cubeGrowth('memory', 'peakMiB', 11),
  linearity('Mortar pairing, per node', 'mortar', () => [{ cells: 170 }, { cells: 60 }]),
  linearity('Gmsh reader, per cell', 'read', () => [0.025, 0.05].map((size) => ({ file: blocksMesh(size) }))),
];
