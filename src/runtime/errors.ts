// Errors in the user's input, and the matching of names that suggests what was meant.
import { closestMatch } from 'leven';

/** The input cannot be used as it is. The message names the place and the remedy, and is fit to show as it stands. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A complaint about the input with `place` in front. Any other error stays as it is. */
export function withPlace(place: string, error: unknown): Error {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : (error as Error);
}

/** Runs `action`, and puts `place` in front of any complaint about the input. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw withPlace(place, error);
  }
}

/** What two spellings of one name have in common. */
export function plainName(name: string): string {
  return String(name).trim().toLowerCase().normalize();
}

/** A known name is suggested only if it differs in at most so many letters, and in at most half of them. */
const MAX_EDIT_DISTANCE = 3;

/** The known name that `name` may be a misspelling of, or else the only one that it abbreviates. */
function nearestName(name: string, known: readonly string[]): string | undefined {
  const given = plainName(name);
  const candidates = known.map(plainName);
  const maxDistance = Math.min(MAX_EDIT_DISTANCE, Math.floor(given.length / 2));
  const longer = candidates.filter((candidate) => given.length > 2 && candidate.startsWith(given));
  const nearest = longer.length === 1 ? longer[0] : closestMatch(given, candidates, { maxDistance });
  return nearest === undefined ? undefined : known[candidates.indexOf(nearest)];
}

/** A mesh may have thousands of names, and a list of them all would bury the message. */
const MAX_CHOICES_LISTED = 60;

/** The error for a name that is not among `known`. */
export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  const unlisted = known.length - MAX_CHOICES_LISTED;
  const choices = known.slice(0, MAX_CHOICES_LISTED).join(', ') + (unlisted > 0 ? `, and ${unlisted} more` : '');
  const nearest = nearestName(name, known);
  const suggestion = nearest === undefined ? '' : ` Did you mean ${JSON.stringify(nearest)}?`;
  return new InputError(`No ${kind} ${JSON.stringify(name)}. Choose from: ${choices || 'none'}.${suggestion}`);
}

/** The known name that `name` stands for: itself, or else one that differs in letter case, outer spaces or the coding of accents. */
export function findName<Name extends string>(name: string, known: readonly Name[]): Name | undefined {
  return known.find((other) => other === name) ?? known.find((other) => plainName(other) === plainName(name));
}

/** The same, where there must be one. */
export function matchName(kind: string, name: string, known: readonly string[]): string {
  const match = findName(name, known);
  if (match === undefined) throw unknownName(kind, name, known);
  return match;
}

/** Catches the commonest slip in a notebook, a missing `await`. */
export function refusePromise(value: unknown): void {
  if (typeof (value as Partial<Promise<unknown>> | null)?.then === 'function') {
    throw new InputError('This is a promise. Put await before the call that made it.');
  }
}

/** Refuses an argument that lacks `key`, as one of another kind does. `what` names the right kind. */
export function requireKind(value: unknown, key: string, what: string): void {
  refusePromise(value);
  if (!(key in Object(value))) throw new InputError(`Give ${what}.`);
}

/** Refuses a key that would be ignored. */
export function requireKeys(value: object, known: readonly string[]): void {
  const stray = Object.keys(value ?? {}).find((key) => !known.includes(key));
  if (stray !== undefined) throw unknownName('key', stray, known);
}
