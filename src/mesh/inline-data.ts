// A mesh as a user writes it down.
import type { ElementName } from './cells.js';
import type { Curve } from './refine.js';

export type Lists = readonly (readonly number[])[];

/** Faces that stand for a sphere (in 2D, a circle) or a cylinder, which refinement then follows. */
interface CurvedBoundary {
  readonly faces: Lists;
  readonly sphere?: Omit<Curve, 'axis'>;
  readonly cylinder?: Required<Curve>;
}

/** A mesh as plain data. Nodes are counted from 0. Cells and faces may run either way round. */
export interface InlineMesh {
  readonly nodes: Lists;
  readonly cells: Readonly<Partial<Record<ElementName, Lists>>>;
  /** The faces of each named boundary. */
  readonly boundaries?: Readonly<Record<string, Lists | CurvedBoundary>>;
  /** Named lists of nodes, for supports. */
  readonly nodeSets?: Readonly<Record<string, readonly number[]>>;
  /**
   * The edges and faces that a node set covers, each as its nodes. Under refinement the set gains the new nodes on them.
   * An empty list says that it is points. Default: it covers edges only where three of its nodes lie in a line.
   */
  readonly nodeSetSpans?: Readonly<Record<string, Lists>>;
  /** Named sets of cells, for regions of another material: for each element, places in its list of `cells`. */
  readonly cellSets?: Readonly<Record<string, Readonly<Partial<Record<ElementName, readonly number[]>>>>>;
}
