// One body's mesh, out of a Gmsh file.
import { maxNorm, range } from '../../linalg/vector.js';
import { CELLS, type ElementName, isQuadratic } from '../../mesh/cells.js';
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

/** The first nodes of each element: by default its corners. */
function nodesOfEach({ type, nodes }: ElementBlock, count: number = type.corners): number[][] {
  return range(nodes.length / type.nodes).map((e) => nodes.slice(e * type.nodes, e * type.nodes + count));
}

/** Why the mid nodes that some cells have cannot be used, if they cannot. */
function whyCornersOnly(blocks: readonly ElementBlock[]): string | undefined {
  const types = [...new Set(blocks.map(({ type }) => type))];
  if (types.every(({ nodes, corners }) => nodes === corners)) return undefined;
  const names = types.map(({ name }) => name).join(', ');
  if (types.some(({ cell }) => cell === 'pyramid5')) {
    return `The cells are of second order (${names}), and pyramids have none here.`;
  }
  const cells = types.map(({ cell }) => cell as ElementName);
  const fit = cells.every(isQuadratic) && new Set(cells.map((cell) => CELLS[cell].linear)).size === cells.length;
  return fit ? undefined : `The cells are of several orders (${names}).`;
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

/** Where the cells of a block stand in the body's list of their element. */
interface Listed {
  readonly element: ElementName;
  readonly places: readonly number[];
}

/** The groups of cells that have members in the body, by their names and numbers. */
function cellSetsOf(groups: readonly Group[], listed: ReadonlyMap<ElementBlock, Listed>): InlineMesh['cellSets'] {
  const inBody = groups.filter(({ blocks }) => blocks.some((block) => listed.has(block)));
  const sets = [...new Set(inBody.flatMap(groupLabels))].map((label) => {
    const members: Partial<Record<ElementName, readonly number[]>> = {};
    for (const block of groupsMeant(label, inBody).flatMap(({ blocks }) => blocks)) {
      const { element, places } = listed.get(block) ?? {};
      if (element) members[element] = [members[element] ?? [], places ?? []].flat();
    }
    return [label, members] as const;
  });
  return Object.fromEntries(sets);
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
  const reason = whyCornersOnly(blocks);
  if (reason) warnings.push(`${reason} Only their corner nodes are used.`);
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
  function placeOf(node: number): number {
    if (places[node] < 0) {
      places[node] = inFile.length;
      inFile.push(node);
    }
    return places[node];
  }
  // The corners come first, so that they have the same numbers with and without the mid nodes.
  for (const block of blocks) for (const corners of nodesOfEach(block)) corners.forEach(placeOf);
  const cornerCount = inFile.length;

  const usesCornersOnly = whyCornersOnly(blocks) !== undefined;
  const cells: Partial<Record<ElementName, number[][]>> = {};
  const listed = new Map<ElementBlock, Listed>();
  for (const block of blocks) {
    const own = block.type.cell as ElementName;
    const element = usesCornersOnly ? (CELLS[own].linear as ElementName) : own;
    const list = cells[element] ?? [];
    cells[element] = list;
    const added = nodesOfEach(block, CELLS[element].nodes.length).map((nodes) => list.push(nodes.map(placeOf)) - 1);
    listed.set(block, { element, places: added });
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
      .flatMap((block) => nodesOfEach(block))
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
    inline: {
      nodes,
      cells,
      boundaries: { ...boundaries, ...Object.fromEntries(builtIn) },
      nodeSets,
      nodeSetSpans,
      cellSets: cellSetsOf(groups, listed),
    },
    warnings: [...meshWarnings(file, blocks, axes), ...ofGroups],
    caveats: [...lostNames(file), ...entityCaveats(file, labels), ...caveats],
    source: { path, nodes: Int32Array.from(inFile.slice(0, cornerCount)) },
  };
}
