// Shows figures, tables, scorecards, solutions, models and Markdown under a notebook cell.
import type { Table } from 'arquero';
import { drawing } from '../figures/drawing.js';
import type { Figure } from '../figures/figure.js';
import type { Model } from '../model/model.js';
import type { Prepared } from '../solve/prepared.js';
import type { Solution } from '../solve/solution.js';
import { prepare } from '../solve/solve.js';
import type { PaperTable } from '../studies/paper-table.js';
import type { Scorecard } from '../studies/scorecard.js';
import type { Tuning } from '../studies/tuning/tuning.js';
import { InputError } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { newDisplayId, startNewBar } from './cell-progress.js';
import { notShowableMessage } from './type-errors.js';
import type { Bundle } from '../views/mime.js';
import { figureBundle } from '../views/figure.js';
import { paperTableBundle } from '../views/paper-table.js';
import { scorecardBundle } from '../views/scorecard.js';
import { solutionBundle } from '../views/solution.js';
import { tableBundle } from '../views/table.js';
import { tuningBundle } from '../views/tuning.js';

/** A string is Markdown, with TeX between dollar signs. A solution shows as its summary, and a model as its drawing. */
export type Showable = Figure | Table | PaperTable | Scorecard | Solution | Tuning | Model | Prepared | string;

/** Cells are not checked strictly, so anything may arrive, and is told apart by its keys. */
function has(value: unknown, ...keys: string[]): boolean {
  return typeof value === 'object' && value !== null && keys.every((key) => key in value);
}

/** The output for one of the library's results, or nothing for any other value. */
function resultBundle(value: unknown): Bundle | undefined {
  if (has(value, 'columnNames', 'objects')) return tableBundle(value as Table);
  if (has(value, 'data', 'layout')) return figureBundle(value as Figure);
  if (has(value, 'cells', 'caption')) return paperTableBundle(value as PaperTable);
  if (has(value, 'rows', 'claims')) return scorecardBundle(value as Scorecard);
  if (has(value, 'certificate', 'bodies', 'lambda')) return solutionBundle(value as Solution);
  if (has(value, 'parameters', 'cost')) return tuningBundle(value as Tuning);
  if (has(value, 'forms', 'problem')) return figureBundle(drawing(value as Prepared));
  return undefined;
}

async function modelBundle(model: Model): Promise<Bundle> {
  const prepared = await prepare(model);
  try {
    return figureBundle(drawing(prepared));
  } finally {
    prepared.release();
  }
}

function bundleOf(item: Showable): Bundle | Promise<Bundle> {
  if (typeof item === 'string') return { 'text/markdown': item, 'text/plain': item };
  const bundle = resultBundle(item);
  if (bundle) return bundle;
  if (has(item, 'bodies')) return modelBundle(item as Model);
  throw new InputError(notShowableMessage((item as unknown) instanceof Promise));
}

export function display(data: Bundle): void {
  const cell = host.currentCell?.();
  if (!cell) return console.log(data['text/plain']);
  cell({ data, metadata: {}, transient: {} }, false);
  startNewBar(cell);
}

const lateDisplays: Promise<void>[] = [];

/** A model must be meshed before it is drawn. Its place among the outputs is kept until then. */
function displayLater(late: Promise<Bundle>): void {
  const cell = host.currentCell?.();
  if (!cell) return void late.then(display);
  const transient = { display_id: newDisplayId() };
  cell({ data: { 'text/plain': 'The model is not drawn yet.' }, metadata: {}, transient }, false);
  const shown = late.then((data) => cell({ data, metadata: {}, transient }, true));
  shown.catch(() => undefined); // lateDisplaysShown reports it
  lateDisplays.push(shown);
}

/** A kernel waits for this before it ends a cell, and fails the cell if it rejects. */
export async function lateDisplaysShown(): Promise<void> {
  const failed = (await Promise.allSettled(lateDisplays.splice(0))).find((each) => each.status === 'rejected');
  if (failed) throw failed.reason;
}

/** Shows each item under the running cell. Outside a kernel it prints their text forms. */
export function show(...items: Showable[]): void {
  for (const bundle of items.map(bundleOf)) {
    if (bundle instanceof Promise) displayLater(bundle);
    else display(bundle);
  }
}

/** What a kernel does with the last value of a cell. */
export function showLastValue(value: unknown): void {
  const bundle = resultBundle(value);
  if (bundle) display(bundle);
  else if (value instanceof Promise) console.log('This is a promise. Put await before it to get its value.');
  else console.log(value);
}
