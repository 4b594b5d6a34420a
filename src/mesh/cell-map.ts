import type { Numbers } from '../linalg/vector.js';
import type { CellType } from './cells.js';

/** Writes the cofactors of a 2 × 2 or 3 × 3 matrix, and gives its determinant. */
function cofactors(m: Float64Array, out: Float64Array): number {
  if (m.length === 4) {
    [out[0], out[1], out[2], out[3]] = [m[3], -m[2], -m[1], m[0]];
    return m[0] * m[3] - m[1] * m[2];
  }
  for (let i = 0; i < 3; i++) {
    const p = 3 * ((i + 1) % 3);
    const q = 3 * ((i + 2) % 3);
    out[3 * i] = m[p + 1] * m[q + 2] - m[p + 2] * m[q + 1];
    out[3 * i + 1] = m[p + 2] * m[q] - m[p] * m[q + 2];
    out[3 * i + 2] = m[p] * m[q + 1] - m[p + 1] * m[q];
  }
  return m[0] * out[0] + m[1] * out[1] + m[2] * out[2];
}

/** One point of a reference cell, mapped into one cell after another. It reuses its arrays, as it runs per cell. */
export class MappedPoint {
  readonly shape: readonly number[];
  /** ∂φ_a/∂x_i in the current cell, at `dimension * a + i`. */
  readonly gradients: Float64Array;
  private readonly reference: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly cofactors: Float64Array;

  constructor(
    private readonly type: CellType,
    at: Numbers,
  ) {
    this.shape = type.shape(at);
    this.reference = Float64Array.from(type.gradients(at).flat());
    this.gradients = new Float64Array(this.reference.length);
    this.jacobian = new Float64Array(type.dimension ** 2);
    this.cofactors = new Float64Array(type.dimension ** 2);
  }

  /** Updates the gradients, and gives the determinant of the map. */
  moveTo(coordinates: Float64Array, nodes: Numbers): number {
    const { reference, jacobian, gradients } = this;
    const d = this.type.dimension;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        let sum = 0;
        // Measured from the first node, so that no digits are lost far from the origin.
        for (let a = 1; a < nodes.length; a++) {
          sum += (coordinates[d * nodes[a] + i] - coordinates[d * nodes[0] + i]) * reference[d * a + j];
        }
        jacobian[d * i + j] = sum;
      }
    }
    const determinant = cofactors(jacobian, this.cofactors);
    for (let a = 0; a < nodes.length; a++) {
      for (let i = 0; i < d; i++) {
        let sum = 0;
        for (let j = 0; j < d; j++) sum += this.cofactors[d * i + j] * reference[d * a + j];
        gradients[d * a + i] = sum / determinant;
      }
    }
    return determinant;
  }
}
