// Fills a paper's own layout of a table with its numbers and ours.
import { unknownName } from '../runtime/errors.js';
import type { Heading, PaperTable, TableNumber } from '../studies/paper-table.js';
import { hasConverged } from './evidence.js';
import { type Measure, type Paper, type Place, type Result, sizeOf } from './paper.js';
import { type Published, publishedNumbers } from './published.js';
import { findRun, measured, score } from './scorecard.js';
import type { Runs } from './stored.js';
import { isCount, rowKind } from './verdict.js';

/** What is shown of a reader's own variant. A paper's way of counting might miss some of its work. */
const OWN_MEASURES: Readonly<Record<string, Measure>> = {
  steps: { variant: '', kind: 'iterations', read: (run) => run.iterations },
  products: { variant: '', kind: 'work', read: (run) => run.products },
};

/** One place for each of the reader's variants whose neighbour has its counts among `places`. */
function ownPlaces(paper: Paper, places: readonly Place[], runs: readonly Result[]): Place[] {
  const counted = places
    .flatMap(({ quantities = [] }) => quantities.flatMap((quantity) => paper.measures[quantity] ?? []))
    .filter(({ kind }) => isCount(kind))
    .map(({ variant }) => variant);
  const own = runs.filter(({ beside }) => beside && counted.includes(beside)).map(({ variant }) => variant);
  const quantities = Object.keys(OWN_MEASURES);
  return [...new Set(own)].map((variant) => ({
    title: quantities.join('/'),
    group: variant,
    isOwn: true,
    variant,
    quantities,
  }));
}

function cellAt(paper: Paper, published: readonly Published[], runs: readonly Result[], place: Place): TableNumber[] {
  const { case: label = '', prefix = '', quantities = [] } = place;
  const numbers = quantities.map((name): TableNumber => {
    const quantity = prefix + name;
    const measure = place.isOwn ? OWN_MEASURES[name] : paper.measures[quantity];
    const run = findRun(runs, label, place.variant ?? measure.variant);
    const failure = run && isCount(measure.kind) && !hasConverged(run) && { failure: run.stoppedBy };
    const number = place.isOwn
      ? undefined
      : published.find((each) => each.case === label && each.quantity === quantity);
    if (number) return { ...score(paper, number, measure, run), ...failure };
    if (!run || Number.isNaN(measure.read(run))) return { quantity };
    const inferred = measure.basis?.(label) === 'inferred';
    return { quantity, kind: rowKind(measure.kind), ...measured(measure, run), inferred, ...failure };
  });
  return numbers.some((number) => number.kind) ? numbers : [];
}

function headingOf({ title, group, size, isOwn }: Place): Heading {
  return { title, group, size, isOwn };
}

export function paperTableOf(paper: Paper, { runs, storedBy }: Runs, name: string): PaperTable {
  if (!Object.hasOwn(paper.layouts, name)) throw unknownName('table', name, Object.keys(paper.layouts));
  const layout = paper.layouts[name];
  const published = publishedNumbers(paper.name).filter(({ table }) => table === name);
  const cases = [...new Set(published.map((number) => number.case))]
    .filter((label) => runs.some((run) => run.case === label))
    .map((label): Place => ({ title: label, case: label, size: sizeOf(label) }));
  const [lines, columns] = [layout.lines, layout.columns].map((places) =>
    places === 'cases' ? cases : [...places, ...ownPlaces(paper, places, runs)],
  );
  const cells = lines.map((line) => columns.map((column) => cellAt(paper, published, runs, { ...line, ...column })));
  return {
    name,
    caption: layout.caption,
    sizeTitle: layout.sizeTitle,
    lines: lines.map(headingOf),
    columns: columns.map(headingOf),
    cells,
    ...(cells.flat(2).some(({ stored }) => stored) && { storedBy }),
  };
}
