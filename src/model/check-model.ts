// From a model as its user gives it to one that can be meshed.
import { at, refusePromise } from '../runtime/errors.js';
import { refuseNewer } from '../runtime/version.js';
import { mapMeshPaths, type MeshFiles, readMeshFiles, selectMesh } from './mesh-files.js';
import { checkNames } from './name-caveats.js';
import { type CheckedBody, type CheckedModel, validateModel } from './schema.js';

function withMeshFromFile(body: CheckedBody, files: MeshFiles): CheckedBody {
  const { file, group } = body.mesh;
  if (!file) return body;
  return { ...body, mesh: { ...body.mesh, ...selectMesh(files, file, group) } } as CheckedBody;
}

/** Reads the model's mesh files, validates the model, and gives each body its part of a file. */
export async function checkModel(given: unknown): Promise<CheckedModel> {
  refusePromise(given);
  refuseNewer('problem', given);

  // The copy keeps the paths that were read, even if the user edits the model meanwhile.
  const paths = new Set<string>();
  const copy = mapMeshPaths(given, (path) => {
    if (typeof path === 'string' && path) paths.add(path);
    return path;
  });
  const files = await readMeshFiles(paths);

  const valid = await validateModel(copy);
  const bodies = valid.bodies.map((body, b) => at(`bodies[${b}].mesh`, () => withMeshFromFile(body, files)));
  const model = { ...valid, bodies };
  return { ...model, doubtfulNames: checkNames(model) };
}
