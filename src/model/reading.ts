// What the schema knows and notes while it checks one model: the units, and all that is doubtful.
import { toDotPath } from 'zod/v4/core';
import type { WrittenFormula } from './formula.js';
import type { UnitSizes } from './units.js';

/** The path to the first place in `whole` that holds `part`. */
function pathTo(part: unknown, whole: unknown): PropertyKey[] | undefined {
  if (whole === part) return [];
  if (typeof whole !== 'object' || whole === null || ArrayBuffer.isView(whole)) return undefined;
  for (const [key, entry] of Array.isArray(whole) ? whole.entries() : Object.entries(whole)) {
    const rest = pathTo(part, entry);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** What a reading has noted, each with its place. */
export interface Notes {
  /** What may have been meant otherwise than it was read. */
  readonly doubts: readonly string[];
  /** A quantity that is written with a unit. */
  readonly quantityWithUnit?: string;
  readonly formulasWithZ: readonly string[];
}

export class Reading {
  private static active?: Reading;
  private readonly noted: { readonly part: unknown; readonly doubt: string }[] = [];
  private readonly textsWithZ = new Set<string>();
  private textWithUnit?: string;

  constructor(
    private readonly whole: unknown,
    readonly sizes: UnitSizes,
  ) {}

  /**
   * zod hands a transform nothing but its value. It starts every transform before it first waits, however, so that one
   * can take the reading from here as its first step, even while several models are being checked.
   */
  static get current(): Reading {
    if (!Reading.active) throw new Error('A schema ran outside a reading, or asked for the reading after a wait.');
    return Reading.active;
  }

  /** Makes this the current reading while `check` starts. */
  start<Result>(check: () => Result): Result {
    Reading.active = this;
    try {
      return check();
    } finally {
      Reading.active = undefined;
    }
  }

  /** Notes a doubt about a text or an object of the model. */
  note(part: unknown, doubt: string): void {
    this.noted.push({ part, doubt });
  }

  noteFormula(text: string, { doubts, hasUnit, readsZ }: WrittenFormula): void {
    for (const doubt of doubts) this.note(text, `In the formula ${JSON.stringify(text)}, ${doubt}`);
    if (hasUnit) this.textWithUnit ??= text;
    if (readsZ) this.textsWithZ.add(text);
  }

  private placed(part: unknown, message: string): string {
    const place = toDotPath(pathTo(part, this.whole) ?? []);
    return place ? `${place}: ${message}` : message;
  }

  /** Ask only once the model has passed the check. */
  notes(): Notes {
    const quoted = (text: string): string => this.placed(text, JSON.stringify(text));
    return {
      doubts: this.noted.map(({ part, doubt }) => this.placed(part, doubt)),
      quantityWithUnit: this.textWithUnit && quoted(this.textWithUnit),
      formulasWithZ: [...this.textsWithZ].map(quoted),
    };
  }
}
