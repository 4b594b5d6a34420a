// A load history: one contact problem after another, each from the state that the last one left. This is backward Euler
// for quasi-static friction. All share one operator, and so one factorisation.
import { methodsFor } from '../driver/auto.js';
import { DEFAULT_TOLERANCE } from '../driver/driver.js';
import type { Observed } from '../driver/run-method.js';
import { atTime, startTime, timeText } from '../model/increments.js';
import type { SolverSettings } from '../model/model.js';
import { type Diagnostic, withWarnings } from '../runtime/diagnostic.js';
import { withPlace } from '../runtime/errors.js';
import { relabel, type Task } from '../runtime/task.js';
import { shortNumber } from '../runtime/text.js';
import { toTrace } from './contact-trace.js';
import { caveatsOf, type Described, describeState, holds } from './describe-state.js';
import { HistoryWarnings } from './history-warnings.js';
import type { Prepared } from './prepared.js';
import { type IncrementResult, type Solution, summarizeContact } from './solution.js';
import { preparedAt, type State, takeStep } from './state.js';

export type Untimed = Described & Pick<Solution, 'diagnostics'>;

type Settings = SolverSettings & Observed;
type Work = Record<'iterations' | 'products' | 'innerProducts', number>;

/** `auto` halves a failed increment down to a sixteenth. That also finds the last t that holds to a sixteenth of it. */
const MAX_HALVINGS = 4;

function restarted(method: string): Diagnostic {
  const message = `${method} fell into a cycle when it started from the previous increment, and converged from its own start.`;
  return { code: 'fallback', message };
}

/** Goes along the load path, and remembers the last state that held. */
class Path {
  held?: State;
  heldTime: number;
  /** Of every step that was tried. */
  readonly work: Work = { iterations: 0, products: 0, innerProducts: 0 };
  /** The steps that have held. */
  steps = 0;
  private readonly tolerance: number;

  constructor(
    private readonly prepared: Prepared,
    private readonly times: readonly number[],
    private readonly settings: Settings,
  ) {
    this.heldTime = startTime(times);
    this.tolerance = settings.tolerance ?? DEFAULT_TOLERANCE;
  }

  private *attempt(prepared: Prepared, t: number, start: Settings['start']): Task<State> {
    // A reference solution is that of the last increment.
    const reference = t === this.times.at(-1) ? this.settings.reference : undefined;
    let state: State;
    try {
      state = yield* takeStep(prepared, { ...this.settings, reference, start }, this.held);
    } catch (error) {
      throw withPlace(`At ${timeText(t)}`, error);
    }
    const { iteration = 0, products = 0, innerProducts = 0 } = state.run.history.at(-1) ?? {};
    this.work.iterations += iteration;
    this.work.products += products;
    this.work.innerProducts += innerProducts;
    return state;
  }

  /** The user's start serves the first step. Each later one starts from the last. */
  private *stepTo(t: number): Task<State> {
    const { held, settings } = this;
    const prepared = atTime(t, () => preparedAt(this.prepared, t, held));
    const last = held && {
      lambda: held.run.lambda,
      bodies: held.run.displacements.map((displacement) => ({ displacement })),
    };
    let state = yield* this.attempt(prepared, t, last ?? settings.start);
    // At the last forces every slipping node is on the edge between two sets, where active set methods are apt to cycle.
    if (last && state.run.stoppedBy === 'cycle') {
      const afresh = yield* this.attempt(prepared, t, undefined);
      const diagnostics = [...afresh.run.diagnostics, restarted(state.run.method)];
      if (holds(afresh, this.tolerance)) state = { ...afresh, run: { ...afresh.run, diagnostics } };
    }
    if (holds(state, this.tolerance)) {
      this.held = state;
      this.heldTime = t;
      this.steps++;
    }
    return state;
  }

  /** The state at t. If no way of halving reaches t, it is the failed attempt at the whole increment. */
  *advanceTo(t: number, halvings: number): Task<State> {
    const middle = (this.heldTime + t) / 2;
    const whole = yield* this.stepTo(t);
    // A shorter step would be no easier on rounding.
    const mayHalve = halvings > 0 && middle < t && whole.run.stoppedBy !== 'rounding';
    if (this.held === whole || !mayHalve) return whole;

    const firstHalf = yield* this.advanceTo(middle, halvings - 1);
    if (this.held !== firstHalf) return whole;
    const secondHalf = yield* this.advanceTo(t, halvings - 1);
    return this.held === secondHalf ? secondHalf : whole;
  }
}

