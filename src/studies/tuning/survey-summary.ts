// What a survey of the defaults says of each method, and the two surveys that are stored with the package.
import type { ColumnTable } from 'arquero';
import { matchName, requireKind } from '../../runtime/errors.js';
import { host } from '../../runtime/host.js';
import { tableOf } from '../study.js';
import { TUNED_KEYS } from './parameters.js';
import type { SurveyRow } from './survey.js';

type Row = SurveyRow & Readonly<Record<string, unknown>>;

/** Of an even number of values it is the upper of the two in the middle, so that it never flatters a default. */
function middleOf(values: readonly number[]): number | null {
  const middle = values.toSorted((a, b) => a - b).at(values.length >> 1);
  return middle === undefined ? null : Number(middle.toPrecision(3));
}

function summaryOf(rows: readonly Row[]): object {
  const solved = rows.filter(({ bestCost }) => bestCost !== null);
  // A default that fails counts as infinitely costly.
  const ratios = solved.map(({ defaultCost, bestCost }) => (defaultCost ?? Infinity) / Number(bestCost));
  const key = TUNED_KEYS.find((each) => rows.some((row) => row[`${each} default`]));
  const typical = (column: string): number | null => middleOf(solved.map((row) => Number(row[`${key} ${column}`])));
  return {
    method: rows[0].method,
    problems: rows.length,
    'default / best': middleOf(ratios),
    'over twice': ratios.filter((ratio) => ratio > 2 && ratio < Infinity).length,
    'default fails': ratios.filter((ratio) => ratio === Infinity).length,
    'all fail': rows.length - solved.length,
    parameter: key,
    default: typical('default'),
    best: typical('best'),
    'good from': typical('low'),
    'good to': typical('high'),
  };
}

/**
 * A row for each method of a survey. `default / best` is the median ratio of their costs, and `default fails` counts the
 * problems on which another value converges. The last four columns are medians too.
 */
export async function summarizeSurvey(survey: ColumnTable): Promise<ColumnTable> {
  requireKind(survey, 'columnNames', 'a survey, as await surveyDefaults() makes');
  const rows = survey.objects() as Row[];
  const methods = [...new Set(rows.map(({ method }) => method))];
  return tableOf(methods.map((name) => summaryOf(rows.filter(({ method }) => method === name))));
}

/**
 * A survey that `stickslip survey` made earlier: on the `'training'` problems, which were used to set the defaults, or on
 * the `'held-out'` ones, which were not.
 */
export async function storedSurvey(problems: 'training' | 'held-out'): Promise<ColumnTable> {
  const name = matchName('survey', problems, ['training', 'held-out']);
  const text = host.readData?.(`surveys/${name}.csv`);
  if (text === undefined) throw new Error('The stored surveys cannot be read here.');
  const { fromCSV } = await import('arquero');
  return fromCSV(text);
}
