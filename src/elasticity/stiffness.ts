import { locate, type Pattern, type SparseMatrix } from '../linalg/sparse.js';
import { MappedPoint } from '../mesh/cell-map.js';
import { CELLS, centreOf } from '../mesh/cells.js';
import type { Mesh } from '../mesh/mesh.js';
import { nodeGraph } from '../mesh/topology.js';
import type { Task } from '../runtime/task.js';
import type { Material } from './material.js';

const CELLS_BETWEEN_REPORTS = 4096;

/** Adds weight · g gᵀ to the lower triangle of `products`. */
function addOuterProduct(products: Float64Array, weight: number, g: Float64Array): void {
  for (let p = 0; p < g.length; p++) {
    const factor = weight * g[p];
    for (let q = 0, row = p * g.length; q <= p; q++) products[row + q] += factor * g[q];
  }
}

/** Adds one cell, given its G_ab,ij = ∫ ∂φ_a/∂x_i ∂φ_b/∂x_j:   K_ab = λ G_ab + μ G_abᵀ + μ tr(G_ab) I. */
function addCell(K: SparseMatrix, nodes: Int32Array, G: Float64Array, { lambda, mu }: Material): void {
  const { blockSize: d, values } = K;
  const n = d * nodes.length;
  for (let p = 0; p < n; p++) for (let q = 0; q < p; q++) G[q * n + p] = G[p * n + q];
  for (let a = 0; a < nodes.length; a++) {
    for (let b = 0; b < nodes.length; b++) {
      const from = d * (a * n + b);
      const to = d * d * locate(K, nodes[a], nodes[b]);
      let trace = 0;
      for (let i = 0; i < d; i++) trace += G[from + i * n + i];
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) values[to + d * i + j] += lambda * G[from + i * n + j] + mu * G[from + j * n + i];
        values[to + d * i + i] += mu * trace;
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
  const K = { rowStart, columns, values, blockSize: d, blockColumns: rowStart.length - 1 };

  for (const { element, nodes } of mesh.blocks) {
    const type = CELLS[element];
    const size = type.corners.length;
    // The gradients on a simplex are constant, so that one point serves.
    const rule = size > d + 1 ? type.quadrature : [{ at: centreOf(type), weight: size * type.quadrature[0].weight }];
    const points = rule.map(({ at }) => new MappedPoint(type, at));
    const G = new Float64Array((d * size) ** 2);
    for (let at = 0; at < nodes.length; at += size) {
      const cell = nodes.subarray(at, at + size);
      G.fill(0);
      points.forEach((point, q) =>
        addOuterProduct(G, rule[q].weight * point.moveTo(coordinates, cell), point.gradients),
      );
      addCell(K, cell, G, material);
      if (at % (size * CELLS_BETWEEN_REPORTS) === 0) yield { stage: 'assembling', fraction: at / nodes.length };
    }
  }
  return K;
}
