import { Cache } from '../runtime/cache.js';
import { isSame } from '../runtime/plain-data.js';
import { type Monitor, run } from '../runtime/task.js';
import type { Model } from '../model/model.js';
import type { Prepared } from './prepared.js';
import { preparing } from './prepare.js';
import { checkModel } from '../model/check-model.js';
import { dataTest, snapshot } from '../model/snapshot.js';

/** Prepares one model after another. Meshes, pairs, stiffnesses and factors are kept for as long as they stay the same. */
export class ModelCache {
  private readonly cache = new Cache();
  private last?: { readonly model: Model; readonly isData: boolean; readonly prepared: Prepared };

  /** The result serves until the next call. */
  async prepare(given: Model, monitor: Monitor): Promise<Prepared> {
    const last = isSame(given, this.last?.model) ? this.last : undefined;
    if (last?.isData) return last.prepared;
    const model = snapshot(given);
    const checked = await checkModel(model);
    if (!last) this.forget();
    try {
      const prepared = await run(preparing(checked, 'auto', this.cache), monitor);
      // The same function may give other values than before, so only the problem that it makes can be compared.
      if (last && !prepared.increments && isSame(prepared.problem, last.prepared.problem)) return last.prepared;
      this.forget();
      this.last = { model, isData: dataTest()(model), prepared };
      return prepared;
    } catch (error) {
      this.forget(); // its factors may have left the cache
      throw error;
    }
  }

  private forget(): void {
    this.last?.prepared.release();
    this.last = undefined;
  }

  release(): void {
    this.forget();
    this.cache.release();
  }
}
