// One body's mesh, out of a Gmsh file.
import { maxNorm, range } from '../../linalg/vector.js';
import type { ElementName } from '../../mesh/cells.js';
import type { InlineMesh } from '../../mesh/inline.js';
import { boundsOf, diameterOf, type Face } from '../../mesh/mesh.js';
import { outerFacesByKey } from '../../mesh/topology.js';
import type { LoadedMesh, NameCaveat } from '../../model/mesh-files.js';
import { at, InputError, matchName, plainName } from '../../runtime/errors.js';
import type { ElementBlock, GmshFile } from './contents.js';
import { spannedAxes, type Group, listGroups } from './groups.js';
import { groupsMeant, groupLabels, labelsOn } from './labels.js';

/** A length below this share of the body's diameter is rounding. */
const ROUNDING = 1e-9;

const NO_MEMBERS =
  'The file names physical groups, but puts no element into any, as Gmsh does under -save_all (Mesh.SaveAll) in format 2.2.';
const SAVE_AGAIN = 'Save the mesh without that option, or in format 4.1.';

/** The names of a file that has lost the members of its physical groups. */
function lostNames({ blocks, names }: GmshFile): NameCaveat[] {
  if (blocks.some(({ groups }) => groups.length > 0)) return [];
  return [...new Set(names.values())].map((name) => ({
    name,
    isLost: true,
    message: `The group ${JSON.stringify(name)} is empty. ${NO_MEMBERS} ${SAVE_AGAIN}`,
  }));
}

/**
 * In format 2.2, a file that has lost groups without names looks like one that never had any. The number of such a group
 * then picks the entity with that number.
 */
function entityCaveats(file: GmshFile, labels: readonly string[]): NameCaveat[] {
  if (file.version !== 2 || file.names.size > 0 || listGroups(file).length > 0) return [];
  return [...new Set(labels)].map((name) => ({
    name,
    message:
      `"${name}" was taken for the geometric entity with that number, as the file has no physical groups. ` +
      'Gmsh drops them under -save_all (Mesh.SaveAll) in format 2.2. Save the mesh in format 4.1, which keeps any that it has.',
  }));
}

/** The corner nodes of each element. */
function cornersOf({ type, nodes }: ElementBlock): number[][] {
  const corners = type.nodes - type.middles.length;
  return range(nodes.length / type.nodes).map((e) => nodes.slice(e * type.nodes, e * type.nodes + corners));
}

function cellBlocks(file: GmshFile, groups: readonly Group[], wanted?: readonly string[]): ElementBlock[] {
  const { dimension } = file;
  if (dimension < 2) {
    throw new InputError(
      'The file has no cells. Once there are physical groups, Gmsh saves only those: add one for the body.',
    );
  }
  if (!wanted) return file.blocks.filter(({ type }) => type.dimension === dimension);
  const solids = groups.filter((group) => group.dimension === dimension);
  const lost = lostNames(file).find(({ name }) => wanted.map(plainName).includes(plainName(name)));
  if (lost) throw new InputError(`group: ${lost.message}`);
  const labels = wanted.map((label) =>
    at('group', () => matchName('group of cells', label, solids.flatMap(groupLabels))),
  );
  const meant = labels.flatMap((label) => groupsMeant(label, solids));
  const chosen = solids.filter((group) => meant.includes(group));
  return [...new Set(chosen.flatMap(({ blocks }) => blocks))];
}

/** The whole surface, and its parts on the sides of the bounding box. */
function builtInBoundaries(nodes: InlineMesh['nodes'], surface: readonly Face[]): [string, readonly Face[]][] {
  const box = boundsOf(nodes.flat(), nodes[0].length);
  const slack = ROUNDING * diameterOf(box);
  const sides = range(nodes[0].length).flatMap((k) =>
    (['min', 'max'] as const).map((end): [string, Face[]] => [
      'xyz'[k] + end,
      surface.filter((face) => maxNorm(face.map((node) => nodes[node][k] - box[end][k])) <= slack),
    ]),
  );
  return [['surface', surface], ...sides.filter(([, faces]) => faces.length > 0)];
}

