// One case of a study, and its row.
import { maxNorm, norm, range, relativeDistance, sum } from '../linalg/vector.js';
import type { ContactResult, ContactSummary } from '../solve/contact-results.js';
import { withSettingNotes } from '../model/input-diagnostics.js';
import type { Model, SolverSettings } from '../model/model.js';
import type { Prepared } from '../solve/prepared.js';
import { checkSettings } from '../model/schema.js';
import type { Solution } from '../solve/solution.js';
import { settingsOf, solvePrepared } from '../solve/solve-prepared.js';
import { ModelCache } from '../solve/model-cache.js';
import { InputError } from '../runtime/errors.js';
import { type Monitor, run, type Task } from '../runtime/task.js';
import { methodsFor, referenceMethodsFor } from '../driver/auto.js';
import { type Landmarks, landmarksOf } from './tuning/parameters.js';

export type Labels = Readonly<Record<string, string | number | boolean>>;

export interface Case {
  /** The first columns of its row. A label replaces a column of the same name. */
  readonly labels: Labels;
  /** Consecutive cases with the same stiffness matrix share its factor. */
  readonly model: Model;
  readonly settings?: SolverSettings;
  /** Whether to solve the model tightly too, for the true error. Default: as the study says. */
  readonly trueError?: boolean;
  /** Whether the outcome says where the method's parameters have their defaults. @internal */
  readonly withLandmarks?: boolean;
}

/** The columns that follow the labels. Those of the contacts are taken over all of them. */
export interface Outcome
  extends
    Pick<
      Solution,
      | 'status'
      | 'stoppedBy'
      | 'method'
      | 'iterations'
      | 'products'
      | 'innerProducts'
      | 'unknowns'
      | 'freeUnknowns'
      | 'seconds'
      | 'stepCounts'
      | 'decomposition'
      | 'strainEnergy'
      | 'maxDisplacement'
      | 'probes'
      | 'lastHeld'
      | 'history'
      | 'warnings'
      | 'diagnostics'
    >,
    Pick<ContactSummary, 'closed' | 'stick' | 'slip' | 'normalForce' | 'maxPressure'> {
  /** The work of friction. Records of release 1 have none. */
  readonly dissipation?: number;
  readonly certificate: number;
  /** ‖λ − λ*‖ / ‖λ*‖; null if it was not asked for, or if no λ* was found. */
  readonly error: number | null;
  /** The size of the friction forces' resultant on each contact, summed. */
  readonly frictionForce: number;
  readonly meshNodes: number;
  readonly contactNodes: number;
  /** The pairs that are no contact nodes, because supports hold both sides. */
  readonly heldPairs: number;
  /** The largest size of each component of the displacement. */
  readonly maxComponents: number[];
  readonly assemblySeconds: number;
  readonly factorizationSeconds: number;
  readonly iterationSeconds: number;
  /** The model's `units`, if it names them. */
  readonly lengthUnit?: string;
  readonly forceUnit?: string;
  /** If the case asks for them. @internal */
  readonly landmarks?: Landmarks;
}

/** A case that could not be solved at all. */
export interface Failure {
  readonly status: 'failed';
  readonly message: string;
  /** False where the fault is the package's or the computer's. */
  readonly isBadInput: boolean;
}

export type Report = Outcome | Failure;

/** The certificate of the solution that true errors are measured against. */
const REFERENCE_TOLERANCE = 1e-11;

/** λ of a tight solution, if one is found. */
function* referenceFor(
  prepared: Prepared,
  { method = prepared.settings.method }: SolverSettings,
): Task<Float64Array | undefined> {
  for (const tight of referenceMethodsFor(prepared.forms, method)) {
    const { status, lambda } = yield* solvePrepared(
      { ...prepared, settings: {} },
      { method: tight, tolerance: REFERENCE_TOLERANCE },
    );
    if (status === 'converged') return lambda;
  }
  return undefined;
}

