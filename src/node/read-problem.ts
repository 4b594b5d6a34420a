import type { Model } from '../model/model.js';
import { checkModel } from '../model/schema.js';
import { at, withPlace } from '../runtime/errors.js';
import { parseJson } from '../runtime/json.js';
import { readText } from './read-text.js';

/** Reads a problem file, and checks it as far as that can be done without meshing it. */
export async function readProblem(path: string): Promise<Model> {
  const model = at(path, () => parseJson(readText(path)));
  await checkModel(model).catch((error: unknown) => Promise.reject(withPlace(path, error)));
  return model as Model;
}
