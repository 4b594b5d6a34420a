// Threads that share one memory, and split the range of a kernel between them. Each number is still computed by the
// same steps, so that the threads do not change the answer.
import { host, type Thread } from '../runtime/host.js';
import { type Kernels, kernelsOn, moduleFor } from './kernels.js';

/** The kernels whose last two parameters are a range, of which any parts can be done side by side. */
const KERNELS = ['factorColumns', 'updateColumns', 'extendAdd', 'clear'] as const;

type Splittable = (typeof KERNELS)[number];
type Leading<Name extends Splittable> =
  Parameters<Kernels[Name]> extends [...infer Rest, unknown, unknown] ? Rest : never;
type Range = readonly [from: number, to: number, step: number];

/** Places on the board. Parts are numbered through all jobs, so that a late helper cannot take one of an old job. */
const TAKEN = 0;
const POSTED = 1;
const DONE = 2;
const FIRST = 3;
const JOB = 4;

const MILLISECONDS_BETWEEN_CHECKS = 200;

export interface Post {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly board: Uint32Array;
}

function call(kernels: Kernels, name: Splittable, leading: Iterable<number>, first: number, last: number): void {
  const byName: Record<Splittable, (...numbers: number[]) => unknown> = kernels;
  byName[name](...leading, first, last);
}

/** Does parts until none is left, and gives the number of the next. */
function work(kernels: Kernels, counters: Int32Array, board: Uint32Array): number {
  for (;;) {
    const part = Atomics.load(counters, TAKEN);
    if (part >= Atomics.load(counters, POSTED)) return part;
    if (Atomics.compareExchange(counters, TAKEN, part, part + 1) !== part) continue;
    const [kernel, from, to, step, count, ...leading] = board.subarray(JOB);
    const first = from + step * (part - counters[FIRST]);
    call(kernels, KERNELS[kernel], leading.slice(0, count), first, Math.min(first + step, to));
    Atomics.add(counters, DONE, 1);
    Atomics.notify(counters, DONE);
  }
}

/** What a helper does until its thread is ended. */
export function serve({ module, memory, board }: Post): never {
  const kernels = kernelsOn(memory, module);
  const counters = new Int32Array(board.buffer);
  for (;;) Atomics.wait(counters, POSTED, work(kernels, counters, board));
}

/** The threads that pay for so many flops, of those that are allowed. Starting one takes as long as a billion. */
export function threadsFor(flops: number, allowed: number = host.cores): number {
  return host.startThread ? Math.max(1, Math.min(allowed, 8, Math.floor(flops / 3e9))) : 1;
}

export class Crew {
  private readonly helpers: Thread[] = [];
  private board?: Uint32Array;

  constructor(readonly kernels: Kernels) {}

  /** The memory must be a shared one. Work never waits for a helper to start. */
  hire(memory: WebAssembly.Memory, count: number): void {
    this.board = new Uint32Array(new SharedArrayBuffer(128));
    while (host.startThread && this.helpers.length < count) {
      const helper = host.startThread();
      helper.post('serve', { module: moduleFor(memory), memory, board: this.board } satisfies Post);
      this.helpers.push(helper);
    }
  }

  dismiss(): void {
    for (const helper of this.helpers.splice(0)) helper.release();
    this.board = undefined;
  }

  /** Runs a kernel over a range, in parts of `step`. A single part is not worth waking anyone. */
  each<Name extends Splittable>(name: Name, leading: Leading<Name>, [from, to, step]: Range): void {
    const { kernels, board } = this;
    const numbers = leading as number[];
    if (!board || to - from <= step) {
      for (let first = from; first < to; first += step) call(kernels, name, numbers, first, Math.min(first + step, to));
      return;
    }
    const counters = new Int32Array(board.buffer);
    board.set([KERNELS.indexOf(name), from, to, step, numbers.length, ...numbers], JOB);
    counters[FIRST] = counters[POSTED];
    const posted = counters[FIRST] + Math.ceil((to - from) / step);
    Atomics.store(counters, POSTED, posted);
    Atomics.notify(counters, POSTED);
    work(kernels, counters, board);
    for (let done = Atomics.load(counters, DONE); done < posted; done = Atomics.load(counters, DONE)) {
      // A helper that has died would never finish the part that it took.
      if (Atomics.wait(counters, DONE, done, MILLISECONDS_BETWEEN_CHECKS) !== 'timed-out') continue;
      for (const helper of this.helpers) helper.check();
    }
  }
}
