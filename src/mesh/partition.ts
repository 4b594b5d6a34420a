// Cuts a mesh into parts of about equal size. The cells of a part hang together by their faces, so that it has the
// rigid motions of one solid and no others.
import { averaging, type Pattern } from '../linalg/sparse.js';
import { transpose } from '../linalg/sparse-build.js';
import { concatenate, range } from '../linalg/vector.js';
import { CELLS } from './cells.js';
import { boundsOf, forEachCell, type Mesh, nodeCount, pointsOf } from './mesh.js';

export interface Part {
  /** The nodes of the whole mesh that it has copies of, in rising order. */
  readonly nodes: Int32Array;
  /** The places of its cells among those of the whole mesh. */
  readonly cells: readonly number[];
  readonly mesh: Mesh;
}

function cellCentres({ dimension: d, coordinates }: Mesh, cells: readonly Int32Array[]): Float64Array[] {
  return range(d).map((k) =>
    Float64Array.from(cells, (cell) => cell.reduce((sum, node) => sum + coordinates[d * node + k], 0) / cell.length),
  );
}

/** A box is cut along its grid planes. Where the size divides its cell counts, all parts are equal. */
function cutBox(mesh: Mesh, grid: readonly number[], centres: readonly Float64Array[], size: number): Int32Array {
  const { min, max } = boundsOf(mesh.coordinates, mesh.dimension);
  const pieces = grid.map((count) => Math.max(1, Math.round(count / size)));
  return new Int32Array(centres[0].length).map((_, c) =>
    grid.reduceRight((label, count, k) => {
      const layer = Math.floor((count * (centres[k][c] - min[k])) / (max[k] - min[k]));
      return label * pieces[k] + Math.floor((layer * pieces[k]) / count);
    }, 0),
  );
}

/** Recursive bisection across the longest side. */
function bisect(centres: readonly Float64Array[], count: number): Int32Array {
  const labels = new Int32Array(centres[0].length);
  function split(cells: Int32Array, from: number, to: number): void {
    if (to - from === 1) {
      for (const c of cells) labels[c] = from;
      return;
    }
    const sides = centres.map((along) => {
      const places = Float64Array.from(cells, (c) => along[c]);
      const { min, max } = boundsOf(places, 1);
      return max[0] - min[0];
    });
    const along = centres[sides.indexOf(Math.max(...sides))];
    const middle = (from + to) >> 1;
    const half = Math.round((cells.length * (middle - from)) / (to - from));
    cells.sort((a, b) => along[a] - along[b]);
    split(cells.subarray(0, half), from, middle);
    split(cells.subarray(half), middle, to);
  }
  split(Int32Array.from(range(labels.length)), 0, count);
  return labels;
}

/** A function that lists the cells which share a face with a given one. */
function neighbourFinder(mesh: Mesh, cells: readonly Int32Array[]): (cell: number) => number[] {
  const lists: number[][] = [];
  forEachCell(mesh, (nodes, element) => lists.push([...nodes.subarray(0, CELLS[CELLS[element].linear].nodes.length)]));
  const { rowStart, columns }: Pattern = transpose(averaging(lists, nodeCount(mesh)));
  const shared = new Uint8Array(cells.length);
  return (cell) => {
    const met = lists[cell].flatMap((node) => Array.from(columns.subarray(rowStart[node], rowStart[node + 1])));
    // Two cells share a face if they share as many corners as there are dimensions.
    const neighbours: number[] = [];
    for (const other of met) {
      shared[other]++;
      if (shared[other] === mesh.dimension) neighbours.push(other);
    }
    for (const other of met) shared[other] = 0;
    return neighbours;
  };
}

/**
 * Bisection may leave a part in several pieces. This keeps the largest piece of each part, and gives the cells of the
 * others to the parts next to them. A piece that touches no part becomes one of its own. Returns the new labels.
 */
function makeConnected(labels: Int32Array, neighbours: (cell: number) => number[]): Int32Array {
  const owner = new Int32Array(labels.length).fill(-1);
  /** Extends `cells` by all cells without an owner that can be reached from them, breadth first. */
  function grow(cells: number[], mayTake: (cell: number, from: number) => boolean): number[] {
    for (const cell of cells) {
      for (const other of neighbours(cell)) {
        if (owner[other] >= 0 || !mayTake(other, cell)) continue;
        owner[other] = owner[cell];
        cells.push(other);
      }
    }
    return cells;
  }
  /** Divides the cells without an owner into connected pieces, each of which is labelled by its first cell. */
  function claimPieces(mayTake: (cell: number, from: number) => boolean): number[][] {
    const pieces: number[][] = [];
    for (let seed = 0; seed < owner.length; seed++) {
      if (owner[seed] >= 0) continue;
      owner[seed] = seed;
      pieces.push(grow([seed], mayTake));
    }
    return pieces;
  }

  const pieces = claimPieces((cell, from) => labels[cell] === labels[from]);
  pieces.sort((a, b) => a.length - b.length);
  // The last piece with each label is its largest.
  const largestByLabel = new Map(pieces.map((piece) => [labels[piece[0]], piece]));
  const largest = new Set(largestByLabel.values());
  for (const piece of pieces) if (!largest.has(piece)) for (const cell of piece) owner[cell] = -1;
  grow([...largest].flat(), () => true);
  claimPieces(() => true);
  return owner;
}

/** One part for each label that a cell has. */
export function extractParts(mesh: Mesh, labels: Int32Array): Part[] {
  const cellsByLabel = new Map<number, { cells: number[]; lists: number[][] }>();
  let c = 0;
  mesh.blocks.forEach((block, b) =>
    forEachCell({ blocks: [block] }, (nodes) => {
      const part = cellsByLabel.get(labels[c]) ?? { cells: [], lists: mesh.blocks.map(() => []) };
      cellsByLabel.set(labels[c], part);
      part.cells.push(c);
      for (const node of nodes) part.lists[b].push(node);
      c++;
    }),
  );
  const local = new Int32Array(nodeCount(mesh));
  return [...cellsByLabel.values()].map(({ cells, lists }) => {
    const nodes = Int32Array.from(new Set(lists.flat())).sort();
    nodes.forEach((node, place) => (local[node] = place));
    const blocks = mesh.blocks.map(({ element }, b) => ({
      element,
      nodes: new Int32Array(lists[b]).map((node) => local[node]),
    }));
    const coordinates = concatenate(pointsOf(mesh, nodes));
    return {
      nodes,
      cells,
      mesh: { dimension: mesh.dimension, coordinates, blocks, boundaries: new Map(), depth: mesh.depth },
    };
  });
}

/** How many bricks or squares the cells amount to: two triangles make one, and six tetrahedra. */
export function brickCount(counts: readonly { element: keyof typeof CELLS; cells: number }[]): number {
  return counts.reduce((total, { element, cells }) => total + CELLS[element].brickShare * cells, 0);
}

/** Parts with about `size` cells along each edge. */
export function partition(mesh: Mesh, size: number): Part[] {
  const cells: Int32Array[] = [];
  forEachCell(mesh, (nodes) => cells.push(nodes));
  const centres = cellCentres(mesh, cells);
  if (mesh.grid) return extractParts(mesh, cutBox(mesh, mesh.grid, centres, size));
  const bricks = brickCount(
    mesh.blocks.map(({ element, nodes }) => ({ element, cells: nodes.length / CELLS[element].nodes.length })),
  );
  const count = Math.max(1, Math.round(bricks / size ** mesh.dimension));
  return extractParts(mesh, makeConnected(bisect(centres, count), neighbourFinder(mesh, cells)));
}
