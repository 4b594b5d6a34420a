import { Formulations } from '../formulations/index.js';
import { Cache } from '../runtime/cache.js';
import type { Task } from '../runtime/task.js';
import type { AnyMethod } from '../solvers/method.js';
import { leanestAlgebraOf } from '../driver/auto.js';
import type { MeshedBody } from '../model/discretization.js';
import { discretize } from '../model/discretize.js';
import { pinnedAgainstIdleMotions } from './free-motions.js';
import { meshBodies } from '../model/meshing.js';
import type { Prepared } from './prepared.js';
import type { CheckedModel } from '../model/schema.js';

/** What a `shared` cache holds is used again, and is not freed with the result. */
function* assembled(model: CheckedModel, bodies: readonly MeshedBody[], start: number, shared?: Cache): Task<Prepared> {
  const cache = shared ?? new Cache();
  const discretization = yield* discretize(model, bodies, cache);
  let below: Prepared | undefined;
  return {
    ...discretization,
    ...pinnedAgainstIdleMotions(discretization, new Formulations(discretization.problem, cache)),
    settings: model.solver,
    assemblySeconds: (performance.now() - start) / 1000,
    *coarser() {
      if (bodies.every(({ mesh }) => !mesh.parent)) return undefined;
      const parents = bodies.map((body) => ({ ...body, mesh: body.mesh.parent?.mesh ?? body.mesh }));
      below ??= yield* assembled({ ...model, probes: [] }, parents, performance.now());
      return below;
    },
    release() {
      if (!shared) cache.release();
      below?.release();
    },
  };
}

/**
 * `method`, where it is known already, lets a mesh that is too large for it be refused sooner.
 * What a `cache` holds is used again, and is not freed with the result.
 */
export function* preparing(model: CheckedModel, method: string | AnyMethod = 'auto', cache?: Cache): Task<Prepared> {
  const start = performance.now();
  yield { stage: 'meshing' };
  return yield* assembled(model, meshBodies(model, leanestAlgebraOf(method), cache ?? new Cache()), start, cache);
}
