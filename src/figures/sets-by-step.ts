// The figure of the sizes of a run's active sets, as in Figures 5.3 and 6.5 of Hüeber, Stadler and Wohlmuth.
import type { Data } from 'plotly.js-dist';
import { settlingStep } from '../papers/evidence.js';
import { InputError, requireKind } from '../runtime/errors.js';
import { checkOptions } from '../runtime/options.js';
import type { Solution } from '../solve/solution.js';
import type { Figure } from './figure.js';
import { FIGURE_KINDS } from './options.js';
import { axis, COLOURS, type FigureOptions, layout } from './theme.js';

/** How many nodes each step took to touch, and to slip. A dashed line marks the step that finds the final sets. */
export function setsByStep(run: Pick<Solution, 'history'>, options: Pick<FigureOptions, 'title'> = {}): Figure {
  requireKind(run, 'history', 'a solution, or a row of a study');
  const { title = 'The sets by step' } = checkOptions('setsByStep', options, ['title'], FIGURE_KINDS);
  const steps = run.history.filter(({ closed }) => closed !== undefined);
  if (steps.length === 0) throw new InputError('This figure needs the history of a method that has active sets.');

  const curve = (name: string, key: 'closed' | 'slipping', color: string): Data => ({
    type: 'scatter',
    mode: 'lines+markers',
    name,
    line: { color },
    marker: { size: 4, symbol: key === 'closed' ? 'square' : 'diamond' },
    x: steps.map(({ iteration }) => iteration),
    y: steps.map((step) => step[key] ?? null),
  });
  const x = settlingStep(run);
  const line = { color: COLOURS.ink, width: 1, dash: 'dash' } as const;
  return {
    data: [curve('touching', 'closed', COLOURS.stick), curve('not sticking', 'slipping', COLOURS.slip)],
    layout: layout(title, 250, {
      xaxis: axis(`step (the sets are final from step ${x} on)`),
      yaxis: axis('nodes', { rangemode: 'tozero' }),
      shapes: [{ type: 'line', x0: x, x1: x, yref: 'paper', y0: 0, y1: 1, line }],
    }),
  };
}
