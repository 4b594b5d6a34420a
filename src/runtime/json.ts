import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from './errors.js';

/** Parses JSON. Its complaints name the line and the column, which those of JSON.parse do not. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (!text.trim()) throw new InputError('The file is empty.');
    const errors: ParseError[] = [];
    parse(text, errors, { disallowComments: true });
    const lines = text.slice(0, errors.at(0)?.offset).split('\n');
    const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    const cause = errors.length > 0 ? printParseErrorCode(errors[0].error) : 'InvalidCharacter';
    throw new InputError(`Not valid JSON at ${place}: ${cause.replace(/\B[A-Z]/g, ' $&').toLowerCase()}.`);
  }
}
