// From the loads of a body to its vector f.
import { addBodyForce, addTraction } from '../elasticity/loads.js';
import { addInPlace, block, type Numbers, scale, sum } from '../linalg/vector.js';
import { facePoints } from '../mesh/geometry.js';
import { type Face, facesOf, type Mesh, namesOf, nodesNamed, pointsOf } from '../mesh/mesh.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import { vectorField } from './bodies.js';
import type { Traction } from './discretization.js';
import type { CheckedBody } from './schema.js';

export interface Loads {
  readonly load: Float64Array;
  readonly tractions: Traction[];
}

/** Whether names stand for sets of nodes that have no faces. */
function areNodeSets(mesh: Mesh, names: readonly string[]): boolean {
  const kinds = new Set(names.map((name) => mesh.boundaries.has(matchName('boundary', name, namesOf(mesh)))));
  if (kinds.size > 1) throw new InputError('It names both faces and a set of nodes. Give each a force of its own.');
  return kinds.has(false);
}

function areaOf(mesh: Mesh, faces: readonly Face[]): number {
  return sum(faces.flatMap((face) => facePoints(pointsOf(mesh, face)).map(({ area }) => area)));
}

export function loadsOf({ loads }: CheckedBody, mesh: Mesh, t: number): Loads {
  const d = mesh.dimension;
  const load = new Float64Array(mesh.coordinates.length);
  const tractions: Traction[] = [];
  function apply(faces: readonly Face[], stress: Traction['stress']): void {
    addTraction(load, mesh, faces, stress);
    tractions.push({ faces, stress });
  }
  function spreadOverNodes(nodes: readonly number[], total: Numbers): void {
    for (const node of nodes) addInPlace(block(load, d, node), 1 / nodes.length, total);
  }

  loads.forEach(({ on = [], traction, pressure, bodyForce, force }, l) => {
    const total = force && at(`loads[${l}].force`, () => vectorField(force, d, t)([]));
    if (total && at(`loads[${l}].on`, () => areNodeSets(mesh, on))) return spreadOverNodes(nodesNamed(mesh, on), total);

    const faces = at(`loads[${l}].on`, () => facesOf(mesh, on));
    if (total) {
      const uniform = scale(1 / areaOf(mesh, faces), total);
      apply(faces, () => uniform);
    }
    if (traction) at(`loads[${l}].traction`, () => apply(faces, vectorField(traction, d, t)));
    if (pressure) at(`loads[${l}].pressure`, () => apply(faces, (point, normal) => scale(-pressure(point, t), normal)));
    if (bodyForce) at(`loads[${l}].bodyForce`, () => addBodyForce(load, mesh, vectorField(bodyForce, d, t)));
  });
  return { load, tractions };
}
