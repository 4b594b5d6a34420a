import { InputError } from '../runtime/errors.js';
import { type Address, type Kernels, kernelsOn } from './kernels.js';

const PAGE = 65_536;
const CACHE_LINE = 64;

/** The most that one WebAssembly memory can hold. */
export const ARENA_LIMIT: number = 2 ** 32 - PAGE;

// A memory cannot be freed at will. A released one waits here for its next use, or for the collector.
let spares: WeakRef<WebAssembly.Memory>[] = [];

export function gibibytes(bytes: number): string {
  return `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
}

function obtainMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE);
  spares = spares.filter((spare) => spare.deref());
  const similar = spares.findIndex((spare) => {
    const ratio = (spare.deref()?.buffer.byteLength ?? 0) / (pages * PAGE);
    return ratio > 1 / 8 && ratio < 2;
  });
  const memory = similar < 0 ? undefined : spares.splice(similar, 1)[0].deref();
  if (!memory) return new WebAssembly.Memory({ initial: pages });
  memory.grow(Math.max(0, pages - memory.buffer.byteLength / PAGE));
  return memory;
}

/** One WebAssembly memory, divided into named parts, and the kernels that work on it. It starts with stale contents. */
export class Arena<Part extends string = string> {
  readonly at: Readonly<Record<Part, Address>>;
  private live?: { memory: WebAssembly.Memory; kernels: Kernels; doubles: Float64Array; integers: Int32Array };

  /** `sizes` are in bytes. */
  constructor(sizes: Readonly<Record<Part, number>>) {
    const at = {} as Record<Part, Address>;
    let end = CACHE_LINE;
    for (const part in sizes) {
      at[part] = end;
      end += Math.ceil(sizes[part] / CACHE_LINE) * CACHE_LINE;
    }
    if (end > ARENA_LIMIT) {
      throw new InputError(`A matrix needs ${gibibytes(end)}, and one WebAssembly memory holds 4. Use a coarser mesh.`);
    }
    const memory = obtainMemory(end);
    const { buffer } = memory;
    this.at = at;
    this.live = {
      memory,
      kernels: kernelsOn(memory),
      doubles: new Float64Array(buffer),
      integers: new Int32Array(buffer),
    };
  }

  private get contents(): NonNullable<typeof this.live> {
    if (!this.live) throw new Error('This matrix was released, and cannot be used again.');
    return this.live;
  }

  get kernels(): Kernels {
    return this.contents.kernels;
  }

  doubles(address: Address, count: number): Float64Array {
    return this.contents.doubles.subarray(address / 8, address / 8 + count);
  }

  integers(address: Address, count: number): Int32Array {
    return this.contents.integers.subarray(address / 4, address / 4 + count);
  }

  /** Hands the memory on. Views taken from it must not be used afterwards. */
  release(): void {
    if (this.live) spares.push(new WeakRef(this.live.memory));
    this.live = undefined;
  }
}
