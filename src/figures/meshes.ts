// The figure of the meshes, with a tint for each body and each of its materials.
import type { Data } from 'plotly.js-dist';
import { cellsByMaterial } from '../elasticity/material.js';
import { type Numbers, range } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { CELLS } from '../mesh/cells.js';
import { type Box, diameterOf, forEachCell, type Mesh, type Patch, pointOf } from '../mesh/mesh.js';
import { facetsOf, outerPatches } from '../mesh/patches.js';
import { faceKey } from '../mesh/topology.js';
import { InputError, requireKind } from '../runtime/errors.js';
import type { Prepared } from '../solve/prepared.js';
import type { Solution } from '../solve/solution.js';
import type { Figure } from './figure.js';
import { layoutAround } from './frames.js';
import { figureOptions } from './options.js';
import { type Path, pathsTrace, surfaceTrace } from './shapes.js';
import { COLOURS, type FigureOptions, label } from './theme.js';

export interface MeshesOptions extends FigureOptions {
  /** The lowest and the highest corner of the part to show. Default: all of it. */
  readonly min?: readonly number[];
  readonly max?: readonly number[];
}

/** Tol's pale colours, on which thin lines stay visible. */
const TINTS = ['#bbccee', '#eeeebb', '#ccddaa', '#ffcccc', '#cceeff', '#dddddd'];
/** More faces would make the page heavy, and the figure black. */
const MAX_FACES = 20_000;
/** The axes reach up to this share of its diameter beyond the part to show, and cells must fill that too. */
const MARGIN = 0.03;

/** What is seen of some cells: plane cells themselves, and of others their outer faces. */
function visibleFaces({ dimension, blocks }: Mesh): Patch[] {
  if (dimension === 3) return [...outerPatches({ blocks }).values()];
  const cells: Patch[] = [];
  forEachCell({ blocks }, (nodes, element) => cells.push({ element, nodes: Array.from(nodes) }));
  return cells;
}

/** The closed path round a face, through the mid nodes of its edges. */
function rimOf(mesh: Mesh, { element, nodes }: Patch): Path {
  const { faces: edges, parents } = CELLS[element];
  const keys = parents.map(faceKey);
  const places = edges.flatMap((edge) => [edge[0], keys.indexOf(faceKey(edge))]).filter((place) => place >= 0);
  return [...places, places[0]].map((place) => pointOf(mesh, nodes[place]));
}

function isInView(shown: Box, { min, max }: Box): boolean {
  const margin = MARGIN * diameterOf(shown);
  return range(min.length).every((k) => min[k] <= shown.max[k] + margin && max[k] >= shown.min[k] - margin);
}

function windowOf({ min, max }: MeshesOptions, dimension: number): Box | undefined {
  if (!min && !max) return undefined;
  if (min?.length !== dimension || max?.length !== dimension || min.some((low, k) => low >= max[k])) {
    throw new InputError(`meshes: Give both min and max, with ${dimension} coordinates each, and max above min.`);
  }
  return boxAround([min, max]);
}

/** The undeformed meshes of a prepared model or a solution. */
export function meshes(drawn: Prepared | Solution, options: MeshesOptions = {}): Figure {
  requireKind(drawn, 'contacts', 'a solution or a prepared model');
  requireKind(drawn.bodies?.[0]?.mesh, 'blocks', 'a solution or a prepared model');
  options = figureOptions('meshes', drawn, options, ['min', 'max']);
  const { dimension } = drawn.bodies[0].mesh;
  const shown = windowOf(options, dimension);

  const parts = drawn.bodies.flatMap((body) =>
    cellsByMaterial(body).map(({ material, blocks }) => {
      const { mesh } = body;
      const faces = visibleFaces({ ...mesh, blocks }).filter(
        (face) => !shown || isInView(shown, boxAround(rimOf(mesh, face))),
      );
      const region = body.regions?.materials.indexOf(material);
      return { name: label(region ? `${body.name}, region ${region}` : body.name), mesh, faces };
    }),
  );
  const count = parts.reduce((total, { faces }) => total + faces.length, 0);
  if (count === 0) throw new InputError('meshes: No cell lies between min and max.');
  if (count > MAX_FACES) {
    throw new InputError(`meshes: ${count} faces are more than the ${MAX_FACES} that are drawn. Give min and max.`);
  }

  const rims = parts.map(({ mesh, faces }) => faces.map((face) => rimOf(mesh, face)));
  const data = parts.flatMap(({ name, mesh, faces }, p): Data[] => {
    if (faces.length === 0) return [];
    const tint = TINTS[p % TINTS.length];
    if (dimension === 2) return [pathsTrace(rims[p], COLOURS.ink, 0.5, { name, fill: 'toself', fillcolor: tint })];
    const { trace } = surfaceTrace(faces.flatMap(facetsOf), (node): Numbers => pointOf(mesh, node), Infinity);
    return [{ ...trace, color: tint, name, showlegend: true }, pathsTrace(rims[p], COLOURS.ink, 1)];
  });
  const { title = 'The mesh' } = options;
  return { data, layout: layoutAround(title, shown ? [shown.min, shown.max] : rims.flat(2), options) };
}
