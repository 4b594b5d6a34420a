// Prints warnings, each kind once: on standard error, which in a notebook leads to the cell.
import type { Diagnostic, Warning } from './diagnostic.js';
import { host } from './host.js';

/** A quoted name, an index in brackets or a word; or else a measured number, which is captured. */
const TOKEN = /"[^"]*"|\[\d+\]|\p{L}[\p{L}\d_]*|([-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)/gu;

/** Warnings are of one kind if they differ only in their measured numbers. */
export function kindOf({ code, message }: Warning): string {
  return `${code}: ${message.replace(TOKEN, (token: string, number?: string) => (number ? '#' : token))}`;
}

/** Names may come from a file, so control characters are blanked: a terminal would act on them. */
export function textOf({ message, cases }: Warning): string {
  return (cases ? `${message} (${cases})` : message).replace(/\p{Cc}/gu, ' ');
}

/** Gives a function that prints warnings, but for those of a kind that an earlier call has printed. */
export function warningPrinter(): (warnings: readonly Warning[]) => void {
  const said = new Set<string>();
  return (warnings) => {
    for (const warning of warnings.filter((each) => !said.has(kindOf(each)))) {
      said.add(kindOf(warning));
      console.warn(`warning: ${textOf(warning)}`);
    }
  };
}

const printOnce = warningPrinter();

/** For what no result can carry, such as a misspelt option of a figure. It is said wherever the program runs. */
export function warn(...diagnostics: Diagnostic[]): void {
  (host.showWarnings ?? printOnce)(diagnostics);
}
