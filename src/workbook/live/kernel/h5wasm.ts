// Stands in for h5wasm in the kernel's bundle. The library has 4 MB, and only FCLIB's files need it.
import type * as H5wasm from 'h5wasm';
import { loadLibrary } from './libraries.js';

export let File: typeof H5wasm.File;

export const ready: typeof H5wasm.ready = loadLibrary('h5wasm').then((library) => {
  File = (library as typeof H5wasm).File;
  return (library as typeof H5wasm).ready;
});
