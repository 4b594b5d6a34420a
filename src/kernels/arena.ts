import { InputError } from '../runtime/errors.js';
import { Crew } from './thread-team.js';
import { type Address, isShared, type Kernels, kernelsOn } from './kernels.js';

const PAGE = 65_536;
const CACHE_LINE = 64;

/** The most that one WebAssembly memory can hold. */
export const ARENA_LIMIT: number = 2 ** 32 - PAGE;

// A memory cannot be freed at will. A released one waits here for its next use, or for the collector.
let spares: WeakRef<WebAssembly.Memory>[] = [];

export function gibibytes(bytes: number): string {
  return `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
}

function obtainMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE);
  spares = spares.filter((spare) => spare.deref());
  const similar = spares.findIndex((spare) => {
    const memory = spare.deref();
    const ratio = memory && isShared(memory) === shared ? memory.buffer.byteLength / (pages * PAGE) : 0;
    return ratio > 1 / 8 && ratio < 2;
  });
  const memory = similar < 0 ? undefined : spares.splice(similar, 1)[0].deref();
  if (!memory) return new WebAssembly.Memory({ initial: pages, ...(shared && { shared, maximum: PAGE }) });
  memory.grow(Math.max(0, pages - memory.buffer.byteLength / PAGE));
  return memory;
}

/** One WebAssembly memory, divided into named parts, and the kernels that work on it. It starts with stale contents. */
export class Arena<Part extends string = string> {
  readonly at: Readonly<Record<Part, Address>>;
  private live?: { memory: WebAssembly.Memory; crew: Crew; doubles: Float64Array; integers: Int32Array };

  /** `sizes` are in bytes. With more than one thread, the crew has helpers until it is dismissed. */
  constructor(sizes: Readonly<Record<Part, number>>, threads: number = 1) {
    const at = {} as Record<Part, Address>;
    let end = CACHE_LINE;
    for (const part in sizes) {
      at[part] = end;
      end += Math.ceil(sizes[part] / CACHE_LINE) * CACHE_LINE;
    }
    if (end > ARENA_LIMIT) {
      throw new InputError(`A matrix needs ${gibibytes(end)}, and one WebAssembly memory holds 4. Use a coarser mesh.`);
    }
    const memory = obtainMemory(end, threads > 1);
    const { buffer } = memory;
    this.at = at;
    this.live = {
      memory,
      crew: new Crew(kernelsOn(memory)),
      doubles: new Float64Array(buffer),
      integers: new Int32Array(buffer),
    };
    if (threads > 1) this.crew.hire(memory, threads - 1);
  }

  private get contents(): NonNullable<typeof this.live> {
    if (!this.live) throw new Error('This matrix was released, and cannot be used again.');
    return this.live;
  }

  get kernels(): Kernels {
    return this.crew.kernels;
  }

  get crew(): Crew {
    return this.contents.crew;
  }

  doubles(address: Address, count: number): Float64Array {
    return this.contents.doubles.subarray(address / 8, address / 8 + count);
  }

  integers(address: Address, count: number): Int32Array {
    return this.contents.integers.subarray(address / 4, address / 4 + count);
  }

  /** Hands the memory on. Views taken from it must not be used afterwards. */
  release(): void {
    this.live?.crew.dismiss();
    if (this.live) spares.push(new WeakRef(this.live.memory));
    this.live = undefined;
  }
}
