// Keeps the states of the nodes during a run, for an explorer to show.
import { classifyNodes, type NodeStates } from '../../figures/node-states.js';
import { STEPS_FOR_CYCLE } from '../../figures/set-cycles.js';
import type { Prepared } from '../../solve/prepared.js';
import type { Iterate } from '../../solvers/method.js';

/** The state of every node after one step. */
export interface Frame extends NodeStates {
  readonly step: number;
}

/** A long run keeps only every second, fourth or eighth step for its curve and its frames. */
const MAX_FRAMES = 400;

export class Recording {
  /** Every so many steps are kept. */
  stride = 1;
  /** The last steps, with none left out, so that a cycle shows in them. */
  recent: Frame[] = [];
  lastIterate?: Iterate;
  private kept: Frame[] = [];

  constructor(private readonly prepared: Prepared) {}

  add(iterate: Iterate): void {
    const step = (this.recent.at(-1)?.step ?? 0) + Number(iterate.kind !== 'start');
    const frame = { step, ...classifyNodes(this.prepared, iterate) };
    // A method may overwrite its vectors in the next step.
    this.lastIterate = { ...iterate, lambda: iterate.lambda.slice(), gradient: iterate.gradient.slice() };
    this.recent = [...this.recent.filter((earlier) => earlier.step < step), frame].slice(-STEPS_FOR_CYCLE);
    if (step % this.stride === 0 && step !== this.kept.at(-1)?.step) this.kept.push(frame);
    if (this.kept.length > MAX_FRAMES) {
      this.kept = this.kept.filter((_, k) => k % 2 === 0);
      this.stride = 2 * this.stride;
    }
  }

  /** Those that are kept, and then all the recent ones, so that a reader can step through a cycle. */
  get frames(): Frame[] {
    return [...this.kept.filter(({ step }) => step < this.recent[0].step), ...this.recent];
  }
}
