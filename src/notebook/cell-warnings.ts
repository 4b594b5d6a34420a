// The warnings of solves, sweeps and studies, shown in the cell that ran them.
import { DIAGNOSTIC_CODES, type DiagnosticCode, type Warning } from '../runtime/diagnostic.js';
import { InputError, matchName } from '../runtime/errors.js';
import { type CellWriter, host } from '../runtime/host.js';
import { isPlain } from '../runtime/plain-data.js';
import { warningPrinter } from '../runtime/warnings.js';

/** Each run of a cell has a writer of its own, and so says its warnings afresh. */
const printers = new WeakMap<CellWriter, ReturnType<typeof warningPrinter>>();
let expected: readonly string[] = [];

export function expectedCodes(): readonly string[] {
  return expected;
}

export function showInCell(warnings: readonly Warning[]): void {
  const cell = host.currentCell?.();
  const print = (cell && printers.get(cell)) ?? warningPrinter();
  if (cell) printers.set(cell, print);
  print(warnings.filter(({ code }) => !expected.includes(code)));
}

/**
 * Says once why the warnings with these codes are to be expected. Cells and explorers leave them out until the next
 * call, and `expectWarnings({})` shows all again. Results still carry them.
 */
export function expectWarnings(reasons: Readonly<Partial<Record<DiagnosticCode, string>>>): void {
  if (!isPlain(reasons) || !Object.values(reasons).every((reason) => typeof reason === 'string' && reason.trim())) {
    throw new InputError(`Give each code its reason, such as { 'large-strain': 'The paper loads it so.' }.`);
  }
  expected = Object.keys(reasons).map((code) => matchName('code', code, DIAGNOSTIC_CODES));
  for (const [code, reason] of Object.entries(reasons)) console.log(`Expected from here on, ${code}: ${reason}`);
}
