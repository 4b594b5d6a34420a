// Sends a cell's outputs to the page. An endless loop that prints must not bury the page, or Stop could not be pressed.
import { from } from 'arquero';
import { format, inspect } from 'node-inspect-extracted';
import { show } from '../../../notebook/show.js';
import type { CellWriter } from '../../../runtime/host.js';
import { PROGRESS_MIME } from '../../../views/mime.js';
import { tellPage } from './messages.js';

type Stream = 'stdout' | 'stderr';

/** So many prints go to the page at once. Later ones are gathered, and go at intervals. */
const PRINTS_AT_ONCE = 200;
const MILLISECONDS_BETWEEN_PRINTS = 100;
/** More than anyone would read, and about as much as a page can hold and still answer a click. */
const MAX_CHARACTERS = 200_000;
const MAX_OUTPUTS = 500;

/** The outputs of one run of a cell. */
export class CellOutputs {
  private prints = 0;
  private characters = 0;
  private outputs = 0;
  private isFull = false;
  private stream?: Stream;
  private gathered = '';
  private lastSent = 0;

  readonly display: CellWriter = (output, update) => {
    this.flush();
    if (!update && !(PROGRESS_MIME in output.data) && !this.startOutput(undefined)) return;
    // As on its way to Jupyter, whatever JSON cannot hold is left out.
    const content = JSON.parse(JSON.stringify(output)) as Record<string, unknown>;
    tellPage({ kind: 'output', type: update ? 'update_display_data' : 'display_data', content });
  };

  print(stream: Stream, text: string): void {
    if (this.isFull || (stream !== this.stream && !this.startOutput(stream))) return;
    this.gathered += text.slice(0, MAX_CHARACTERS - this.characters);
    this.characters += text.length;
    this.prints++;
    if (this.characters > MAX_CHARACTERS) {
      this.cutOff(`${MAX_CHARACTERS} characters`);
    } else if (this.prints <= PRINTS_AT_ONCE || performance.now() - this.lastSent > MILLISECONDS_BETWEEN_PRINTS) {
      this.flush();
    } else if (this.gathered === text) {
      setTimeout(() => this.flush(), MILLISECONDS_BETWEEN_PRINTS);
    }
  }

  flush(): void {
    if (!this.gathered) return;
    tellPage({ kind: 'output', type: 'stream', content: { name: this.stream, text: this.gathered } });
    this.gathered = '';
    this.lastSent = performance.now();
  }

  /** Gives whether there is room for one more. */
  private startOutput(stream: Stream | undefined): boolean {
    this.flush();
    this.stream = stream;
    this.outputs++;
    if (this.outputs > MAX_OUTPUTS && !this.isFull) this.cutOff(`${MAX_OUTPUTS} outputs`);
    return !this.isFull;
  }

  private cutOff(limit: string): void {
    this.flush();
    this.isFull = true;
    const text = `A page shows up to ${limit} of a cell. The cell runs on, and the rest is left out.\n`;
    tellPage({ kind: 'output', type: 'stream', content: { name: 'stderr', text } });
  }
}

/** Has the console print into the running cell, in the words of Node's console. */
export function redirectConsole(current: () => CellOutputs): void {
  const printer =
    (stream: Stream) =>
    (...values: unknown[]) =>
      current().print(stream, `${format(...values)}\n`);
  const log = printer('stdout');
  const error = printer('stderr');
  const timers = new Map<string, number>();
  const replacements: Partial<Console> = {
    log,
    info: log,
    debug: log,
    error,
    warn: error,
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    table: (rows: unknown) => (Array.isArray(rows) && typeof rows[0] === 'object' ? show(from(rows)) : log(rows)),
    assert: (holds?: boolean, ...values: unknown[]) => holds || error('Assertion failed', ...values),
    time: (label: string = 'default') => timers.set(label, performance.now()),
    timeEnd: (label: string = 'default') =>
      log(`${label}: ${(performance.now() - (timers.get(label) ?? NaN)).toFixed(3)}ms`),
  };
  Object.assign(console, replacements);
}
