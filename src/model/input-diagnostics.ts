// What is doubtful in a model's description and its meshes, before anything is assembled.
import { subtract } from '../linalg/vector.js';
import { doubtfulNodeSets, type InlineMesh } from '../mesh/inline.js';
import { boundsOf } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { shortNumber } from '../runtime/text.js';
import type { Discretization, MeshedBody } from './discretization.js';
import type { CheckedBody, CheckedModel } from './schema.js';
import { sharedNodes } from './shared-nodes.js';

/** The size lets the reader see at once that a mesh in millimetres was taken for one in metres. */
function assumedUnits({ units, quantityWithUnit }: CheckedModel, bodies: readonly MeshedBody[]): Diagnostic[] {
  if (units || !quantityWithUnit) return [];
  const { dimension } = bodies[0].mesh;
  const boxes = bodies.map(({ mesh }) => boundsOf(mesh.coordinates, dimension));
  const corners = boxes.flatMap(({ min, max }) => [...Array.from(min), ...Array.from(max)]);
  const { min, max } = boundsOf(corners, dimension);
  const size = Array.from(subtract(max, min), shortNumber).join(' × ');
  const message =
    `${quantityWithUnit} has a unit, and the model names none. Its meshes and plain numbers were taken as SI, ` +
    `so that it measures ${size} m. Say which they are, as in "units": { "length": "mm", "force": "N" }.`;
  return [{ code: 'assumed-units', message }];
}

function doubtfulMesh({ mesh: { warnings, inline, refine } }: CheckedBody, b: number): Diagnostic[] {
  const ofNodeSets = inline && refine > 0 ? doubtfulNodeSets(inline as InlineMesh) : [];
  return [...warnings, ...ofNodeSets].map((text) => ({ code: 'doubtful-mesh', message: `bodies[${b}].mesh: ${text}` }));
}

export function inputDiagnostics(
  model: CheckedModel,
  bodies: readonly MeshedBody[],
  contacts: Discretization['contacts'],
): Diagnostic[] {
  return [
    ...model.doubts.map((message): Diagnostic => ({ code: 'doubtful-input', message })),
    ...assumedUnits(model, bodies),
    ...model.bodies.flatMap(doubtfulMesh),
    ...sharedNodes(model, bodies, contacts),
  ];
}
