// Decodes the text of files, and writes values for messages.
import { InputError } from './errors.js';

/** UTF-16 shows by its byte order mark or, without one, by the zero half of an ASCII first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file as editors save it: UTF-8 or UTF-16, with or without a byte order mark. Lines end in \n. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean): string => new TextDecoder(encoding, { fatal }).decode(bytes).replace(/\r\n?/g, '\n');
  try {
    return decode(true);
  } catch {
    const line = decode(false).split('\uFFFD')[0].split('\n').length;
    throw new InputError(`Line ${line} is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`);
  }
}

/** The same file without a byte order mark, and with UTF-16 turned into UTF-8. Binary data stay as they are. */
export function asUtf8(bytes: Uint8Array): Uint8Array {
  if (encodingOf(bytes) !== 'utf-8') return new TextEncoder().encode(decodeText(bytes));
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Bytes that are no UTF-8 are taken for Windows-1252, which older editors write and which includes Latin-1. */
export function decodeUtf8OrLatin(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A number for a message, without the digits of rounding. */
export function shortNumber(value: number): number {
  return Number(value.toPrecision(6));
}

/** A longer text is cut, so that it does not bury the message that quotes it. */
const MAX_QUOTED_CHARACTERS = 40;

/** A value that is not what was asked for, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, MAX_QUOTED_CHARACTERS));
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
