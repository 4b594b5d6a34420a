// Files in and out: `stickslip/files`.
import { type MeshSummary, summarizeMesh } from '../formats/gmsh/groups.js';
import { readGmsh } from '../formats/gmsh/read.js';
import { checkResult, type StoredResult } from '../formats/results.js';
import { at } from '../runtime/errors.js';
import { parseJson } from '../runtime/json.js';
import { decodeText } from '../runtime/text.js';
import { hostFiles } from './host-files.js';

export { contactsCsv, historyCsv, incrementsCsv } from '../formats/csv.js';
export type { FclibProblem } from '../formulations/fclib/problem.js';
export { type FclibOptions, type FclibSolution, solveFclib } from '../solve/fclib.js';
export { toFclib } from '../formats/fclib/write.js';
export type { MeshSummary } from '../formats/gmsh/groups.js';
export { type StoredResult, toJson } from '../formats/results.js';
export { type NamedFile, toPvd } from '../formats/pvd.js';
export { toVtu } from '../formats/vtu.js';
export { examplePath, save } from './host-files.js';
export { readFclibFile as readFclib, readProblem } from './read-problem.js';

/** What a Gmsh file holds. */
export function inspectMesh(path: string): MeshSummary {
  return at(path, () => summarizeMesh(readGmsh(hostFiles().read(path).bytes)));
}

/** Opens the JSON that a command or `toJson` gave. */
export function readResult(path: string): StoredResult {
  return at(path, () => checkResult(parseJson(decodeText(hostFiles().read(path).bytes))));
}
