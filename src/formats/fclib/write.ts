// A problem of ours as a local FCLIB problem. The sign conventions agree: W = A, q = −b and r = λ.
import { lawsOf } from '../../contact/problem.js';
import { addInPlace, dot, scale } from '../../linalg/vector.js';
import { type Prepared, requirePrepared } from '../../solve/prepared.js';
import { requireSolution, type Solution } from '../../solve/solution.js';
import { InputError } from '../../runtime/errors.js';
import { TEXT } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';
import { run } from '../../runtime/task.js';
import { type Tree, writeHdf5 } from './hdf5.js';

/** W is dense, and the file must stay within what the readers take. */
const MAX_MULTIPLIERS = 4500;

const integer = (value: number): Int32Array => Int32Array.of(value);

function compressedColumns(rows: number, p: Int32Array, i: Int32Array, x: Float64Array): Tree {
  return { m: integer(rows), n: integer(p.length - 1), nz: integer(-1), nzmax: integer(x.length), p, i, x };
}

/** Refuses what the format cannot hold. @internal */
export function requireFclibFit({ problem: { dimension, friction, gap }, increments }: Prepared): void {
  if (increments) throw new InputError('FCLIB holds one static problem, not a load history. Remove `increments`.');
  if (lawsOf(friction).includes('tresca') || friction.axes) {
    throw new InputError(
      `FCLIB holds isotropic Coulomb friction only, not ${friction.axes ? 'orthotropic' : 'Tresca'} friction.`,
    );
  }
  if (gap.length === 0 || dimension * gap.length > MAX_MULTIPLIERS) {
    throw new InputError(
      `FCLIB files are written for 1 to ${MAX_MULTIPLIERS / dimension} contact nodes, not ${gap.length}.`,
    );
  }
}

/**
 * The problem, with the solution if that has converged. A body that only contact holds has no W. It is tied by springs
 * that are slack where the solution has it, which leaves that solution as it is.
 */
export async function toFclib(
  prepared: Prepared,
  solution: Solution,
  options: { readonly title?: string } = {},
): Promise<Uint8Array> {
  requirePrepared(prepared);
  requireSolution(solution);
  requireFclibFit(prepared);
  const { title = 'stickslip' } = checkOptions('toFclib', options, ['title'], { title: TEXT });
  const { dimension, b, friction, matrix, modes, sigmaMax } = await run(prepared.forms.dual());
  const isSolved = solution.status === 'converged';
  if (modes.length > 0 && !isSolved) {
    throw new InputError('A body that only contact holds needs its solution to be written.');
  }

  const n = b.length;
  const entry = matrix.reader();
  const W = new Float64Array(n * n).map((_, k) => entry(k % n, Math.floor(k / n)));
  const columnOf = (j: number): Float64Array => W.subarray(n * j, n * (j + 1));
  // Each rigid motion R gets a spring: W += σ_max (B R)(B R)ᵀ / ‖B R‖².
  for (const { BR } of modes) {
    const squaredNorm = dot(BR, BR);
    BR.forEach((weight, j) => addInPlace(columnOf(j), (weight * sigmaMax) / squaredNorm, BR));
  }
  const r = solution.lambda;
  const u = scale(-1, solution.jump);
  const tiedQ = (): Float64Array => u.map((value, j) => value - dot(columnOf(j), r));
  const q = modes.length > 0 ? tiedQ() : scale(-1, b);
  const starts = new Int32Array(n + 1).map((_, j) => n * j);
  const rowIndices = new Int32Array(n * n).map((_, k) => k % n);
  const tied = modes.length > 0 ? ' Floating bodies are tied by springs that are slack at the solution.' : '';
  return writeHdf5({
    fclib_local: {
      spacedim: integer(dimension),
      W: compressedColumns(n, starts, rowIndices, W),
      vectors: { q, mu: friction.coefficient },
      info: {
        title,
        description: `Static linear elasticity, condensed onto the contact nodes.${tied}`,
        math_info: 'W is symmetric.',
      },
    },
    ...(isSolved && { solution: { r, u } }),
  });
}
