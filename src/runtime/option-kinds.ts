// The kinds of value that the options of public functions take.

export interface OptionKind {
  /** What to give, in words. */
  readonly words: string;
  /** The value that is meant, or undefined if it is not of this kind. */
  read(value: unknown): unknown;
  /** What is taken in place of a value of another kind. Default: the option's default. */
  standIn?(value: unknown): unknown;
  /** Whether such a value is refused, since anything in its place would answer another question. */
  readonly isVital?: boolean;
}

export type OptionKinds = Readonly<Record<string, OptionKind>>;

/** A number may come as text, as from a command line. */
function numberIn(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

function wholeNumberIn(value: unknown, least: number = -Infinity): number | undefined {
  const number = numberIn(value) ?? NaN;
  return Number.isInteger(number) && number >= least ? number : undefined;
}

function pointIn(value: unknown): unknown {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
  const coordinates = Array.from(value as ArrayLike<unknown>, numberIn);
  return coordinates.length >= 2 && !coordinates.includes(undefined) ? coordinates : undefined;
}

export const NUMBER: OptionKind = { words: 'a plain number', read: numberIn };
export const INDEX: OptionKind = { words: 'a whole number', read: wholeNumberIn };
export const COUNT: OptionKind = { words: 'a whole number from 1', read: (value) => wholeNumberIn(value, 1) };
export const POINT: OptionKind = { words: 'a list of coordinates', read: pointIn };
export const TEXT: OptionKind = {
  words: 'a text',
  read: (value) => (typeof value === 'string' || typeof value === 'number' ? String(value) : undefined),
};
export const FLAG: OptionKind = {
  words: 'true or false',
  read: (value) => (typeof value === 'boolean' || value === 0 || value === 1 ? Boolean(value) : undefined),
  standIn: Boolean,
};

export function vital(kind: OptionKind): OptionKind {
  return { ...kind, isVital: true };
}
