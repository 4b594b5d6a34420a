// From the loads of a body to its vector f.
import { addBodyForce, addTraction, type Heat, heatOf } from '../elasticity/loads.js';
import { addInPlace, block, type Numbers, scale, sum } from '../linalg/vector.js';
import { cellsByMaterial, type Solid } from '../elasticity/material.js';
import { surfaceQuadrature } from '../mesh/patches.js';
import { type Face, facesOf, type Mesh, namesOf, nodeCount, nodesNamed, pointOf } from '../mesh/mesh.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import { vectorField } from './bodies.js';
import type { Traction } from './discretization.js';
import type { CheckedBody } from './schema.js';

export interface Loads {
  readonly load: Float64Array;
  readonly tractions: Traction[];
  /** Its load is a part of `load`. */
  readonly heat?: Heat;
}

/** Whether names stand for sets of nodes that have no faces. */
function areNodeSets(mesh: Mesh, names: readonly string[]): boolean {
  const kinds = new Set(names.map((name) => mesh.boundaries.has(matchName('boundary', name, namesOf(mesh)))));
  if (kinds.size > 1) throw new InputError('It names both faces and a set of nodes. Give each a force of its own.');
  return kinds.has(false);
}

function areaOf(mesh: Mesh, faces: readonly Face[]): number {
  return sum(surfaceQuadrature(mesh, faces).flatMap(({ points }) => points.map(({ area }) => area)));
}

/** The rises in temperature add up. */
function heatIn({ loads }: CheckedBody, solid: Solid, t: number): Heat | undefined {
  const { mesh } = solid;
  const first = loads.findIndex(({ temperature }) => temperature);
  if (first < 0) return undefined;
  if (cellsByMaterial(solid).some(({ material }) => !material.expansion)) {
    throw new InputError(`loads[${first}].temperature: Give each material of this body its expansion, which may be 0.`);
  }
  const rise = new Float64Array(nodeCount(mesh));
  loads.forEach(({ temperature }, l) => {
    if (temperature) {
      at(`loads[${l}].temperature`, () =>
        addInPlace(
          rise,
          1,
          rise.map((_, node) => temperature(pointOf(mesh, node), t)),
        ),
      );
    }
  });
  return heatOf(solid, rise);
}

export function loadsOf(body: CheckedBody, solid: Solid, t: number): Loads {
  const { loads } = body;
  const { mesh } = solid;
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
      const area = areaOf(mesh, faces);
      if (area === 0) throw new InputError(`loads[${l}].on: These faces lie on the axis, and have no area.`);
      const uniform = scale(1 / area, total);
      apply(faces, () => uniform);
    }
    if (traction) at(`loads[${l}].traction`, () => apply(faces, vectorField(traction, d, t)));
    if (pressure) at(`loads[${l}].pressure`, () => apply(faces, (point, normal) => scale(-pressure(point, t), normal)));
    if (bodyForce) at(`loads[${l}].bodyForce`, () => addBodyForce(load, mesh, vectorField(bodyForce, d, t)));
  });
  const heat = heatIn(body, solid, t);
  if (heat) addInPlace(load, 1, heat.load);
  return { load, tractions, heat };
}
