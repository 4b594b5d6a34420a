// Reads the words and numbers of a Gmsh file, as text or as binary, and names the place of any fault.
import { InputError } from '../../runtime/errors.js';
import { decodeUtf8OrLatin } from '../../runtime/text.js';

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
/** No word or line of a sound file is longer. The limits keep binary data from being read as one huge text. */
const MAX_WORD_LENGTH = 100;
const MAX_LINE_LENGTH = 1000;

export class Cursor {
  /** Set while the numbers are binary. `sizeBytes` is the width of a count. */
  binary?: { readonly littleEndian: boolean; readonly sizeBytes: number };
  section: string = '';
  private at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  fault(message: string): InputError {
    const lines = (): number => this.bytes.subarray(0, this.at).filter((byte) => byte === LINE_FEED).length + 1;
    const place = this.binary ? `Byte ${this.at}` : `Line ${lines()}`;
    return new InputError(`${place}${this.section && `, in ${this.section}`}: ${message}`);
  }

  /** Skips blanks, and says whether anything follows them. */
  hasMore(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length;
  }

  /** Moves on by `count` bytes, and gives the place of the first. */
  private take(count: number): number {
    if (this.at + count > this.bytes.length) throw this.fault('The file ends here. It seems to be cut short.');
    const start = this.at;
    this.at += count;
    return start;
  }

  word(): string {
    this.hasMore();
    let word = String.fromCharCode(this.bytes[this.take(1)]);
    while (this.bytes[this.at] > SPACE && word.length < MAX_WORD_LENGTH) {
      word += String.fromCharCode(this.bytes[this.at++]);
    }
    return word;
  }

  /** The rest of the line, after which binary data may start. */
  line(): string {
    const start = this.at;
    while (this.at < this.bytes.length && this.bytes[this.at] !== LINE_FEED && this.bytes[this.at] !== RETURN) {
      this.at++;
    }
    const text = decodeUtf8OrLatin(this.bytes.subarray(start, Math.min(this.at, start + MAX_LINE_LENGTH)));
    if (this.bytes[this.at] === RETURN) this.at++;
    if (this.bytes[this.at] === LINE_FEED) this.at++;
    return text.trim();
  }

  private written(kind: string, isValid: (value: number) => boolean): number {
    const word = this.word();
    const value = Number(word);
    if (isValid(value)) return value;
    const hint = word.startsWith('$') ? ' The section holds less than its counts promise.' : '';
    throw this.fault(`Expected ${kind}, and found ${JSON.stringify(word.slice(0, 30))}.${hint}`);
  }

  int(): number {
    if (!this.binary) return this.written('a whole number', Number.isSafeInteger);
    return this.view.getInt32(this.take(4), this.binary.littleEndian);
  }

  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.int();
    return Number(this.view.getBigUint64(this.take(8), this.binary.littleEndian));
  }

  double(): number {
    if (!this.binary) return this.written('a number', Number.isFinite);
    return this.view.getFloat64(this.take(8), this.binary.littleEndian);
  }

  /** Refuses a count of things, of so many numbers each, that the rest of the file could not hold. */
  checked(count: number, numbersEach: number = 1): number {
    // Each number takes at least a digit and a blank.
    if (count >= 0 && 2 * count * numbersEach <= this.bytes.length - this.at + 1) return count;
    throw this.fault(`The count ${count} does not fit the rest of the file. It is wrong, or the file is cut short.`);
  }

  /** Reads a count, and then that many things. */
  list<Item>(read: () => Item): Item[] {
    return Array.from({ length: this.checked(this.size()) }, read);
  }

  skipDoubles(count: number): void {
    for (let k = 0; k < count; k++) this.double();
  }

  /** Moves past the end of the section. With `skip`, whatever lies before it is ignored. */
  endSection(skip: boolean = false): void {
    const end = `$End${this.section.slice(1)}`;
    for (;;) {
      if (skip) this.at = this.bytes.indexOf('$'.charCodeAt(0), this.at);
      if (this.at < 0) this.at = this.bytes.length;
      const start = this.at;
      const word = this.word();
      if (word.toLowerCase() === end.toLowerCase()) return;
      if (!skip) throw this.fault(`Expected ${end}. The section holds more than its counts promise.`);
      this.at = start + 1;
    }
  }
}
