// From the description of a body to its mesh and its supports.
import {
  gridFactorBytes,
  type LinearAlgebra,
  type MeshSize,
  requireArena,
  requireLevels,
} from '../formulations/memory-limits.js';
import type { ElasticBody } from '../contact/problem.js';
import type { Numbers } from '../linalg/vector.js';
import { type BoxMesh, boxMesh } from '../mesh/box.js';
import { CELLS, type ElementName } from '../mesh/cells.js';
import { type InlineMesh, inlineMesh } from '../mesh/inline.js';
import { type Mesh, nodesNamed, pointOf } from '../mesh/mesh.js';
import { brickCount } from '../mesh/partition.js';
import { warped } from '../mesh/warp.js';
import { at, InputError } from '../runtime/errors.js';
import type { Sampler } from './schema-parts.js';
import type { CheckedBody } from './schema.js';

/** Two supports of one unknown agree if they differ by at most this share of the largest prescribed displacement. */
const SUPPORT_TOLERANCE = 1e-9;

export type { LinearAlgebra };

export function requireLength(vector: { readonly length: number }, dimension: number): void {
  if (vector.length !== dimension) throw new InputError(`Give ${dimension} components, as this is ${dimension}D.`);
}

export function vectorField(
  components: readonly Sampler[],
  dimension: number,
  t?: number,
): (point: Numbers) => number[] {
  requireLength(components, dimension);
  return (point) => components.map((component) => component(point, t));
}

function refinedBox(box: BoxMesh, refine: number): BoxMesh {
  return { ...box, cells: box.cells.map((count) => count * 2 ** refine) };
}

function boxSize(box: BoxMesh, algebra: LinearAlgebra): MeshSize {
  const { dimension } = CELLS[box.element];
  for (const key of ['min', 'max', 'cells'] as const) at(key, () => requireLength(box[key], dimension));
  if (box.min.some((low, k) => low >= box.max[k])) throw new InputError('Each entry of max must be above that of min.');
  const grid = box.cells.map((count) => count + 1);
  const nodes = grid.reduce((count, along) => count * along);
  const what = `${box.cells.join(' × ')} cells`;
  if (algebra === 'subdomains') requireLevels(`The mesh of ${what}`, nodes, dimension);
  else if (algebra === 'multigrid') requireLevels(`Multigrid for ${what}`, nodes, dimension);
  else requireArena(`The Cholesky factor for ${what}`, gridFactorBytes(grid));
  return { dimension, nodes, grid };
}

/** The size of a body's mesh, found without building it. One that is too large to solve is refused. */
export function meshSizeOf({ mesh: { box, inline, refine } }: CheckedBody, algebra: LinearAlgebra): MeshSize {
  if (box) return at('mesh.box', () => boxSize(refinedBox(box, refine), algebra));
  const { nodes: points, cells } = inline as InlineMesh;
  const dimension = points[0].length;
  // Under refinement, the number of nodes approaches the number of quadrilaterals or hexahedra that would fill the mesh.
  const bricks = brickCount(
    Object.entries(cells).map(([element, lists]) => ({ element: element as ElementName, cells: lists?.length ?? 0 })),
  );
  const nodes = bricks * 2 ** (dimension * refine);
  at('mesh.refine', () => requireLevels(`The mesh of ${refine} refinements`, nodes, dimension));
  return { dimension, nodes };
}

/** For a body that has passed `meshSizeOf`. */
export function meshOf({ mesh: { box, inline, file, refine, warp } }: CheckedBody): Mesh {
  const mesh = box
    ? boxMesh(refinedBox(box, refine))
    : at(file ? `mesh.file: ${file}` : 'mesh.inline', () => inlineMesh(inline as InlineMesh, refine));
  return warp ? at('mesh.warp', () => warped(mesh, vectorField(warp, mesh.dimension))) : mesh;
}

/** One entry of a body's `supports`. */
export interface HeldNodes {
  readonly on: readonly string[];
  readonly nodes: readonly number[];
  /** The unknowns whose reaction is counted for it. One that several supports hold counts for the first. */
  readonly unknowns: readonly number[];
}

export interface Supports extends Pick<ElasticBody, 'fixed' | 'prescribed'> {
  readonly supports: readonly HeldNodes[];
}

/** Where supports overlap they must agree. */
export function supportsOf(body: CheckedBody, mesh: Mesh, t: number): Supports {
  const d = mesh.dimension;
  const fixed = new Uint8Array(mesh.coordinates.length);
  const prescribed = new Float64Array(mesh.coordinates.length);
  let largest = 0;
  const supports = body.supports.map(({ on, displacement }, s): HeldNodes => {
    const unknowns: number[] = [];
    const nodes = at(`supports[${s}].on`, () => nodesNamed(mesh, on));
    at(`supports[${s}].displacement`, () => requireLength(displacement, d));
    displacement.forEach((component, k) =>
      at(`supports[${s}].displacement[${k}]`, () => {
        const values = component ? nodes.map((node) => component(pointOf(mesh, node), t)) : [];
        largest = values.reduce((size, value) => Math.max(size, Math.abs(value)), largest);
        values.forEach((value, a) => {
          const i = d * nodes[a] + k;
          if (fixed[i] && Math.abs(value - prescribed[i]) > SUPPORT_TOLERANCE * largest) {
            const point = pointOf(mesh, nodes[a]).join(', ');
            throw new InputError(
              `It is ${value} at (${point}), where an earlier support has ${prescribed[i]}. Make them agree.`,
            );
          }
          if (!fixed[i]) unknowns.push(i);
          fixed[i] = 1;
          prescribed[i] = value;
        });
      }),
    );
    return { on, nodes, unknowns };
  });
  return { fixed, prescribed, supports };
}
