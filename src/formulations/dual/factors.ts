// The Cholesky factor of each body, in a memory of its own, with the contact nodes eliminated last.
import type { BodyOperator, ContactOperator } from '../../contact/problem.js';
import { pinned } from '../../contact/rigid-modes/floating-bodies.js';
import { type Cholesky, factorize } from '../../linalg/cholesky.js';
import { SingularMatrixError } from '../../linalg/front.js';
import { decouple } from '../../linalg/sparse.js';
import { type Analysis, analyze } from '../../linalg/symbolic-cholesky.js';
import type { Cache } from '../../runtime/cache.js';
import { InputError } from '../../runtime/errors.js';
import { relabel, type Task } from '../../runtime/task.js';
import { requireMemory } from '../memory-limits.js';
import { contactNodes } from './condensation.js';

/** A body with its factor. A floating body has pins among its fixed unknowns, which make its K regular. */
export interface FactoredBody extends BodyOperator {
  readonly factor: Cholesky;
}

/** Work on one body's K, whose progress and failure name the body. */
export function* workOn<Result>({ name }: BodyOperator, task: Task<Result>): Task<Result> {
  try {
    return yield* relabel(task, (progress) => ({ ...progress, stage: `${name}: ${progress.stage}` }));
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(
      `The stiffness matrix of ${JSON.stringify(name)} is singular. Look for parts joined by a single node, and for extreme sizes.`,
    );
  }
}

function* ordered({ name, stiffness, mesh }: BodyOperator, last: number[]): Task<Analysis> {
  yield { stage: `ordering ${name}` };
  return analyze(stiffness, mesh.coordinates, last);
}

/** The cache keeps each body's factor by itself, so that a change to one body leaves the others factored. */
export function* factorBodies(operator: ContactOperator, cache: Cache, threads?: number): Task<FactoredBody[]> {
  const bodies = operator.bodies.map(pinned);

  // All bodies are ordered first, which tells whether their factors will fit.
  const analyses: Analysis[] = [];
  for (const [k, body] of bodies.entries()) {
    const last = contactNodes(body);
    analyses.push(yield* cache.getOrRun(`analysis ${k}`, [body.mesh, last], () => ordered(body, last)));
  }
  requireMemory(operator, analyses);

  const factored: FactoredBody[] = [];
  for (const [k, body] of bodies.entries()) {
    const { stiffness, fixed } = body;
    const factor = yield* cache.getOrRun(`factor ${k}`, [stiffness, fixed, contactNodes(body)], () =>
      workOn(body, factorize(decouple(stiffness, fixed), analyses[k], threads)),
    );
    factored.push({ ...body, factor });
  }
  return factored;
}
