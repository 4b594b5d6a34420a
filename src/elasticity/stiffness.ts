// Assembles the stiffness matrix: first the integrals of the shape functions' gradients, and then the material law.
import { locate, type Pattern, type SparseMatrix } from '../linalg/sparse.js';
import { block } from '../linalg/vector.js';
import { MappedPoint } from '../mesh/cell-map.js';
import { CELLS, centreOf } from '../mesh/cells.js';
import type { Mesh } from '../mesh/mesh.js';
import { nodeGraph } from '../mesh/topology.js';
import type { Task } from '../runtime/task.js';
import type { Material } from './material.js';

const CELLS_BETWEEN_REPORTS = 4096;

/** Adds one cell's G_ab,ij = ∫ ∂φ_a/∂x_i ∂φ_b/∂x_j to the lower triangle. `g` holds the gradients at one point after another. */
function addCell(G: SparseMatrix, nodes: Int32Array, g: Float64Array, weights: Float64Array): void {
  const { blockSize: d, values } = G;
  for (let a = 0, size = nodes.length; a < size; a++) {
    for (let b = 0; b < size; b++) {
      if (nodes[b] > nodes[a]) continue;
      let xx = 0;
      let xy = 0;
      let xz = 0;
      let yx = 0;
      let yy = 0;
      let yz = 0;
      let zx = 0;
      let zy = 0;
      let zz = 0;
      for (let q = 0, i = 3 * a, j = 3 * b; q < weights.length; q++) {
        // (x, y, z) is the weighted gradient of φ_a at point q, and (X, Y, Z) the gradient of φ_b.
        const w = weights[q];
        const x = w * g[i];
        const y = w * g[i + 1];
        const z = w * g[i + 2];
        const X = g[j];
        const Y = g[j + 1];
        const Z = g[j + 2];
        xx += x * X;
        xy += x * Y;
        xz += x * Z;
        yx += y * X;
        yy += y * Y;
        yz += y * Z;
        zx += z * X;
        zy += z * Y;
        zz += z * Z;
        i += 3 * size;
        j += 3 * size;
      }
      const to = d * d * locate(G, nodes[a], nodes[b]);
      values[to] += xx;
      values[to + 1] += xy;
      values[to + d] += yx;
      values[to + d + 1] += yy;
      if (d === 2) continue;
      values[to + 2] += xz;
      values[to + 5] += yz;
      values[to + 6] += zx;
      values[to + 7] += zy;
      values[to + 8] += zz;
    }
  }
}

/** Turns the lower triangle of G into all of K:   K_ab = λ G_ab + μ G_abᵀ + μ tr(G_ab) I,   and K_ba = K_abᵀ. */
function applyMaterial({ blockSize: d, rowStart, columns, values }: SparseMatrix, { lambda, mu }: Material): void {
  const G = new Float64Array(d * d);
  // Where each row's next mirror image goes. The rows are met from the last, so that these fill backwards.
  const mirrors = rowStart.slice(1);
  for (let a = mirrors.length - 1; a >= 0; a--) {
    for (let k = rowStart[a]; k < mirrors[a]; k++) {
      const from = d * d * k;
      mirrors[columns[k]]--;
      const to = d * d * mirrors[columns[k]];
      let trace = 0;
      for (let i = 0; i < d * d; i++) G[i] = values[from + i];
      for (let i = 0; i < d; i++) trace += G[d * i + i];
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) {
          const entry = lambda * G[d * i + j] + mu * (G[d * j + i] + (i === j ? trace : 0));
          values[from + d * i + j] = entry;
          values[to + d * j + i] = entry;
        }
      }
    }
  }
}

/** The stiffness matrix of a mesh of any elements, before any support. */
export function* assembleStiffness(
  mesh: Mesh,
  material: Material,
  pattern: Pattern = nodeGraph(mesh),
): Task<SparseMatrix> {
  const { dimension: d, coordinates } = mesh;
  const { rowStart, columns } = pattern;
  const values = new Float64Array(d * d * columns.length);
  const K = { blockSize: d, blockColumns: rowStart.length - 1, rowStart, columns, values };

  for (const { element, nodes } of mesh.blocks) {
    const type = CELLS[element];
    const size = type.nodes.length;
    // The gradients on a simplex are constant, so that one point serves.
    const isSimplex = size === d + 1;
    const rule = isSimplex ? [{ at: centreOf(type), weight: size * type.quadrature[0].weight }] : type.quadrature;
    const gradients = new Float64Array(3 * size * rule.length);
    const weights = new Float64Array(rule.length);
    const points = rule.map(({ at }, q) => new MappedPoint(type, at, block(gradients, 3 * size, q)));
    for (let at = 0; at < nodes.length; at += size) {
      const cell = nodes.subarray(at, at + size);
      for (let q = 0; q < rule.length; q++) weights[q] = rule[q].weight * points[q].moveTo(coordinates, cell);
      addCell(K, cell, gradients, weights);
      if (at % (size * CELLS_BETWEEN_REPORTS) === 0) yield { stage: 'assembling', fraction: at / nodes.length };
    }
  }
  applyMaterial(K, material);
  return K;
}
