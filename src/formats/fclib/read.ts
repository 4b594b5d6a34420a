// FCLIB, the exchange format of frictional contact.
import type { FclibProblem } from '../../formulations/fclib/problem.js';
import { transpose } from '../../linalg/sparse-build.js';
import { fromTriplets, type SparseMatrix } from '../../linalg/sparse.js';
import { InputError } from '../../runtime/errors.js';
import { type Hdf5Reader, readHdf5 } from './hdf5.js';

const COMPRESSED_COLUMNS = -1;
const COMPRESSED_ROWS = -2;

function vectorAt(file: Hdf5Reader, path: string, length: number): Float64Array {
  const vector = file.numbers(path);
  if (vector.length !== length) {
    throw new InputError(`${path}: It has ${vector.length} entries, where ${length} are needed.`);
  }
  return vector;
}

/** For each entry of a compressed matrix, the number of its row or column. */
function expanded(starts: Float64Array, count: number, stored: number, path: string): Float64Array {
  const isRising =
    starts.length > count && starts[0] === 0 && starts.subarray(1, count + 1).every((start, k) => start >= starts[k]);
  if (!isRising || starts[count] > stored) {
    throw new InputError(`${path}: Give ${count + 1} rising starts, from 0 to at most ${stored}.`);
  }
  const indices = new Float64Array(starts[count]);
  for (let k = 0; k < count; k++) indices.fill(k, starts[k], starts[k + 1]);
  return indices;
}

/** The shape comes from vectors that were really read, and the header is only checked against it. */
function matrixAt(file: Hdf5Reader, path: string, rows: number, columns: number): SparseMatrix {
  const [m, n, nz] = ['m', 'n', 'nz'].map((name) => vectorAt(file, `${path}/${name}`, 1)[0]);
  if (m !== rows || n !== columns) {
    throw new InputError(`${path}: It is ${m} × ${n}, where the vectors need ${rows} × ${columns}.`);
  }
  const [p, i, x] = ['p', 'i', 'x'].map((name) => file.numbers(`${path}/${name}`));
  const stored = Math.min(i.length, x.length);
  const fits = (indices: Float64Array, count: number): boolean =>
    indices.every((k) => Number.isInteger(k) && k >= 0 && k < count);

  let rowIndices: Float64Array;
  let columnIndices: Float64Array;
  if (nz === COMPRESSED_COLUMNS) {
    rowIndices = i;
    columnIndices = expanded(p, n, stored, `${path}/p`);
  } else if (nz === COMPRESSED_ROWS) {
    rowIndices = expanded(p, m, stored, `${path}/p`);
    columnIndices = i;
  } else if (nz >= 0 && nz <= Math.min(stored, p.length)) {
    rowIndices = i.subarray(0, nz);
    columnIndices = p.subarray(0, nz);
  } else {
    throw new InputError(`${path}/nz: It is ${nz}, and ${stored} entries are stored.`);
  }
  const count = Math.min(rowIndices.length, columnIndices.length);
  rowIndices = rowIndices.subarray(0, count);
  columnIndices = columnIndices.subarray(0, count);
  // fclib.h documents triplets with their rows in p. Real files have them in i, so p counts only where i cannot.
  if (nz >= 0 && !(fits(rowIndices, m) && fits(columnIndices, n))) {
    const fromI = rowIndices;
    rowIndices = columnIndices;
    columnIndices = fromI;
  }
  if (!fits(rowIndices, m) || !fits(columnIndices, n)) {
    throw new InputError(`${path}: An index lies outside its ${m} × ${n}.`);
  }
  return fromTriplets(rowIndices, columnIndices, x.subarray(0, count), [m, n]);
}

function problemIn(file: Hdf5Reader): FclibProblem {
  const root = ['fclib_local', 'fclib_global'].find((name) => file.has(name));
  if (!root) {
    const isRolling = file.has('fclib_global_rolling') || file.has('fclib_local_rolling');
    throw new InputError(
      isRolling ? 'Rolling friction is not supported.' : 'It has no group fclib_local or fclib_global.',
    );
  }
  const equality = ['V', 'R', 'G'].find((name) => file.has(`${root}/${name}`));
  if (equality) throw new InputError(`${root}/${equality}: Equality constraints are not supported.`);
  const [dimension] = vectorAt(file, `${root}/spacedim`, 1);
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(`${root}/spacedim: It is ${dimension}. Give 2 or 3: rolling friction is not supported.`);
  }
  const mu = file.numbers(`${root}/vectors/mu`);
  const negative = mu.findIndex((coefficient) => coefficient < 0);
  if (negative >= 0) throw new InputError(`${root}/vectors/mu[${negative}]: It must not be negative.`);

  const common = { title: file.text(`${root}/info/title`), dimension, mu };
  const size = dimension * mu.length;
  if (root === 'fclib_local') {
    return {
      ...common,
      kind: 'local',
      q: vectorAt(file, `${root}/vectors/q`, size),
      Wt: transpose(matrixAt(file, `${root}/W`, size, size)),
    };
  }
  const f = file.numbers(`${root}/vectors/f`);
  const w = vectorAt(file, `${root}/vectors/w`, size);
  const M = matrixAt(file, `${root}/M`, f.length, f.length);
  const H = matrixAt(file, `${root}/H`, f.length, size);
  return { ...common, kind: 'global', M, H, f, w };
}

/** Stored solutions and guesses are not read: those of real files are often all zeros, or far off. */
export function readFclib(bytes: Uint8Array): Promise<FclibProblem> {
  return readHdf5(bytes, problemIn);
}

export function summarizeFclib(problem: FclibProblem): object {
  const { kind, title = null, dimension, mu } = problem;
  const sorted = mu.toSorted();
  const matrices: Record<string, SparseMatrix> =
    problem.kind === 'local' ? { W: problem.Wt } : { M: problem.M, H: problem.H };
  const sizes = Object.entries(matrices).map(([name, { rowStart, blockColumns, values }]): [string, object] => [
    name,
    { rows: rowStart.length - 1, columns: blockColumns, entries: values.length },
  ]);
  return {
    kind,
    title,
    dimension,
    contacts: mu.length,
    mu: [sorted[0], sorted.at(-1)],
    matrices: Object.fromEntries(sizes),
  };
}
