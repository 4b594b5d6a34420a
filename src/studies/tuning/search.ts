// Finds the cheapest point of a cost that is noisy, has plateaus, and is infinite where a run fails.
//
// A point has one coordinate for each parameter: the number of notches from where the search starts, on a logarithmic
// scale. The search goes along one axis at a time, through the best point so far, until no axis has a better one.
import type { Task } from '../../runtime/task.js';

/** One notch changes a parameter by 4.4 %. */
export const NOTCHES_PER_OCTAVE = 16;
/** A run is good if it costs at most so many times the best. A run that passes this has lost, and is given up. */
const GOOD_RATIO = 2;

/** Without a given range, an axis is tried at 4, 16 and 1024 times its start, and at as small a share of it. */
const STRIDES = [2, 4, 10].map((octaves) => octaves * NOTCHES_PER_OCTAVE);
/** How fast the cost is taken to be able to fall into a gap between two runs: by this share in each octave. */
const FALL_PER_OCTAVE = 0.25;
/** A gap is not worth a run if it promises less than this share of the best cost, or less than one step. */
const MIN_GAIN = 0.02;
/** The most runs that look into gaps, which the axes share. */
const MAX_REFINEMENTS = 16;
/** The ends of the good range are found to within a factor of 2. */
const RANGE_PRECISION = NOTCHES_PER_OCTAVE;

export type Point = readonly number[];

/** The first and the last notch of an axis. */
export type Span = readonly [number, number];

export const WIDEST_SPAN: Span = [-Math.max(...STRIDES), Math.max(...STRIDES)];

/** The cost at a point. It is infinite if the run fails, or passes the `budget`. */
export type Cost = (point: Point, budget: number) => Task<number>;

interface Trial {
  readonly point: Point;
  readonly cost: number;
}

/** A trial on a line, by its notch there. */
interface Sample {
  readonly notch: number;
  readonly cost: number;
}

export class Search {
  /** Of several that cost the same, the one that was found first. */
  best: Trial;
  private readonly trials: Trial[] = [];

  constructor(
    private readonly spans: readonly Span[],
    private readonly costAt: Cost,
  ) {
    this.best = { point: spans.map(() => 0), cost: Infinity };
  }

  private isGood(cost: number): boolean {
    return Number.isFinite(cost) && cost <= GOOD_RATIO * this.best.cost;
  }

  /** No point is run twice. */
  private *tryPoint(point: Point): Task<number> {
    const known = this.trials.find((trial) => trial.point.every((notch, k) => notch === point[k]));
    if (known) return known.cost;
    const trial = { point, cost: yield* this.costAt(point, GOOD_RATIO * this.best.cost) };
    this.trials.push(trial);
    if (trial.cost < this.best.cost) this.best = trial;
    return trial.cost;
  }

  private clamped(axis: number, notch: number): number {
    const [first, last] = this.spans[axis];
    return Math.max(first, Math.min(last, notch));
  }

  /** Tries a notch on the line that runs along `axis` through the best point. */
  private tryNotch(axis: number, notch: number): Task<number> {
    return this.tryPoint(this.best.point.with(axis, this.clamped(axis, notch)));
  }

  /** The trials on that line, in order. */
  private line(axis: number): Sample[] {
    return this.trials
      .filter(({ point }) => point.every((notch, k) => k === axis || notch === this.best.point[k]))
      .map(({ point, cost }) => ({ notch: point[axis], cost }))
      .sort((a, b) => a.notch - b.notch);
  }

  /** Strides up and then down, each until a run has lost or the span ends. */
  private *goOutwards(axis: number): Task<void> {
    const from = this.best.point[axis];
    for (const direction of [1, -1]) {
      for (const stride of [...STRIDES, Infinity]) {
        const cost = yield* this.tryNotch(axis, from + direction * stride);
        if (!this.isGood(cost) && Number.isFinite(this.best.cost)) break;
      }
    }
  }

  /** Halves the gap in which the cost could be lowest: a wide one, or one beside a cheap run. */
  private *refine(axis: number): Task<void> {
    for (let run = 0; run < MAX_REFINEMENTS / this.spans.length; run++) {
      const line = this.line(axis);
      const gaps = line.slice(1).flatMap((right, k) => {
        const left = line[k];
        const width = right.notch - left.notch;
        // Two runs of one cost stand on a plateau.
        if (width < 2 || left.cost === right.cost) return [];
        const promise = Math.min(left.cost, right.cost) * (1 - FALL_PER_OCTAVE) ** (width / NOTCHES_PER_OCTAVE);
        return [{ middle: left.notch + Math.floor(width / 2), promise }];
      });
      const [gap] = gaps.sort((a, b) => a.promise - b.promise);
      if (!gap || this.best.cost - gap.promise < Math.max(1, MIN_GAIN * this.best.cost)) return;
      yield* this.tryNotch(axis, gap.middle);
    }
  }

  /** From the best point in one direction: the last run of the good ones in a row, and the run beyond it, if any. */
  edge(axis: number, direction: number): { readonly inside: number; readonly outside?: number } {
    const from = this.best.point[axis];
    const ahead = this.line(axis).filter(({ notch }) => direction * (notch - from) > 0);
    let inside = from;
    for (const { notch, cost } of direction > 0 ? ahead : ahead.reverse()) {
      if (!this.isGood(cost)) return { inside, outside: notch };
      inside = notch;
    }
    return { inside };
  }

  /** Bisects both ends of the good range. An end that is the best point itself is followed to the next notch. */
  private *findEdges(axis: number): Task<void> {
    for (const direction of [1, -1]) {
      for (;;) {
        const { inside, outside = inside } = this.edge(axis, direction);
        const precision = inside === this.best.point[axis] ? 1 : RANGE_PRECISION;
        if (Math.abs(outside - inside) <= precision) break;
        yield* this.tryNotch(axis, Math.floor((inside + outside) / 2));
      }
    }
  }

  /** Where no axis has a run that converges, all parameters are moved together. */
  private *goDiagonally(): Task<void> {
    for (const notch of STRIDES.flatMap((stride) => [stride, -stride])) {
      if (Number.isFinite(this.best.cost)) return;
      yield* this.tryPoint(this.spans.map((_, axis) => this.clamped(axis, notch)));
    }
  }

  *run(): Task<void> {
    const count = this.spans.length;
    yield* this.tryPoint(this.best.point);
    for (let axis = 0; axis < count && !Number.isFinite(this.best.cost); axis++) yield* this.goOutwards(axis);
    yield* this.goDiagonally();
    if (!Number.isFinite(this.best.cost)) return;

    // `settled` counts the axes that have been searched through the best point, as it is now.
    for (let pass = 0, settled = 0; settled < count; pass++) {
      const axis = pass % count;
      const before = this.best;
      yield* this.goOutwards(axis);
      // An axis that has been refined before is refined again only if its best value has moved far.
      if (pass < count || this.best !== before) yield* this.refine(axis);
      yield* this.findEdges(axis);
      settled = this.best === before ? settled + 1 : 1;
    }
  }
}
