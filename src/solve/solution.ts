import type { Certificate } from '../contact/certificate.js';
import type { Decomposition } from '../formulations/feti/operator.js';
import { nodalStress, vonMises } from '../elasticity/stress.js';
import type { Step } from '../driver/history.js';
import type { Ending } from '../driver/stop-reasons.js';
import type { Choices, StepCounts } from '../solvers/method.js';
import type { ContactResult, ContactSummary } from './contact-results.js';
import type { MeshedBody } from '../model/discretization.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { requireKind } from '../runtime/errors.js';
import type { Units } from '../model/units.js';

export interface BodyResult extends MeshedBody {
  /** The components of each node in turn. */
  readonly displacement: Float64Array;
}

/** What one entry of a body's `supports` does. */
export interface Reaction {
  readonly body: string;
  /** As the model names it. */
  readonly on: string | string[];
  /** The total force of the support on its body. A free component is 0. */
  readonly force: number[];
  /** The mean displacement of its nodes. */
  readonly displacement: number[];
}

/** The numbers of a solution that `stickslip solve --json` prints. */
export interface Summary {
  /** Converged means that the certificate meets the tolerance, and nothing else. No equilibrium is proved, too. */
  readonly status: 'converged' | 'not-converged' | 'no-equilibrium';
  readonly stoppedBy: Ending;
  /** The method that gave the answer; under `auto`, the one it ended with. */
  readonly method: string;
  readonly choices: Choices;
  /** Steps, summed over all Tresca solves. */
  readonly iterations: number;
  /** All products with A or solves with K; and those of the inner solver alone. */
  readonly products: number;
  readonly innerProducts: number;
  /** The steps of each kind, those of an inner KPRGP included. */
  readonly stepCounts: StepCounts;
  /** Under Total FETI, the sizes of its matrices. */
  readonly decomposition?: Decomposition;
  /** The supported ones included. */
  readonly unknowns: number;
  readonly freeUnknowns: number;
  /** In all, and by stage. The first two stages are shared by all solves of a prepared model. */
  readonly seconds: number;
  readonly timings: { readonly assembly: number; readonly factorization: number; readonly iteration: number };
  readonly certificate: Certificate;
  /** Those of all lengths and forces, if the model names them. */
  readonly units?: Units;
  readonly strainEnergy: number;
  readonly maxDisplacement: number;
  readonly contacts: readonly ContactSummary[];
  readonly probes: readonly {
    readonly body: string;
    readonly at: readonly number[];
    readonly displacement: number[];
  }[];
  /** One for each support, in the order of the model. */
  readonly reactions: readonly Reaction[];
  /**
   * In a load history, one for each t that was asked for, up to the first that failed. All else in a solution describes
   * the last of them, but for its time and its warnings.
   */
  readonly increments?: readonly Increment[];
  /** In a load history, the work of all increments, with that of the attempts that failed. */
  readonly totals?: Pick<Summary, 'iterations' | 'products' | 'innerProducts'>;
  /** If an increment failed, the last t that had a solution, which may lie between two increments. Null if none had. */
  readonly lastHeld?: number | null;
  readonly warnings: readonly string[];
  /** The same warnings, with their codes. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The numbers of one increment of a load history. Its `iterations` and `products` include those of its halves. */
export interface Increment extends Pick<
  Summary,
  | 'status'
  | 'method'
  | 'iterations'
  | 'products'
  | 'certificate'
  | 'strainEnergy'
  | 'maxDisplacement'
  | 'contacts'
  | 'probes'
  | 'reactions'
> {
  readonly t: number;
}

export interface IncrementResult extends Increment {
  /** With the setting `keepFields`, all of its solution. */
  readonly solution?: Solution;
  /** For each contact, as much of its points as the figures need. @internal */
  readonly traces: readonly Float32Array[];
}

export interface Solution extends Summary {
  readonly increments?: readonly IncrementResult[];
  readonly contacts: readonly ContactResult[];
  readonly bodies: readonly BodyResult[];
  /** The nodal contact forces: for each contact node, the normal one and then the tangential ones. */
  readonly lambda: Float64Array;
  /** B u − c, in the order of λ. @internal */
  readonly jump: Float64Array;
  readonly history: Step[];
}

function without<Whole extends object, Key extends keyof Whole>(whole: Whole, ...keys: Key[]): Omit<Whole, Key> {
  return Object.fromEntries(Object.entries(whole).filter(([key]) => !keys.includes(key as Key))) as Omit<Whole, Key>;
}

export function requireSolution(value: Solution): void {
  requireKind(value, 'lambda', 'a solution, as await solve(…) makes');
}

/** Whether a run ended as it was asked to: by the certificate, or by its paper's rule. */
export function isFinished({ status, stoppedBy }: Pick<Summary, 'status' | 'stoppedBy'>): boolean {
  return status === 'converged' || stoppedBy === 'paper rule';
}

export function summarizeContact(contact: ContactResult): ContactSummary {
  return without(contact, 'points', 'slaveBody', 'slave', 'master');
}

/** A solution without its fields and its history: small, plain data. */
export function summarize(solution: Solution): Summary {
  requireSolution(solution);
  const increments = solution.increments?.map((increment) => without(increment, 'solution', 'traces'));
  return {
    ...without(solution, 'bodies', 'lambda', 'jump', 'history'),
    contacts: solution.contacts.map(summarizeContact),
    ...(increments && { increments }),
  };
}

/** The stress at each node of a body: its six components xx, yy, zz, xy, yz, xz in turn, and von Mises's measure. */
export function stressOf(body: BodyResult): {
  components: Float64Array;
  vonMises: Float64Array;
} {
  requireKind(body, 'displacement', 'a body of a solution, such as solution.bodies[0]');
  const components = nodalStress(body.mesh, body.material, body.displacement);
  return { components, vonMises: vonMises(components) };
}