function outcomeOf({ heldPairs, problem }: Prepared, solution: Solution, reference?: Float64Array): Outcome {
  const { status, stoppedBy, method, unknowns, freeUnknowns, seconds } = solution;
  const { iterations, products, innerProducts } = solution.totals ?? solution;
  const { stepCounts, decomposition, strainEnergy, maxDisplacement, bodies, contacts, timings, history } = solution;
  const d = problem.dimension;
  const frictionOn = ({ points }: ContactResult): number =>
    norm(range(d).map((k) => sum(points.map(({ area, traction }) => area * traction[k]))));
  const largest = (k: number): number =>
    maxNorm(bodies.map(({ displacement: u }) => maxNorm(u.filter((_, i) => i % d === k))));
  const total = (key: 'nodes' | 'closed' | 'stick' | 'slip' | 'normalForce' | 'dissipation'): number =>
    sum(contacts.map((contact) => contact[key]));
  return {
    status,
    stoppedBy,
    method,
    iterations,
    products,
    innerProducts,
    certificate: solution.certificate.max,
    error: reference ? relativeDistance(reference, solution.lambda) : null,
    unknowns,
    freeUnknowns,
    meshNodes: unknowns / d,
    contactNodes: total('nodes'),
    heldPairs,
    closed: total('closed'),
    stick: total('stick'),
    slip: total('slip'),
    normalForce: total('normalForce'),
    frictionForce: sum(contacts.map(frictionOn)),
    dissipation: total('dissipation'),
    ...(solution.lastHeld !== undefined && { lastHeld: solution.lastHeld }),
    probes: solution.probes,
    maxPressure: Math.max(0, ...contacts.map(({ maxPressure }) => maxPressure)),
    strainEnergy,
    maxDisplacement,
    maxComponents: range(d).map(largest),
    stepCounts,
    decomposition,
    seconds,
    assemblySeconds: timings.assembly,
    factorizationSeconds: timings.factorization,
    iterationSeconds: timings.iteration,
    history,
    ...(solution.units && { lengthUnit: solution.units.length, forceUnit: solution.units.force }),
    warnings: solution.warnings,
    diagnostics: solution.diagnostics,
  };
}

/** Those of the method that gave the answer. */
function landmarksOfAnswer(prepared: Prepared, given: SolverSettings, solution: Solution): Task<Landmarks> {
  const settings = settingsOf(prepared.settings, given);
  const methods = methodsFor(prepared.forms, settings.method);
  return landmarksOf(prepared, methods.find(({ name }) => name === solution.method) ?? methods[0], settings);
}

export function failureOf(error: unknown): Failure {
  const message = error instanceof Error ? error.message : String(error);
  return { status: 'failed', message, isBadInput: error instanceof InputError };
}

/** Runs cases in turn, sharing what they have in common. */
export class CaseRunner extends ModelCache {
  private readonly references = new WeakMap<Prepared, Float64Array | undefined>();

  async run(studied: Case, monitor: Monitor = {}): Promise<Report> {
    const { model, settings = {}, trueError, withLandmarks } = studied;
    try {
      const { settings: checked, notes } = await checkSettings(settings, model);
      const prepared = await this.prepare(model, monitor);
      if (trueError && !this.references.has(prepared)) {
        this.references.set(prepared, await run(referenceFor(prepared, checked), monitor));
      }
      const reference = trueError ? this.references.get(prepared) : undefined;
      const solution = await run(solvePrepared(withSettingNotes(prepared, notes), { reference, ...checked }), monitor);
      const outcome = outcomeOf(prepared, solution, reference);
      if (!withLandmarks || solution.status === 'no-equilibrium') return outcome;
      return { ...outcome, landmarks: await run(landmarksOfAnswer(prepared, checked, solution), monitor) };
    } catch (error) {
      monitor.signal?.throwIfAborted();
      return failureOf(error);
    }
  }
}
