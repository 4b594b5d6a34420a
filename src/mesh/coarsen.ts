// Coarser levels for a mesh that has none. The coarse nodes are a maximal set of nodes that share no cell, and the others
// are interpolated from them by least squares. Linear fields are kept exactly, and with them the rigid motions.
// On a grid with even cell counts this is multilinear interpolation from every second node.
import { solveSmall } from '../linalg/dense-small.js';
import { transpose } from '../linalg/sparse-build.js';
import { columnsOf, columnsTouched, productPattern, type Shape } from '../linalg/sparse-product.js';
import { averaging, fromBlocks, type SparseMatrix } from '../linalg/sparse.js';
import {
  addInPlace,
  block,
  dot,
  indicesWhere,
  maxNorm,
  norm,
  range,
  subtract,
  sum,
  unitVector,
} from '../linalg/vector.js';
import { type Mesh, nodeCount } from './mesh.js';
import { nodeGraph } from './topology.js';

/** The coarsest level is factored densely at every step. */
const MAX_COARSE_UNKNOWNS = 600;
/** Parents will do if they place their node to within this share of their distance. */
const MAX_MISPLACEMENT = 0.01;
/** Weights that sum to more than this in size extrapolate too far. */
const MAX_GAIN = 2;
/** Keeps the weight 1 / distance² finite for a parent that lies on its node. */
const MIN_SQUARED_DISTANCE = 1e-6;
/** Added to the diagonal of the second moments, which would be singular for parents that lie in a line or a plane. */
const REGULARIZATION = 1e-8;

interface Level {
  readonly graph: Shape;
  readonly coordinates: Float64Array;
}

/** The weights, favouring near parents, that sum to 1 and combine the offsets to 0 as well as they can. */
function weightsFor(offsets: readonly Float64Array[]): { weights: number[]; isGood: boolean } {
  const lengths = offsets.map(norm);
  const reach = Math.max(...lengths);
  const nearness = lengths.map((length) => 1 / (MIN_SQUARED_DISTANCE + (length / reach) ** 2));
  const rows = offsets.map((offset) => [1, ...offset.map((x) => x / reach)]);
  // The multipliers of the two conditions solve  (Σ nearness · row rowᵀ) m = e₀.
  const size = rows[0].length;
  const moments = range(size).map(() => new Float64Array(size));
  for (let i = 1; i < size; i++) moments[i][i] = REGULARIZATION;
  rows.forEach((row, p) => moments.forEach((moment, i) => addInPlace(moment, nearness[p] * row[i], row)));
  const multipliers = solveSmall(moments, unitVector(size, 0));
  const weights = rows.map((row, p) => nearness[p] * dot(row, multipliers));
  const misplacement = REGULARIZATION * norm(multipliers.subarray(1));
  const gain = sum(weights.map(Math.abs));
  return { weights, isGood: misplacement < MAX_MISPLACEMENT && gain < MAX_GAIN };
}

function coarsened({ graph, coordinates }: Level): Level & { interpolation: SparseMatrix } {
  const count = graph.blockColumns;
  const d = coordinates.length / count;
  // Nodes with few neighbours come first, which keeps corners, edges and faces.
  const degree = (node: number): number => graph.rowStart[node + 1] - graph.rowStart[node];
  const owners = new Int32Array(count).fill(-1);
  for (const node of range(count).sort((a, b) => degree(a) - degree(b))) {
    if (owners[node] >= 0) continue;
    for (const other of columnsOf(graph, node)) if (owners[other] < 0) owners[other] = node;
  }
  const kept = indicesWhere(count, (node) => owners[node] === node);
  const numbers = new Int32Array(count).fill(-1);
  kept.forEach((node, k) => (numbers[node] = k));

  const around = columnsTouched(graph);
  function rowFor(node: number): Map<number, number[]> {
    if (numbers[node] >= 0) return new Map([[numbers[node], [1]]]);
    const offsetOf = (other: number): Float64Array =>
      subtract(block(coordinates, d, other), block(coordinates, d, node));
    const isKept = (other: number): boolean => numbers[other] >= 0;
    let parents = [...columnsOf(graph, node).filter(isKept)];
    let fit = weightsFor(parents.map(offsetOf));
    if (!fit.isGood) {
      // Further ones join, the nearest first, as each makes the coarse matrix denser.
      const candidates = [...around(columnsOf(graph, node)).filter(isKept)];
      const further = candidates.map((other) => ({ other, distance: norm(offsetOf(other)) }));
      further.sort((a, b) => a.distance - b.distance);
      for (let size = d + 1; !fit.isGood && size <= Math.max(d + 1, further.length); size++) {
        parents = further.slice(0, size).map(({ other }) => other);
        fit = weightsFor(parents.map(offsetOf));
      }
    }
    // If no parents give moderate weights, the node takes its owner's value.
    if (!(maxNorm(fit.weights) < 2 * MAX_GAIN)) return new Map([[numbers[owners[node]], [1]]]);
    return new Map(parents.map((parent, p) => [numbers[parent], [fit.weights[p]]]));
  }

  // Coarse nodes are neighbours if the nodes that they own are.
  const coarseOwners = range(count).map((node) => [numbers[owners[node]]]);
  const ownership = averaging(coarseOwners, kept.length);
  return {
    graph: productPattern(transpose(ownership), graph, ownership),
    coordinates: Float64Array.from(kept.flatMap((node) => [...block(coordinates, d, node)])),
    interpolation: fromBlocks(range(count).map(rowFor), kept.length, 1),
  };
}

/** Whether `interpolationsOf` gives any. */
export function hasLevels(mesh: Mesh): boolean {
  if (mesh.pieces) return mesh.pieces.some(hasLevels);
  return mesh.parent !== undefined || mesh.coordinates.length > MAX_COARSE_UNKNOWNS;
}

/** The interpolations between a mesh's levels, from the finest down: its own levels, and then those of coarsening. */
export function interpolationsOf(mesh: Mesh): SparseMatrix[] {
  if (mesh.parent) return [mesh.parent.interpolation, ...interpolationsOf(mesh.parent.mesh)];
  const interpolations: SparseMatrix[] = [];
  let level: Level = {
    graph: { ...nodeGraph(mesh), blockSize: 1, blockColumns: nodeCount(mesh) },
    coordinates: mesh.coordinates,
  };
  while (level.coordinates.length > MAX_COARSE_UNKNOWNS) {
    const coarser = coarsened(level);
    // Loose pieces shrink to a node each, and no further.
    if (coarser.coordinates.length === level.coordinates.length) break;
    interpolations.push(coarser.interpolation);
    level = coarser;
  }
  return interpolations;
}
