// What is doubtful in a model's description and its meshes, before anything is paired or assembled.
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { CheckedModel } from './schema.js';

export function inputDiagnostics(model: CheckedModel): Diagnostic[] {
  return model.bodies.flatMap(({ mesh }, b) =>
    mesh.warnings.map((warning): Diagnostic => ({ code: 'doubtful-mesh', message: `bodies[${b}].mesh: ${warning}` })),
  );
}
