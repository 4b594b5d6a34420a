import { fmaBinary, simdBinary } from './binaries.generated.js';

/** A byte offset into an arena. */
export type Address = number;

/** A sparse matrix of d × d blocks, as the kernels take it. */
export type BlockRows = [d: number, rows: number, rowStart: Address, columns: Address, values: Address];

/** The exports of assembly/, where each is described. Sizes count 4 × 4 tiles; a flag comes back as 0 or 1. */
// prettier-ignore
export interface Kernels {
  occupiedHeight(l: Address, width: number, height: number, from: number, to: number): number;
  factorColumns(l: Address, width: number, height: number, from: number, to: number): number;
  updateColumns(l: Address, update: Address, width: number, height: number, from: number, to: number, first: number, last: number): void;
  extendAdd(child: Address, rows: number, places: Address, l: Address, update: Address, width: number): void;
  substituteForward(l: Address, width: number, height: number, x: Address, unknowns: Address, work: Address): void;
  substituteBackward(l: Address, width: number, height: number, x: Address, unknowns: Address, work: Address): void;
  defect(...parameters: [...matrix: BlockRows, x: Address, b: Address, y: Address]): void;
  relax(...parameters: [...matrix: BlockRows, x: Address, b: Address, inverses: Address, work: Address]): void;
  multiplySymmetric(a: Address, height: number, x: Address, y: Address, work: Address): void;
  pivotColumn(a: Address, size: number, j: number, swaps: Address): number;
  eliminateColumns(a: Address, size: number, from: number, to: number, first: number, last: number, work: Address): void;
}

export type KernelVariant = 'simd' | 'simd+fma';

let compiled: { variant: KernelVariant; module: WebAssembly.Module } | undefined;

/** Compiles the kernels. The two variants round differently; the default is the faster one that the runtime has. */
export function compileKernels(wanted: KernelVariant = 'simd+fma'): NonNullable<typeof compiled> {
  const decode = (base64: string): BufferSource => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
  const variant = wanted === 'simd+fma' && WebAssembly.validate(decode(fmaBinary)) ? wanted : 'simd';
  compiled = { variant, module: new WebAssembly.Module(decode(variant === 'simd' ? simdBinary : fmaBinary)) };
  return compiled;
}

/** Which kernels run here: with fused multiply-add or without. */
export function kernelVariant(): KernelVariant {
  return (compiled ?? compileKernels()).variant;
}

export function kernelsOn(memory: WebAssembly.Memory): Kernels {
  const { module } = compiled ?? compileKernels();
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
}
