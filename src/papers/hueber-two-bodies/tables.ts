// How the numbers of Table 6.1 and Figure 6.5 are read from our runs, and laid out.
import { settlingStep } from '../evidence.js';
import type { Layout, Measure, Place } from '../paper.js';
import { COEFFICIENTS, COLUMNS, FIGURE_COEFFICIENT } from './study.js';

const note = 'The geometry and the mesh are reconstructed: the paper has tetrahedra on a mesh that it does not give.';

export const measures: Readonly<Record<string, Measure>> = Object.fromEntries<Measure>([
  ['nodes', { variant: 'F = 0.2', kind: 'dimension', read: (run) => run.meshNodes, reconstructed: true, note }],
  ...[...COLUMNS, `F = ${FIGURE_COEFFICIENT}`].flatMap((variant): [string, Measure][] => [
    [`${variant} K_l`, { variant, kind: 'iterations', read: settlingStep, reconstructed: true, note }],
    [`${variant} k_max`, { variant, kind: 'iterations', read: (run) => run.iterations, reconstructed: true, note }],
  ]),
]);

const SYMBOLS = { K_l: '$K_l$', k_max: '$k_{max}$' };

/** One column for each count and coefficient. `suffix` ends the names of the variants. */
function columnsOf(start: string, suffix: string): Place[] {
  return Object.entries(SYMBOLS).flatMap(([name, symbol]) =>
    COEFFICIENTS.map((coefficient) => ({
      group: `${symbol}, ${start}`,
      title: String(coefficient),
      quantities: [`F = ${coefficient}${suffix} ${name}`],
    })),
  );
}

const byLevel = { sizeTitle: 'level', lines: 'cases' } as const;

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 6.1': {
    ...byLevel,
    caption:
      'The step $K_l$ that finds the final sets, and the steps $k_{max}$ in all, for three friction coefficients.',
    columns: [{ title: 'DOF', quantities: ['nodes'] }, ...columnsOf('closed', ''), ...columnsOf('nested', ' nested')],
  },
  'Figure 6.5': {
    ...byLevel,
    caption: 'The same counts for the coefficient 0.5, as the titles of the figure give them.',
    columns: Object.entries(SYMBOLS).map(([name, title]) => ({
      title,
      quantities: [`F = ${FIGURE_COEFFICIENT} ${name}`],
    })),
  },
};
