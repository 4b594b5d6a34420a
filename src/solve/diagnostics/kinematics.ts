// Whether strains and rotations are as small as linear elasticity takes them to be.
import { MappedPoint } from '../../mesh/cell-map.js';
import { CELLS, centreOf } from '../../mesh/cells.js';
import { middleOf } from '../../mesh/geometry.js';
import { forEachCell, pointsOf } from '../../mesh/mesh.js';
import { displacementGradient } from '../../mesh/volume-points.js';
import type { NamedSolid } from './answer.js';
import type { Diagnostic } from '../../runtime/diagnostic.js';
import { placeText, rounded } from '../../model/wording.js';

/** The theory leaves out the square of the displacement gradient. At this strain that is 2.5 % of what it keeps. */
const MAX_STRAIN = 0.05;
/** Under a rotation of θ radians, the linear theory stretches a body by θ²/2 and misplaces a load by θ times its arm. */
const MAX_ROTATION = 0.1;

interface Extreme {
  value: number;
  cell?: Int32Array;
}

export interface Kinematics {
  /** The largest principal strain in size, and the largest angle of rotation, at the middles of the cells. */
  readonly strain: Extreme;
  readonly rotation: Extreme;
}

/** The eigenvalue of largest size of a symmetric matrix, by the trigonometric solution of its cubic. */
function largestPrincipal(xx: number, yy: number, zz: number, xy: number, yz: number, xz: number): number {
  const mean = (xx + yy + zz) / 3;
  const a = xx - mean;
  const b = yy - mean;
  const c = zz - mean;
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + yz * yz + xz * xz)) / 6);
  if (radius === 0) return Math.abs(mean);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const angle = Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)))) / 3;
  return Math.max(mean + 2 * radius * Math.cos(angle), -mean - 2 * radius * Math.cos(angle + (2 * Math.PI) / 3));
}

export function kinematicsOf({ mesh }: NamedSolid, u: Float64Array): Kinematics {
  let strain: Extreme = { value: 0 };
  let rotation: Extreme = { value: 0 };
  const H = new Float64Array(9);
  for (const cells of mesh.blocks) {
    const point = new MappedPoint(CELLS[cells.element], centreOf(CELLS[cells.element]));
    forEachCell({ blocks: [cells] }, (cell) => {
      point.moveTo(mesh.coordinates, cell);
      displacementGradient(mesh, point, u, cell, H);
      const stretch = largestPrincipal(H[0], H[4], H[8], (H[1] + H[3]) / 2, (H[5] + H[7]) / 2, (H[2] + H[6]) / 2);
      const angle = Math.sqrt((H[1] - H[3]) ** 2 + (H[5] - H[7]) ** 2 + (H[2] - H[6]) ** 2) / 2;
      if (stretch > strain.value) strain = { value: stretch, cell };
      if (angle > rotation.value) rotation = { value: angle, cell };
    });
  }
  return { strain, rotation };
}

export function kinematicDiagnostics({ name, mesh }: NamedSolid, { strain, rotation }: Kinematics): Diagnostic[] {
  const placeOf = ({ cell = Int32Array.of(0) }: Extreme): string => placeText(middleOf(pointsOf(mesh, cell)));
  const found: Diagnostic[] = [];
  if (strain.value > MAX_STRAIN) {
    const message =
      `${JSON.stringify(name)} is strained by ${rounded(100 * strain.value)} % at ${placeOf(strain)}, and linear elasticity ` +
      `holds up to about ${100 * MAX_STRAIN} %. Check the units, lessen the load, or use a program for large strains.`;
    found.push({ code: 'large-strain', message });
  }
  if (rotation.value > MAX_ROTATION) {
    const message =
      `${JSON.stringify(name)} turns by ${rounded(rotation.value)} rad at ${placeOf(rotation)}, and linear elasticity holds ` +
      `up to about ${MAX_ROTATION}. Lessen the load, support the body, or draw it where it comes to rest.`;
    found.push({ code: 'large-rotation', message });
  }
  return found;
}
