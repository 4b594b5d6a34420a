// A model made discrete: the algebraic problem, and what is needed to say what its solution means.
import type { Constraint } from '../pairing/constraint-rows.js';
import type { Orthotropy } from '../pairing/orthotropic-frames.js';
import type { ContactProblem } from '../contact/problem.js';
import type { ContactSides } from '../pairing/surface.js';
import type { Material } from '../elasticity/material.js';
import type { Numbers } from '../linalg/vector.js';
import type { Face, Mesh } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { HeldNodes } from './bodies.js';
import type { Probe } from './model.js';
import type { Units } from './units.js';

export interface MeshedBody {
  readonly name: string;
  readonly mesh: Mesh;
  readonly material: Material;
}

/** A load on some faces. */
export interface Traction {
  readonly faces: readonly Face[];
  readonly stress: (point: Float64Array, normal: Float64Array) => Numbers;
}

export interface ContactNode extends Constraint {
  readonly orthotropy?: Orthotropy;
}

/** What changes with the load parameter t. @internal */
export type Instant = Pick<Discretization, 'problem' | 'tractions' | 'contacts' | 'nodes'>;

export interface Discretization {
  /** That of the first increment. @internal */
  readonly problem: ContactProblem;
  /** The values of t, if the model is a load history. */
  readonly increments?: readonly number[];
  /** The same operator with the data of another t. @internal */
  readonly instantAt: (t: number) => Instant;
  /** The largest friction that each node has in any increment. @internal */
  readonly anyFriction: ContactProblem['friction'];
  /** Of each body. @internal */
  readonly supports: readonly (readonly HeldNodes[])[];
  /** As the model names them, if it does. */
  readonly units?: Units;
  readonly bodies: readonly MeshedBody[];
  /** Of each body. @internal */
  readonly tractions: readonly (readonly Traction[])[];
  /** @internal */
  readonly contacts: readonly ContactSides[];
  /** In the order of λ. @internal */
  readonly nodes: readonly ContactNode[];
  /** The pairs that are no contact nodes, because supports leave them nothing to decide. @internal */
  readonly heldPairs: number;
  /** @internal */
  readonly probes: readonly (Probe & { read(displacements: readonly Float64Array[]): Float64Array })[];
  readonly warnings: readonly string[];
  /** The same warnings, with their codes. */
  readonly diagnostics: readonly Diagnostic[];
}
