// From a formula as people type it to the text that mathjs parses.

/** Marks a bracket that is a factor, and holds no arguments. */
export const BRACKET = '_';

const TYPOGRAPHY: readonly (readonly [RegExp, string])[] = [
  [/\s/g, ' '],
  [/[−–]/g, '-'],
  [/[×·]/g, '*'],
  [/[µμ]/g, 'u'],
  [/²/g, '^2'],
  [/³/g, '^3'],
  [/°/g, ' deg'],
  [/\*\*/g, '^'],
  [/(?<![a-zA-Z_])([ucdmk]?m|in|ft|s)([234])(?![\w.])/g, '$1^$2'], // N/mm2
];

/** A number whose exponent stands apart: 2.1 e+11, 2.1e +11 or 2.1 E 11. With spaces around its sign, it may be a sum. */
const SPLIT_EXPONENT = /(?<=\d\.?) *[eE](?! +[+-] ) *([+-]?) *(\d+)(?![\d.])/g;

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [
    /\d\.? *e *[+-] *\d+\.\d|\d\.? *e +[+-] +\d/,
    "e is read as Euler's number. Write an exponent without spaces, as in 2.1e11, or else write 2.1 * e.",
  ],
  [
    /([\d.)] *|[a-zA-Z] +)x +\.?\d/,
    'x is read as the coordinate. Write * for times, as in 2 * 100, or else write 2 * x * 100.',
  ],
  [/(?<![a-zA-Z_])Mm\b/, 'Mm is read as megametres. Write mm for millimetres, or else 1e6 m.'],
];

export interface FormulaText {
  readonly text: string;
  /** What may have been meant otherwise than it is read. */
  readonly doubts: readonly string[];
}

/** `values` are the names that stand for a number, and are never called. */
export function forMathjs(typed: string, values: readonly string[]): FormulaText {
  const plain = TYPOGRAPHY.reduce((text, [sign, ascii]) => text.replace(sign, ascii), typed);
  const joined = plain.replace(SPLIT_EXPONENT, 'e$1$2');
  // mathjs would read x (1 - x)^2 as a call of x, and square all of it.
  const valueBeforeBracket = new RegExp(`(?<![a-zA-Z_])(${values.join('|')})(?= *\\()`, 'g');
  return {
    text: joined.replace(valueBeforeBracket, `$1 ${BRACKET}`),
    doubts: LOOKALIKES.filter(([pattern]) => pattern.test(joined)).map(([, doubt]) => doubt),
  };
}
