// The experiment of Figure 4.3: a start far from the solution, and the Robin factors on the way.
import type { Guess } from '../../driver/start.js';
import { block, norm, scale, subtract } from '../../linalg/vector.js';
import { pointOf } from '../../mesh/mesh.js';
import type { SolverSettings } from '../../model/model.js';
import type { Prepared } from '../../solve/prepared.js';
import { steps } from '../../solve/steps.js';
import { robinAt } from '../../solvers/steps/robin-condition.js';

/** The start of Figure 4.3: u = (1, 1, 0), against a contact stress of (−1, −1, 0). */
export function farStart(prepared: Prepared): Guess {
  const { problem, nodes } = prepared;
  return {
    lambda: Float64Array.from(nodes.flatMap(({ frame, area }) => frame.map(([x, y]) => -area * (x + y)))),
    bodies: problem.bodies.map(({ load }) => ({ displacement: load.map((_, i) => (i % 3 < 2 ? 1 : 0)) })),
  };
}

/** α and β of the Robin condition that each of the first steps gives the Tresca node nearest to `at`. */
export function robinFactors(
  prepared: Prepared,
  settings: SolverSettings,
  at: readonly number[],
  count: number,
): { step: number; alpha: number; beta: number }[] {
  const distances = prepared.nodes.map(({ slaveBody, node }) =>
    norm(subtract(pointOf(prepared.bodies[slaveBody].mesh, node), at)),
  );
  const i = distances.indexOf(Math.min(...distances));
  const rows: ReturnType<typeof robinFactors> = [];
  for (const { lambda, gradient } of steps(prepared, settings)) {
    const force = block(lambda, 3, i).subarray(1);
    const slip = scale(-1, block(gradient, 3, i).subarray(1));
    const { alpha, beta } = robinAt(force, slip, prepared.problem.friction.bound[i], settings.cTau ?? 100, settings);
    rows.push({ step: rows.length + 1, alpha, beta });
    if (rows.length === count) break;
  }
  return rows;
}
