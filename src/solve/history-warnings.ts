// The warnings of a load history. A hundred increments may raise the same one, which is then said once, with its t.
import { timeText } from '../model/increments.js';
import type { Diagnostic, DiagnosticCode } from '../runtime/diagnostic.js';
import { kindOf } from '../runtime/warnings.js';

/** These are about the settings, and hold at every t alike. */
const TIMELESS: readonly DiagnosticCode[] = ['ignored-setting'];
/** Every contact that grows from nothing is unresolved at first. These count only from `PEAK_SHARE` of the largest force on. */
const AT_PEAK_ONLY: readonly DiagnosticCode[] = ['coarse-contact', 'faceting'];
const PEAK_SHARE = 0.5;

interface Seen {
  readonly first: number;
  /** As it was said where the forces were largest, and so, as a rule, where it is worst. */
  readonly diagnostic: Diagnostic;
  readonly t: number;
  readonly force: number;
  readonly count: number;
  readonly last: number;
}

export class HistoryWarnings {
  private readonly seen = new Map<string, Seen>();
  private peakForce = 0;

  /** `force` is the scale of the forces at t. */
  add(t: number, force: number, diagnostics: readonly Diagnostic[]): void {
    this.peakForce = Math.max(this.peakForce, force);
    for (const diagnostic of diagnostics) {
      const kind = kindOf(diagnostic);
      const earlier = this.seen.get(kind);
      const worst = earlier && earlier.force >= force ? earlier : { diagnostic, t, force };
      this.seen.set(kind, {
        ...worst,
        first: earlier?.first ?? t,
        last: t,
        count: (earlier?.count ?? 0) + Number(earlier?.last !== t),
      });
    }
  }

  all(): Diagnostic[] {
    return [...this.seen.values()].flatMap(({ diagnostic, t, force, first, count }) => {
      const { code, message } = diagnostic;
      if (TIMELESS.includes(code)) return [diagnostic];
      if (AT_PEAK_ONLY.includes(code) && force < PEAK_SHARE * this.peakForce) return [];
      const others = count > 1 ? ` The like holds in ${count} increments, the first at ${timeText(first)}.` : '';
      return [{ code, message: `At ${timeText(t)}: ${message}${others}` }];
    });
  }
}
