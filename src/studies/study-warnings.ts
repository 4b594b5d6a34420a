// The warnings of many cases, each kind once.
import type { Diagnostic, Warning } from '../runtime/diagnostic.js';
import { kindOf } from '../runtime/warnings.js';
import type { Labels } from './case.js';

/** What a row of a sweep or a study says of its case. */
export interface Warned {
  readonly labels: Labels;
  readonly diagnostics?: readonly Diagnostic[];
  /** Why it failed, if it did. */
  readonly message?: string;
}

export function describe(labels: Labels): string {
  return Object.entries(labels)
    .map(([name, value]) => (name === 'case' ? value : `${name} ${value}`))
    .join(', ');
}

function casesInWords(count: number, total: number, first: Labels): string {
  if (count === 1) return `In the case ${describe(first)}.`;
  return `In ${count === total ? 'all' : `${count} of`} ${total} cases, first in ${describe(first)}.`;
}

/** Each kind in the words of the first case that has it, and with the number of those that do. */
export function warningsOfCases(cases: readonly Warned[]): Warning[] {
  const kinds = new Map<string, { readonly warning: Warning; readonly first: Labels; readonly members: Set<Warned> }>();
  for (const each of cases) {
    const { labels, diagnostics = [], message } = each;
    const failure: Warning[] = message ? [{ code: 'failed-case', message: `A case failed: ${message}` }] : [];
    for (const warning of [...diagnostics, ...failure]) {
      const kind = kinds.get(kindOf(warning)) ?? { warning, first: labels, members: new Set() };
      kind.members.add(each);
      kinds.set(kindOf(warning), kind);
    }
  }
  return [...kinds.values()].map(({ warning, first, members }) => ({
    ...warning,
    cases: casesInWords(members.size, cases.length, first),
  }));
}

/** The same for the rows of a sweep over `keys`. */
export function warningsOfRows(rows: readonly object[], keys: readonly string[]): Warning[] {
  const labelsOf = (row: Labels): Labels => Object.fromEntries(keys.map((key) => [key, row[key]]));
  return warningsOfCases(rows.map((row) => ({ ...row, labels: labelsOf(row as Labels) })));
}
