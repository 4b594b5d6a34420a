// From the description of a body to its mesh, supports and loads.
import { gridFactorBytes, requireArena } from '../contact/memory.js';
import type { ElasticBody } from '../contact/problem.js';
import { addBodyForce, addTraction } from '../elasticity/loads.js';
import { type Numbers, scale } from '../linalg/vector.js';
import { type BoxMesh, boxMesh } from '../mesh/box.js';
import { CELLS } from '../mesh/cells.js';
import { type InlineMesh, inlineMesh } from '../mesh/inline.js';
import { facesOf, type Mesh, nodesOf, pointOf } from '../mesh/mesh.js';
import { at, InputError } from '../runtime/errors.js';
import type { Traction } from './discretization.js';
import type { Sampler } from './schema-parts.js';
import type { CheckedBody } from './schema.js';

export function requireLength(vector: { readonly length: number }, dimension: number): void {
  if (vector.length !== dimension) throw new InputError(`Give ${dimension} components, as this is ${dimension}D.`);
}

function checkedBoxMesh(box: BoxMesh): Mesh {
  for (const key of ['min', 'max', 'cells'] as const)
    at(key, () => requireLength(box[key], CELLS[box.element].dimension));
  if (box.min.some((low, k) => low >= box.max[k])) throw new InputError('Each entry of max must be above that of min.');
  requireArena(`The Cholesky factor for ${box.cells.join(' × ')} cells`, gridFactorBytes(box.cells.map((n) => n + 1)));
  return boxMesh(box);
}

export function meshOf({ mesh: { box, inline } }: CheckedBody): Mesh {
  return box ? at('mesh.box', () => checkedBoxMesh(box)) : at('mesh.inline', () => inlineMesh(inline as InlineMesh));
}

/** Where supports overlap they must agree. */
export function supportsOf({ supports }: CheckedBody, mesh: Mesh): Pick<ElasticBody, 'fixed' | 'prescribed'> {
  const d = mesh.dimension;
  const [fixed, prescribed] = [new Uint8Array(mesh.coordinates.length), new Float64Array(mesh.coordinates.length)];
  let largest = 0;
  supports.forEach(({ on, displacement }, s) => {
    const nodes = at(`supports[${s}].on`, () => nodesOf(facesOf(mesh, on)));
    at(`supports[${s}].displacement`, () => requireLength(displacement, d));
    displacement.forEach((component, k) =>
      at(`supports[${s}].displacement[${k}]`, () => {
        const values = component ? nodes.map((node) => component(pointOf(mesh, node))) : [];
        largest = values.reduce((size, value) => Math.max(size, Math.abs(value)), largest);
        values.forEach((value, a) => {
          const i = d * nodes[a] + k;
          if (fixed[i] && Math.abs(value - prescribed[i]) > 1e-9 * largest) {
            const point = pointOf(mesh, nodes[a]).join(', ');
            throw new InputError(
              `It is ${value} at (${point}), where an earlier support has ${prescribed[i]}. Make them agree.`,
            );
          }
          [fixed[i], prescribed[i]] = [1, value];
        });
      }),
    );
  });
  return { fixed, prescribed };
}

export function loadsOf({ loads }: CheckedBody, mesh: Mesh): { load: Float64Array; tractions: Traction[] } {
  const load = new Float64Array(mesh.coordinates.length);
  const tractions: Traction[] = [];
  const vectorField = (components: readonly Sampler[]): ((point: Numbers) => number[]) => {
    requireLength(components, mesh.dimension);
    return (point) => components.map((component) => component(point));
  };
  loads.forEach(({ on = [], traction, pressure, bodyForce }, l) => {
    const faces = at(`loads[${l}].on`, () => facesOf(mesh, on));
    const apply = (stress: Traction['stress']): void => {
      addTraction(load, mesh, faces, stress);
      tractions.push({ faces, stress });
    };
    if (traction) at(`loads[${l}].traction`, () => apply(vectorField(traction)));
    if (pressure) at(`loads[${l}].pressure`, () => apply((point, normal) => scale(-pressure(point), normal)));
    if (bodyForce) at(`loads[${l}].bodyForce`, () => addBodyForce(load, mesh, vectorField(bodyForce)));
  });
  return { load, tractions };
}
