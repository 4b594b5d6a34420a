// The AssemblyScript functions that the WebAssembly module exports. ../kernels.ts gives their types.
export { addMultiple } from './add-multiple';
export { defect, relax } from './block-rows';
export { clear, factorColumns, occupiedHeight, updateColumns } from './cholesky';
export { extendAdd } from './extend-add';
export { eliminateColumns, pivotColumn } from './lu';
export { substituteBackward, substituteForward } from './substitute';
export { multiplySymmetric } from './symmetric-product';