function meshWarnings(file: GmshFile, blocks: readonly ElementBlock[], axes: readonly number[]): string[] {
  const warnings: string[] = [];
  const curved = [...new Set(blocks.flatMap(({ type }) => (type.middles.length > 0 ? [type.name] : [])))];
  if (curved.length > 0) {
    warnings.push(`The cells are of second order (${curved.join(', ')}). Only their corner nodes are used.`);
  }
  if (lostNames(file).length > 0) warnings.push(`${NO_MEMBERS} Numbers stand for geometric entities. ${SAVE_AGAIN}`);
  if (file.partitions.size === 1) {
    const [partition] = file.partitions;
    warnings.push(
      `The file holds only partition ${partition} of a mesh, as Gmsh writes under -part_split (Mesh.PartitionSplitMeshFiles), ` +
        'and that part is taken for the whole body. Save the mesh as one file.',
    );
  }
  const [first, second] = axes.map((k) => 'xyz'[k]);
  if (second !== 'y') {
    warnings.push(
      `The cells lie in the ${first}${second} plane, and are solved in it: the file's ${first} and ${second} are the x and y ` +
        'of all vectors, formulas and results. To be rid of this warning, mesh the body in the xy plane.',
    );
  }
  return warnings;
}

/**
 * Without `wanted` groups the body has all cells. Without physical groups, the geometric entities stand in for them.
 * `path` tells the file from others.
 */
export function bodyMesh(file: GmshFile, wanted?: readonly string[], path: string = ''): LoadedMesh {
  const { dimension, coordinates } = file;
  const physical = listGroups(file);
  const arePhysical = physical.length > 0;
  const groups = arePhysical ? physical : listGroups(file, 'entity');
  const blocks = cellBlocks(file, groups, wanted);
  const axes = spannedAxes(file, blocks);
  if (!axes) {
    throw new InputError(
      'Its cells are surfaces that lie in none of the planes xy, xz and yz. For a solid, mesh the volume and put it in a ' +
        "physical group. For a plane body, turn it into the xy plane with Gmsh's Rotate.",
    );
  }

  const places = new Int32Array(coordinates.length / 3).fill(-1);
  const inFile: number[] = [];
  const cells: Partial<Record<ElementName, number[][]>> = {};
  for (const block of blocks) {
    const element = block.type.linear as ElementName;
    cells[element] ??= [];
    for (const corners of cornersOf(block)) {
      for (const node of corners) {
        if (places[node] >= 0) continue;
        places[node] = inFile.length;
        inFile.push(node);
      }
      cells[element].push(corners.map((node) => places[node]));
    }
  }
  const nodes = inFile.map((node) => axes.map((k) => coordinates[3 * node + k]));

  const surface = outerFacesByKey({
    blocks: Object.entries(cells).map(([element, list]) => ({
      element: element as ElementName,
      nodes: Int32Array.from(list.flat()),
    })),
  });
  const elementsOnBody = (group: Group): Face[] =>
    group.blocks
      .filter(({ isBorder }) => !isBorder)
      .flatMap(cornersOf)
      .map((corners) => corners.map((node) => places[node]))
      .filter((corners) => !corners.includes(-1));
  const parts = groups
    .filter((group) => group.dimension < dimension)
    .map((group) => ({ group, elements: elementsOnBody(group) }))
    .filter(({ elements }) => elements.length > 0);
  const { boundaries, nodeSets, nodeSetSpans, caveats } = labelsOn(parts, { dimension, surface, arePhysical });
  const taken = new Set(Object.keys({ ...boundaries, ...nodeSets }).map(plainName));
  const builtIn = builtInBoundaries(nodes, [...surface.values()]).filter(([label]) => !taken.has(label));
  const ofGroups = entityCaveats(file, wanted ?? []).map(({ message }) => `group: ${message}`);
  const labels = parts.flatMap(({ group }) => groupLabels(group));

  return {
    inline: { nodes, cells, boundaries: { ...boundaries, ...Object.fromEntries(builtIn) }, nodeSets, nodeSetSpans },
    warnings: [...meshWarnings(file, blocks, axes), ...ofGroups],
    caveats: [...lostNames(file), ...entityCaveats(file, labels), ...caveats],
    source: { path, nodes: Int32Array.from(inFile) },
  };
}
