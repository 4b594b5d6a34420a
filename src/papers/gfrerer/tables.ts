// How the numbers of Table 1 are read from our runs, and laid out.
import type { Layout, Measure, Place } from '../paper.js';
import { variant } from './study.js';

const timing = {
  variant,
  kind: 'timing',
  note: "The authors' MATLAB code, on their computer. Ours are wall times, and the stored ones may be those of a busy machine.",
} as const;

export const measures: Readonly<Record<string, Measure>> = {
  n: { variant, kind: 'dimension', read: (run) => run.meshNodes },
  p: { variant, kind: 'dimension', read: (run) => run.contactNodes },
  steps: {
    variant,
    kind: 'iterations',
    read: (run) => run.iterations,
    note: 'The cause is not known. An independent implementation of the printed method takes as many steps as ours.',
  },
  'assembly (s)': { ...timing, read: (run) => run.assemblySeconds },
  'Cholesky and Schur (s)': { ...timing, read: (run) => run.factorizationSeconds },
  'solver (s)': { ...timing, read: (run) => run.iterationSeconds },
};

const column = (title: string, quantity: string = title): Place => ({ title, quantities: [quantity] });

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 1': {
    caption: 'The semismooth* Newton method on $n$ nodes, of which $p$ may touch.',
    sizeTitle: 'level',
    lines: 'cases',
    columns: [
      column('$n$', 'n'),
      column('assembly (s)'),
      column('Cholesky and Schur (s)'),
      column('$p$', 'p'),
      column('solver (s)'),
      column('steps'),
    ],
  },
};

export const finding: string =
  'With nothing fitted, the method takes the published number of steps or one fewer, on a benchmark that hardly tests friction.';
