// The options of public functions, which no compiler checks in JavaScript or in a notebook. A slip that does no harm
// but to be ignored warns, so that a program which ran still runs.
import { findName, matchName, unknownName } from './errors.js';
import { warn } from './warnings.js';

export function warnOfIgnored(place: string, text: string): void {
  warn({ code: 'ignored-setting', message: `${place}: ${text}` });
}

/** Warns of each key that is not among `known`. `place` names the function. */
export function checkOptions<Options extends object>(
  place: string,
  options: Options | undefined,
  known: readonly (keyof Options & string)[],
): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || Array.isArray(options)) {
    return warnOfIgnored(place, `Its options were ignored. Give them as an object with some of: ${known.join(', ')}.`);
  }
  for (const key of Object.keys(options ?? {}).filter((own) => !known.some((name) => name === own))) {
    warnOfIgnored(place, `An option was ignored. ${unknownName('option', key, known).message}`);
  }
}

/** The word that was meant. One that is none of `words` warns, and the first of them is taken. */
export function chosenWord<Word extends string>(
  place: string,
  kind: string,
  given: Word | undefined,
  words: readonly Word[],
): Word {
  if (given === undefined) return words[0];
  const word = findName(given, words) ?? words[0];
  if (word !== given) warnOfIgnored(place, `${unknownName(kind, given, words).message} "${word}" was taken.`);
  return word;
}

/** For a function that hands its other options to the schema, which could not suggest the function's own. */
export function requireOptions(options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) matchName('key', key, known);
}
