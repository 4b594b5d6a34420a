// Shows the papers' algorithms, and puts the reader's versions of them into studies.
import { InputError, matchName, requireKind } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { requireOptions } from '../runtime/options.js';
import type { AnyMethod } from '../solvers/method.js';
import type { Case } from '../studies/case.js';
import { ALGORITHM_NAMES, algorithmBundle, algorithmCell, type AlgorithmName } from '../views/algorithm.js';
import { display, show } from './show.js';

/** The reader's versions of methods, by the name of the original. The cell of an edited algorithm enters its own. */
export const edited: Record<string, AnyMethod> = {};

export interface AlgorithmOptions {
  /** Turn the running cell into the algorithm's source. Default `false`. */
  readonly edit?: boolean;
}

/** Shows the source of an algorithm, as the package was built from it. */
export function showAlgorithm(name: AlgorithmName, options: AlgorithmOptions = {}): void {
  requireOptions(options, ['edit']);
  const known = matchName('algorithm', name, ALGORITHM_NAMES) as AlgorithmName;
  if (!options.edit) display(algorithmBundle(known));
  else if (host.offerCell) host.offerCell(algorithmCell(known));
  else show(`Copy this into a cell:\n\n\`\`\`typescript\n${algorithmCell(known)}\n\`\`\``);
}

/** The label tells a paper's table that the row is no longer the package's own. */
function changedTo(method: AnyMethod, each: Case): Case {
  const changed = [each.labels.changed ?? [], `the method is "${method.name}"`].flat().join('; ');
  return { ...each, labels: { ...each.labels, changed }, settings: { ...each.settings, method } };
}

/**
 * The same cases, with each method that `methods` has by name replaced by that one.
 * Those cases get the label `changed`, and are counted in a line of output.
 */
export function withMethods(cases: readonly Case[], methods: Readonly<Record<string, AnyMethod>>): Case[] {
  requireKind(cases, 'entries', 'a list of cases first');
  if (typeof methods !== 'object' || methods === null || 'iterate' in methods) {
    throw new InputError('Give each method under the name of the one that it replaces, such as { mprgp: mine }.');
  }
  const nameOf = ({ settings, model }: Case): unknown => settings?.method ?? model.solver?.method;
  let result = [...cases];
  for (const [name, method] of Object.entries(methods)) {
    const count = cases.filter((each) => nameOf(each) === name).length;
    console.log(`"${method.name}" runs in place of ${name} in ${count} of these ${cases.length} cases.`);
    result = result.map((each) => (nameOf(each) === name ? changedTo(method, each) : each));
  }
  return result;
}
