// The body of meshes/quadratic/step.geo, in pure bending.
import { join } from 'node:path';

export const CURVATURE = 1e-3;

export const stepFile = (kind, format = '4.1-text') =>
  join(import.meta.dirname, `meshes/quadratic/${format}-${kind}.msh`);

/** Young's modulus in the brick, the wedges and the tetrahedra. */
export const MODULI = [1, 2, 5];

/** Without lateral contraction, u = κ (−y²/2, x y, 0) and σ_yy = E κ x in each material. Quadratic cells hold that exactly. */
export function bentStep(file, mesh = {}) {
  const [material, ...others] = MODULI.map((young) => ({ young, poisson: 0 }));
  const displacement = [(x, y) => (-CURVATURE * y * y) / 2, (x, y) => CURVATURE * x * y, 0];
  const regions = ['wedges', 'tetrahedra'].map((group, k) => ({ group, material: others[k] }));
  const supports = [{ on: ['ymin', 'ymax'], displacement }];
  return { bodies: [{ name: 'step', mesh: { file, ...mesh }, material, regions, supports }] };
}
