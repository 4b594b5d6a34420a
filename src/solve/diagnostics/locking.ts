// Linear elements cannot keep the volume of every cell, and so grow far too stiff as Poisson's ratio nears 0.5. The sign
// of it is a pressure that jumps from one point to the next by more than the true stresses.
import { cellsByMaterial } from '../../elasticity/material.js';
import { sum } from '../../linalg/vector.js';
import { displacementGradient, forEachVolumePoint } from '../../mesh/volume-points.js';
import type { NamedSolid } from './answer.js';
import { CELLS, isQuadratic } from '../../mesh/cells.js';
import { middleOf } from '../../mesh/geometry.js';
import { type Mesh, nodeCount, pointsOf } from '../../mesh/mesh.js';
import type { Diagnostic } from '../../runtime/diagnostic.js';
import { placeText, rounded } from '../../model/wording.js';

/** λ/μ at ν = 0.45. Below it the elements do not lock, and nor do they in plane stress, where λ/μ stays below 2. */
const MIN_LAME_RATIO = 9.001;
/** Locking is reported if the pressure jumps exceed this multiple of the shear stresses, both as root mean squares. */
const MAX_NOISE = 1;

type Visitor = (cell: Int32Array, shape: readonly number[], volume: number, H: Float64Array) => void;

/** `shape` holds the linear functions of a cell's corners, which are positive even in a quadratic cell. */
function forEachPoint(mesh: Mesh, u: Float64Array, visit: Visitor): void {
  const H = new Float64Array(9);
  for (const cells of mesh.blocks) {
    const { parents, linear } = CELLS[cells.element];
    const cornerShape = (shape: readonly number[]): number[] =>
      CELLS[linear].nodes.map((_, corner) =>
        sum(parents.map((own, a) => (own.includes(corner) ? shape[a] / own.length : 0))),
      );
    const known = new Map<readonly number[], number[]>();
    forEachVolumePoint(mesh, [cells], (cell, point, volume) => {
      if (!known.has(point.shape)) known.set(point.shape, cornerShape(point.shape));
      visit(cell, known.get(point.shape) as number[], volume, displacementGradient(mesh, point, u, cell, H));
    });
  }
}

export function lockingDiagnostics(body: NamedSolid, deformation: Float64Array): Diagnostic[] {
  return cellsByMaterial(body).flatMap(({ material, blocks }) =>
    lockingOf({ name: body.name, material, mesh: { ...body.mesh, blocks } }, deformation),
  );
}

function lockingOf({ name, mesh, material }: NamedSolid, deformation: Float64Array): Diagnostic[] {
  const { lambda, mu } = material;
  if (lambda <= MIN_LAME_RATIO * mu) return [];
  const pressure = (H: Float64Array): number => -lambda * (H[0] + H[4] + H[8]);

  // A continuous pressure to compare with: its mean around each node.
  const means = new Float64Array(nodeCount(mesh));
  const volumes = new Float64Array(nodeCount(mesh));
  forEachPoint(mesh, deformation, (cell, shape, volume, H) =>
    shape.forEach((φ, a) => {
      means[cell[a]] += φ * volume * pressure(H);
      volumes[cell[a]] += φ * volume;
    }),
  );

  let noise = 0;
  let shear = 0;
  let worst: { jump: number; cell: Int32Array } = { jump: 0, cell: Int32Array.of(0) };
  forEachPoint(mesh, deformation, (cell, shape, volume, H) => {
    const smooth = shape.reduce((total, φ, a) => total + (φ * means[cell[a]]) / volumes[cell[a]], 0);
    const jump = Math.abs(pressure(H) - smooth);
    noise += volume * jump ** 2;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) shear += volume * (mu * (H[3 * i + j] + H[3 * j + i])) ** 2;
    }
    if (jump > worst.jump) worst = { jump, cell };
  });

  const share = Math.sqrt(noise / shear);
  if (!(share > MAX_NOISE)) return [];
  const poisson = lambda / (2 * (lambda + mu));
  const cure = mesh.blocks.some(({ element }) => isQuadratic(element)) ? 'Lower' : 'Set mesh.order to 2, lower';
  const message =
    `The elements of ${JSON.stringify(name)} lock at a Poisson ratio of ${rounded(poisson, 6)}, which makes it too stiff. Its ` +
    `pressure jumps by ${rounded(share)} times its shear stress, most of all at ${placeText(middleOf(pointsOf(mesh, worst.cell)))}. ` +
    `${cure} the ratio to 0.45, or refine the mesh until the answer settles.`;
  return [{ code: 'locking', message }];
}
