import { cofactors } from '../linalg/small.js';
import type { Numbers } from '../linalg/vector.js';
import type { CellType } from './cells.js';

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
