// The races against compiled codes. Each checks that the answers agree before it gives a ratio.
import { join } from 'node:path';
import { compileSiconos } from '../peers/siconos.js';
import { fastest, here, inTurn, measure, needs, ours, output, requireAgreement, scratch } from './measure.js';
import { calculix } from './peers/calculix.js';
import { blocks, cube, YOUNG } from './problems.js';

export function blocksMesh(size = 0.0465, order = 1) {
  const file = join(scratch, `blocks-${size}-order-${order}.msh`);
  const command = ['gmsh', '-3', here('blocks.geo'), '-order', order, '-setnumber', 'size', size, '-o', file];
  needs('gmsh', () => output(command));
  return file;
}

const best = (rounds, job, input) => inTurn(rounds, () => ours(job, input))[0];
const timeRatio = (mine, other) => ({ ours: mine, other, ratio: mine.seconds / other.seconds });

const getfem = (cells, target) => ({
  name: `Coulomb cube, ${cells}³ cells`,
  against: 'GetFEM',
  target,
  id: `getfem-${cells}`,
  run() {
    needs('python3-getfem', () => output(['/usr/bin/python3', '-c', 'import getfem']));
    // Of the augmentations from E / 100 to 100 E, this takes the fewest steps.
    const peer = measure(['/usr/bin/python3', here('peers/getfem_cube.py'), cells, 100 * YOUNG]);
    const mine = best(3, 'cube', { cells });
    requireAgreement(mine, peer, 1e-6);
    return timeRatio(mine, peer);
  },
});

/** The largest difference in any force of any increment, as a share of the largest force. */
function forceDifference(mine, peer) {
  const theirs = peer.forces.flat();
  const differences = mine.forces.flat().map((force, k) => Math.abs(force - theirs[k]));
  return Math.max(...differences) / Math.max(...theirs.map(Math.abs));
}

const getfemHistory = (cells, count) => ({
  name: `Shear cycle, ${cells}³ cells, ${count} increments`,
  against: 'GetFEM',
  target: 0.05,
  id: 'history-getfem',
  run() {
    needs('python3-getfem', () => output(['/usr/bin/python3', '-c', 'import getfem']));
    // Of the augmentations from E / 100 to 100 E, this takes the fewest steps. From E on, the first increment fails.
    const peer = measure(['/usr/bin/python3', '-B', here('peers/getfem_history.py'), cells, count, YOUNG / 100]);
    const mine = ours('history', { cells, count });
    const difference = forceDifference(mine, peer);
    if (!(difference < 1e-6)) throw new Error(`The forces differ by ${difference} of the largest.`);
    return timeRatio(mine, peer);
  },
});

/** `setUp` gives the model, and our job with its input. */
const againstCalculix = (id, name, target, setUp) => ({
  name,
  against: 'CalculiX',
  target,
  id: `calculix-${id}`,
  async run() {
    needs('calculix-ccx python3', () => output(['python3', '-c', 'import shutil; assert shutil.which("ccx")']));
    const [model, job, input] = setUp();
    const peer = await calculix(model);
    const mine = best(3, job, input);
    requireAgreement(mine, peer, 0.02);
    return timeRatio(mine, peer);
  },
});

const blocksOf = (file) => [blocks(file), 'blocks', { file }];

const siconos = (cells) => ({
  name: `FCLIB, ${(cells + 1) ** 2} contacts`,
  against: 'Siconos',
  target: 1,
  id: `siconos-${cells}`,
  run() {
    const program = needs('gcc libsiconos-numerics-dev libfclib-dev', () => compileSiconos(scratch));
    const file = join(scratch, `cube-${cells}.hdf5`);
    ours('writeFclib', { cells, file });
    const solvers = ['NSGS block', 'VI_EG dense', 'VI_FPP dense', 'NSN_AC dense', 'ADMM dense'];
    const peerBy = ({ solver, storage }) => ({
      ...measure([program, file, solver, storage, 1e-8, 1000]),
      reactions: undefined,
    });
    const trials = solvers.map((words) => words.split(' ')).map(([solver, storage]) => peerBy({ solver, storage }));
    const quickest = fastest(trials.filter(({ converged }) => converged));
    const [mine, peer] = inTurn(
      5,
      () => ours('fclib', { file }),
      () => peerBy(quickest),
    );
    requireAgreement(mine, peer, 1e-6);
    return timeRatio(mine, peer);
  },
});

function compileCholmod() {
  const program = join(scratch, 'cholmod_time');
  const command = ['gcc', '-O2', here('peers/cholmod_time.c'), '-o', program, '-lcholmod', '-lm'];
  needs('gcc libopenblas-dev libsuitesparse-dev', () => output(command));
  return program;
}

const cholmod = (nodes, target, rounds) => ({
  name: `Cholesky, ${nodes.join(' × ')} nodes`,
  against: 'CHOLMOD',
  target,
  id: `cholmod-${nodes.length}d`,
  run() {
    const program = compileCholmod();
    function peerBy({ ordering }) {
      const result = measure([program, [...nodes, 1].slice(0, 3).join('x'), ordering]);
      return { ...result, seconds: result.analyse + result.factor };
    }
    const quickest = fastest(['amd', 'metis'].map((ordering) => peerBy({ ordering })));
    const [mine, peer] = inTurn(
      rounds,
      () => ours('factor', { nodes }),
      () => peerBy(quickest),
    );
    if (mine.n !== peer.n || !(Math.max(mine.residual, peer.residual) < 1e-6)) {
      throw new Error('The solutions are wrong.');
    }
    return timeRatio(mine, fastest([peer, quickest]));
  },
});

const metis = {
  name: 'Entries of L, tetrahedra',
  against: 'METIS',
  target: 1.25,
  id: 'metis',
  run() {
    const program = compileCholmod();
    const out = join(scratch, 'pattern.mtx');
    ours('order', { file: blocksMesh(0.03), group: 'cube', out });
    const [mine, other] = ['natural', 'metis'].map((ordering) => ({
      entries: measure([program, out, ordering, 0]).nnzL,
    }));
    return { ours: mine, other, ratio: mine.entries / other.entries };
  },
};

export const AGAINST_PEERS = [
  getfem(16, 0.12),
  againstCalculix('cube', 'Coulomb cube, 16³ cells', 0.04, () => [cube(16), 'cube', { cells: 16 }]),
  getfem(24, 0.06),
  getfem(32, 0.03),
  againstCalculix('blocks', 'Two bodies of tetrahedra', 0.15, () => blocksOf(blocksMesh())),
  againstCalculix('tet10', 'Two bodies of tet10', 0.1, () => blocksOf(blocksMesh(0.076, 2))),
  getfemHistory(16, 100),
  siconos(16),
  siconos(24),
  cholmod([451, 151], 0.7, 5),
  cholmod([33, 33, 33], 1.6, 2),
  metis,
];
