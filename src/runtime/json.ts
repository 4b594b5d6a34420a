// JSON, as programs write it and as people type it.
import { type ParseOptions, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from './errors.js';

/** Far beyond any model or notebook, and far below what overflows the stack of the code that walks through them. */
export const MAX_DEPTH: number = 200;

/** The text is JSON as far as it was read, but is nested too deeply. */
export class NestingError extends InputError {}

export interface ParsedJson {
  readonly value: unknown;
  /** One for each key that stands twice in an object. The later value counts. */
  readonly warnings: readonly string[];
}

/** Remedies for the commonest slips, by the text at which the parser stops. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^['‘’“”„]/, 'Put keys and texts between straight double quotes.'],
  [/^"[^"\n]*\\/, 'In a path, write / or \\\\ for each \\.'],
  [/^#/, 'Start a comment with //.'],
  [/^(\+?\.?\d|-\.|-?\d+\.(?!\d)|−)/, 'Write numbers as 0.5, -2 or 1e-3.'],
  [/^(True|False|None|NULL|TRUE|FALSE)\b/, 'Write true, false and null in lower case.'],
  [/^-?(NaN|Infinity)\b/, 'Give a finite number.'],
  [/^```/, 'Remove the lines that start with ```.'],
  [/^\p{L}/u, 'Put keys, names and quantities with a unit between double quotes.'],
];

/** The remedies are matched against so many characters after a fault, and not against all the rest of a large file. */
const REMEDY_LOOKAHEAD = 200;

/** A list or an object that is not yet closed. */
type Open = unknown[] | { readonly entries: Map<string, unknown>; key: string };

/** Spaces of other kinds come with text that is copied from a page. Inside a string they stay. */
function withPlainSpaces(text: string): string {
  const odd = /[^\S \t\r\n]|\u200B/;
  if (!odd.test(text)) return text;
  return text.replace(
    new RegExp(`("(?:[^"\\\\\\n]|\\\\.)*")|${odd.source}`, 'g'),
    (_, string?: string) => string ?? ' ',
  );
}

/** Its complaints name the line and the column, which those of JSON.parse do not. */
function parse(text: string, options: ParseOptions): ParsedJson {
  if (!text.trim()) throw new InputError('The file is empty.');
  const whole: unknown[] = [];
  const open: Open[] = [whole];
  const warnings: string[] = [];
  const placeOf = (line: number, column: number): string => `line ${line + 1}, column ${column + 1}`;

  function add(value: unknown): void {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent.entries.set(parent.key, value);
  }
  function begin(container: Open, line: number, column: number): void {
    if (open.length > MAX_DEPTH) {
      throw new NestingError(`At ${placeOf(line, column)}, brackets are nested deeper than the limit of ${MAX_DEPTH}.`);
    }
    open.push(container);
  }
  function end(): void {
    const closed = open.pop() as Open;
    add(Array.isArray(closed) ? closed : Object.fromEntries(closed.entries));
  }

  visit(
    text,
    {
      onLiteralValue: add,
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectBegin: (_offset, _length, line, column) => begin({ entries: new Map(), key: '' }, line, column),
      onArrayEnd: end,
      onObjectEnd: end,
      onObjectProperty(key, _offset, _length, line, column) {
        const object = open[open.length - 1] as Exclude<Open, unknown[]>;
        object.key = key;
        if (!object.entries.has(key)) return;
        warnings.push(
          `At ${placeOf(line, column)}, the key ${JSON.stringify(key)} stands a second time in one object, and its earlier value is dropped. Remove one, or merge the two.`,
        );
      },
      onError(code, offset, _length, line, column) {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        const remedy = REMEDIES.find(([start]) => start.test(text.slice(offset, offset + REMEDY_LOOKAHEAD)))?.[1] ?? '';
        throw new InputError(`Not valid JSON at ${placeOf(line, column)}: ${cause.toLowerCase()}. ${remedy}`.trim());
      },
    },
    options,
  );
  return { value: whole[0], warnings };
}

/** For files that people type, which may have comments and trailing commas. */
export function parseTypedJson(text: string): ParsedJson {
  return parse(withPlainSpaces(text), { allowTrailingComma: true });
}

/** For files that programs write. A comment in one would be lost when it is written again, and is refused. */
export function parseJson(text: string): unknown {
  return parse(text, { disallowComments: true }).value;
}
