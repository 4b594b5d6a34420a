// What is doubtful in a model's description and its meshes, before anything is assembled.
import { subtract } from '../linalg/vector.js';
import { doubtfulNodeSets, type InlineMesh } from '../mesh/inline.js';
import { boundsOf } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { shortNumber } from '../runtime/text.js';
import type { Discretization, MeshedBody } from './discretization.js';
import { ONLY_X_AND_Y } from './name-caveats.js';
import type { Notes } from './reading.js';
import { readsTime } from './schema-parts.js';
import type { CheckedBody, CheckedModel } from './schema.js';
import { sharedNodes } from './shared-nodes.js';
import type { Units } from './units.js';

/** The size lets the reader see at once that a mesh in millimetres was taken for one in metres. */
function assumedUnits(
  { quantityWithUnit }: Notes,
  units: Units | undefined,
  bodies: readonly MeshedBody[],
): Diagnostic[] {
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

function diagnosticsOf(notes: Notes, units: Units | undefined, bodies: readonly MeshedBody[]): Diagnostic[] {
  const withZ = bodies[0].mesh.dimension === 2 ? notes.formulasWithZ : [];
  const doubts = [
    ...notes.doubts,
    ...withZ.map((formula) => `${formula} reads z, which is 0. ${ONLY_X_AND_Y} Write y, or leave z out.`),
  ];
  return [
    ...doubts.map((message): Diagnostic => ({ code: 'doubtful-input', message })),
    ...assumedUnits(notes, units, bodies),
  ];
}

function doubtfulMesh({ mesh: { warnings, inline, refine }, supports }: CheckedBody, b: number): Diagnostic[] {
  const used = supports.flatMap(({ on }) => on);
  const ofNodeSets = inline && refine > 0 ? doubtfulNodeSets(inline as InlineMesh, used) : [];
  return [...warnings, ...ofNodeSets].map((text) => ({ code: 'doubtful-mesh', message: `bodies[${b}].mesh: ${text}` }));
}

/** Other programs ramp every load over their increments, and a user may expect that here. */
function idleIncrements({ increments, bodies, contacts }: CheckedModel): Diagnostic[] {
  const data = [...bodies.map(({ supports, loads }) => [supports, loads]), contacts];
  if (!increments || increments.length === 1 || readsTime(data)) return [];
  const message =
    'increments: Nothing in the model depends on t, so that the first increment applies all loads and the others repeat it. ' +
    'To raise a load, write it with t, as in "5 t" or "ramp(t, 0, 0, 1, 5)".';
  return [{ code: 'doubtful-input', message }];
}

export function inputDiagnostics(
  model: CheckedModel,
  bodies: readonly MeshedBody[],
  contacts: Discretization['contacts'],
): Diagnostic[] {
  return [
    ...diagnosticsOf(model, model.units, bodies),
    ...idleIncrements(model),
    ...model.doubtfulNames.map((message): Diagnostic => ({ code: 'doubtful-mesh', message })),
    ...model.bodies.flatMap(doubtfulMesh),
    ...sharedNodes(model, bodies, contacts),
  ];
}

/** The prepared model for one solve, with what is doubtful in the settings that are passed beside it. */
export function withSettingNotes<Prepared extends Discretization>(prepared: Prepared, notes: Notes): Prepared {
  const { diagnostics, units, bodies } = prepared;
  const isAssumption = ({ code }: Diagnostic): boolean => code === 'assumed-units';
  const added = diagnosticsOf(notes, units, bodies).filter(
    (own) => !(isAssumption(own) && diagnostics.some(isAssumption)),
  );
  return { ...prepared, diagnostics: [...diagnostics, ...added] };
}
