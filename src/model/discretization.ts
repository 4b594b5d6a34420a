// A model made discrete: the algebraic problem, and what is needed to say what its solution means.
import type { Frame, Link } from '../contact/constraints.js';
import type { Orthotropy } from '../contact/orthotropy.js';
import type { ContactProblem } from '../contact/problem.js';
import type { Master, Surface } from '../contact/surface.js';
import type { Material } from '../elasticity/material.js';
import type { Numbers } from '../linalg/vector.js';
import type { Face, Mesh } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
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

export interface ContactNode extends Link {
  /** The index of its contact in the model. */
  readonly contact: number;
  readonly frame: Frame;
  readonly orthotropy?: Orthotropy;
}

export interface Discretization {
  /** @internal */
  readonly problem: ContactProblem;
  /** As the model names them, if it does. */
  readonly units?: Units;
  readonly bodies: readonly MeshedBody[];
  /** Of each body. @internal */
  readonly tractions: readonly (readonly Traction[])[];
  /** @internal */
  readonly contacts: readonly { readonly slave: Surface; readonly master: Master }[];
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
