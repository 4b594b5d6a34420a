// Shows figures, tables, scorecards and Markdown under a notebook cell.
import type { Table } from 'arquero';
import type { Figure } from '../figures/figure.js';
import type { Scorecard } from '../studies/scorecard.js';
import { InputError } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { startNewBar } from './cell-progress.js';
import type { Bundle } from '../views/mime.js';
import { figureBundle } from '../views/figure.js';
import { scorecardBundle } from '../views/scorecard.js';
import { tableBundle } from '../views/table.js';

/** A string is Markdown, with TeX between dollar signs. */
export type Showable = Figure | Table | Scorecard | string;

function bundleOf(item: Showable): Bundle {
  if (typeof item === 'string') return { 'text/markdown': item, 'text/plain': item };
  // Cells are not checked strictly, so anything may arrive here.
  if (typeof item === 'object' && item !== null) {
    if ('columnNames' in item) return tableBundle(item);
    if ('data' in item && 'layout' in item) return figureBundle(item);
    if ('rows' in item && 'claims' in item) return scorecardBundle(item);
  }
  const hint = (item as unknown) instanceof Promise ? 'Put await before the promise.' : 'Use console.log for the rest.';
  throw new InputError(`show takes figures, arquero tables, scorecards and Markdown strings. ${hint}`);
}

export function display(data: Bundle): void {
  const cell = host.currentCell?.();
  if (!cell) return console.log(data['text/plain']);
  cell({ data, metadata: {}, transient: {} }, false);
  startNewBar(cell);
}

/** Shows each item under the running cell. Outside a kernel it prints their text forms. */
export function show(...items: Showable[]): void {
  items.map(bundleOf).forEach(display);
}
