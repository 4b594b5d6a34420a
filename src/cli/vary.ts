// From the texts of --vary to a grid.
import { fileIn } from '../node/user-paths.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { at, InputError } from '../runtime/errors.js';
import { NestingError, type ParsedJson, parseTypedJson } from '../runtime/json.js';
import { type Changes, linearRange, logRange, type Parameter } from '../studies/grid.js';

export interface TypedGrid {
  readonly grid: Record<string, Parameter>;
  /** What may have been meant otherwise than it was read. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A number or other JSON, or else the text itself: a name or a formula. */
function valueOf(text: string): ParsedJson {
  if (!text) throw new InputError('A value is empty.');
  if (Number.isFinite(Number(text))) return { value: Number(text), warnings: [] };
  try {
    return parseTypedJson(text);
  } catch (error) {
    if (error instanceof NestingError) throw error;
    return { value: text, warnings: [] };
  }
}

function valuesOf(text: string): ParsedJson[] {
  if (/^\s*(log:)?[^:,?"]*(:[^:,?"]*)+$/i.test(text)) {
    const numbers = text
      .replace(/^\s*log:/i, '')
      .split(':')
      .map((part) => Number(part.trim() || NaN));
    if (numbers.length !== 3) throw new InputError('A range is FROM:TO:COUNT, or log:FROM:TO:COUNT.');
    const spaced = /^\s*log:/i.test(text) ? logRange : linearRange;
    return spaced(numbers[0], numbers[1], numbers[2]).map((value) => ({ value, warnings: [] }));
  }
  const values = [''];
  let depth = 0;
  for (const letter of text) {
    if ('([{'.includes(letter)) depth++;
    if (')]}'.includes(letter)) depth--;
    if (letter === ',' && depth === 0) values.push('');
    else values[values.length - 1] += letter;
  }
  return values.map((value) => valueOf(value.trim()));
}

/** Whether a list reads as numbers with decimal commas: 0,1,0,3 or 0,05, or 0,1;0,3 with another separator as well. */
function hasDecimalCommas(text: string): boolean {
  if (/^(log:)?[-+\de,;:\s]+$/i.test(text) && /\d,\d/.test(text) && /[;:]|,\s/.test(text)) return true;
  const parts = text.split(',');
  if (parts.length < 2 || !parts.every((part) => /^[-+]?\d+(e[-+]?\d+)?$/i.test(part))) return false;
  // A list of whole numbers that is meant as one runs up or down, without a repeat.
  const directions = new Set(parts.slice(1).map((part, k) => Math.sign(Number(part) - Number(parts[k]))));
  const hasRepeat = new Set(parts.map(Number)).size < parts.length;
  return hasRepeat || parts.some((part) => /^0\d/.test(part)) || (directions.size > 1 && parts.length % 2 === 0);
}

function doubtsOnCommas(text: string, values: readonly unknown[]): string[] {
  const reading = `Commas separate the values, so these are ${values.length} cases: ${values.map(String).join(' | ')}.`;
  if (/^[-+]?0,\d+$/.test(text)) {
    return [
      `${reading} For decimals write a point, as in ${text.replace(',', '.')}. For these two cases write 0.0,${String(values[1])}.`,
    ];
  }
  return hasDecimalCommas(text) ? [`${reading} For decimals write a point, as in 0.1,0.3.`] : [];
}

/** So much of a --vary is quoted in a message. */
const MAX_QUOTED = 200;

/** Mesh files are found from `folder`. */
export function gridOf(specifications: readonly string[], folder: string): TypedGrid {
  const grid: Record<string, Parameter> = {};
  const diagnostics: Diagnostic[] = [];
  for (const specification of specifications) {
    const place = `--vary ${specification.slice(0, MAX_QUOTED)}${specification.length > MAX_QUOTED ? '…' : ''}`;
    at(place, () => {
      const [, key, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(specification) ?? [];
      if (!key) throw new InputError('Write KEY=VALUES, such as solver.cTauFactor=0.1,1,10.');
      if (Object.hasOwn(grid, key)) throw new InputError('This key is varied twice.');
      const set = (value: unknown): Changes => ({ [key]: /\.file$/i.test(key) ? fileIn(folder, value) : value });
      const parsed = valuesOf(text);
      const values = parsed.map(({ value }) => value);
      grid[key] = { values, set };
      const ofJson = parsed.flatMap(({ warnings }, k) => warnings.map((warning) => `Value ${k + 1}: ${warning}`));
      for (const doubt of [...ofJson, ...doubtsOnCommas(text.trim(), values)]) {
        diagnostics.push({ code: 'doubtful-input', message: `${place}: ${doubt}` });
      }
    });
  }
  return { grid, diagnostics };
}
