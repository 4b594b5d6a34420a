// The options of public functions, which no compiler checks in JavaScript or in a notebook. A mistaken option that
// can safely be ignored gives a warning and no error, so that the program still runs.
import { findName, InputError, matchName, unknownName } from './errors.js';
import type { OptionKind, OptionKinds } from './option-kinds.js';
import { describeValue } from './text.js';
import { warn } from './warnings.js';

export function warnOfIgnored(place: string, text: string): void {
  warn({ code: 'ignored-setting', message: `${place}: ${text}` });
}

function usableValue(place: string, key: string, value: unknown, kind: OptionKind): unknown {
  if (value === undefined || value === null) return undefined;
  const meant = kind.read(value);
  if (meant !== undefined) return meant;
  const complaint = `${key}: Give ${kind.words}, not ${describeValue(value)}.`;
  if (kind.isVital) throw new InputError(`${place}: ${complaint}`);
  const standIn = kind.standIn?.(value);
  warnOfIgnored(
    place,
    `${complaint} It was ${standIn === undefined ? 'ignored' : `taken for ${describeValue(standIn)}`}.`,
  );
  return standIn;
}

/**
 * Warns of each key that is not among `known`, and of each value that is not of its kind. Gives the options that can be
 * used. `place` names the function.
 */
export function checkOptions<Options extends object>(
  place: string,
  options: Options | undefined,
  known: readonly (keyof Options & string)[],
  kinds: OptionKinds = {},
): Options {
  if (options === undefined || options === null) return {} as Options;
  if (typeof options !== 'object' || Array.isArray(options)) {
    warnOfIgnored(place, `Its options were ignored. Give them as an object with some of: ${known.join(', ')}.`);
    return {} as Options;
  }
  for (const key of Object.keys(options).filter((own) => !known.some((name) => name === own))) {
    warnOfIgnored(place, `An option was ignored. ${unknownName('option', key, known).message}`);
  }
  const entries = known.map((key) => [
    key,
    kinds[key] ? usableValue(place, key, options[key], kinds[key]) : options[key],
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Options;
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