function halved(steps: number): Diagnostic {
  const message = `The increment failed as a whole, and was taken in ${steps} smaller steps, which are not listed. Use more increments here.`;
  return { code: 'halved-increment', message };
}

function cutShort(t: number, status: Solution['status'], lastHeld: number | null, left: number): Diagnostic {
  const held = lastHeld === null ? 'No earlier t held either' : `The last t that held is ${shortNumber(lastHeld)}`;
  const rest = left > 0 ? ` Later increments that were not tried: ${left}.` : '';
  const message = `The load history ends at ${timeText(t)}, where no solution was found. ${held}.${rest}`;
  return { code: status === 'no-equilibrium' ? status : 'not-converged', message };
}

function incrementOf(t: number, described: Described, work: Pick<Work, 'iterations' | 'products'>): IncrementResult {
  const { status, method, certificate, strainEnergy, maxDisplacement, contacts, probes, reactions } = described;
  return {
    t,
    status,
    method,
    ...work,
    certificate,
    strainEnergy,
    maxDisplacement,
    contacts: contacts.map(summarizeContact),
    probes,
    reactions,
    traces: contacts.map(({ points }) => toTrace(points)),
  };
}

/** An increment as a solution of its own. Its time is that of its iterations. */
function wholeSolution(described: Described, diagnostics: readonly Diagnostic[], seconds: number): Solution {
  return {
    ...described,
    seconds,
    timings: { assembly: 0, factorization: 0, iteration: seconds },
    ...withWarnings(diagnostics),
  };
}

export function* followHistory(prepared: Prepared, times: readonly number[], settings: Settings): Task<Untimed> {
  const { tolerance = DEFAULT_TOLERANCE, method = 'auto', keepFields } = settings;
  // A method that could not take the friction of a later increment is refused before the first.
  methodsFor(prepared.forms.withData({ ...prepared.forms.problem, friction: prepared.anyFriction }), method);
  const path = new Path(prepared, times, settings);
  const warnings = new HistoryWarnings();
  const increments: IncrementResult[] = [];

  for (let k = 0; ; k++) {
    const t = times[k];
    const start = performance.now();
    const before = { ...path.work, steps: path.steps, slip: path.held?.slip };
    const state = yield* relabel(path.advanceTo(t, method === 'auto' ? MAX_HALVINGS : 0), ({ stage }) => ({
      stage: `increment ${k + 1} of ${times.length}, ${timeText(t)}: ${stage}`,
      fraction: k / times.length,
    }));
    const hasHeld = path.held === state;
    const steps = path.steps - before.steps;

    const described = describeState(state, tolerance, before.slip);
    const diagnostics = [...state.run.diagnostics, ...caveatsOf(state, tolerance)];
    if (hasHeld && steps > 1) diagnostics.push(halved(steps));
    warnings.add(t, hasHeld ? state.run.scales.force : 0, diagnostics);
    const work = {
      iterations: path.work.iterations - before.iterations,
      products: path.work.products - before.products,
    };
    increments.push({
      ...incrementOf(t, described, work),
      ...(keepFields && { solution: wholeSolution(described, diagnostics, (performance.now() - start) / 1000) }),
    });

    const left = times.length - 1 - k;
    if (hasHeld && left > 0) {
      // An increment whose start solves it has no step that would report, or let the user interrupt.
      yield { stage: `increment ${k + 1} of ${times.length}, ${timeText(t)}`, fraction: (k + 1) / times.length };
      continue;
    }
    // Under a paper's rule an earlier increment may have missed the certificate, and then so has the history.
    const { status } = increments.findLast((increment) => increment.status !== 'converged') ?? described;
    const history = { ...described, ...work, status, increments, totals: path.work };
    if (hasHeld) return { ...history, diagnostics: warnings.all() };
    const lastHeld = path.held ? path.heldTime : null;
    return { ...history, lastHeld, diagnostics: [...warnings.all(), cutShort(t, status, lastHeld, left)] };
  }
}
