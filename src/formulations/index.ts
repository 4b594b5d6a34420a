import { sum } from '../linalg/vector.js';
import { hasLevels } from '../mesh/coarsen.js';
import { InputError } from '../runtime/errors.js';
import { Cache } from '../runtime/cache.js';
import type { Task } from '../runtime/task.js';
import type { LinearSolver, PrimalProblem } from './primal/nodal-conditions.js';
import { contactNodes } from './dual/condensation.js';
import { directSolver } from './primal/direct.js';
import { type Dualized, dualize, type DualProblem } from './dual/dual.js';
import { tearAndGlue, type TearingOptions, type Torn } from './feti/dual.js';
import { type JumpBasis, jumpBasis } from './primal/jump-basis.js';
import { seemsToFit } from './memory-limits.js';
import { multigridSolver } from './primal/multigrid.js';
import { type ContactProblem, diagonalsOf, relativeDisplacement } from '../contact/problem.js';

/** The forms in which methods see a problem. Each is built when first asked for, and then kept. */
export class Formulations {
  /** The time that building each has taken. */
  readonly seconds: Record<'dual' | 'multigrid' | 'torn', number> = { dual: 0, multigrid: 0, torn: 0 };
  private dualized?: Dualized;
  private multigrid?: { solve: LinearSolver; release(): void };
  private decomposed?: Torn & { readonly key: string };
  private basis?: JumpBasis | null;

  private readonly own = new Cache();

  /** A `shared` cache keeps the factors, for other problems with the same stiffness. */
  constructor(
    readonly problem: ContactProblem,
    private readonly shared?: Cache,
  ) {}

  /** Those of the same bodies with other supports and gaps, which share the factors. */
  forOtherData(problem: ContactProblem): Formulations {
    return new Formulations(problem, this.shared ?? this.own);
  }

  /** Whether the factors and the dense matrices seem to fit, judged without ordering the bodies. */
  get fitsDual(): boolean {
    return seemsToFit(this.problem);
  }

  get canUseMultigrid(): boolean {
    if (this.basis === undefined) {
      this.basis = (this.problem.bodies.some(({ mesh }) => hasLevels(mesh)) && jumpBasis(this.problem)) || null;
    }
    return this.basis !== null;
  }

  private *timed<Result>(form: keyof Formulations['seconds'], task: Task<Result>): Task<Result> {
    const start = performance.now();
    const result = yield* task;
    this.seconds[form] += (performance.now() - start) / 1000;
    return result;
  }

  *dual(threads?: number): Task<DualProblem> {
    return (this.dualized ??= yield* this.timed('dual', dualize(this.problem, this.shared ?? this.own, threads))).dual;
  }

  private *linearSolver(kind: 'direct' | 'multigrid', threads?: number): Task<LinearSolver> {
    if (kind === 'direct') return directSolver(this.problem, yield* this.dual(threads));
    if (!this.canUseMultigrid || !this.basis) {
      throw new InputError(
        'linearSolver: Multigrid needs a mesh that can be coarsened, and slave nodes that supports leave free to follow their master.',
      );
    }
    return (this.multigrid ??= yield* this.timed('multigrid', multigridSolver(this.problem, this.basis))).solve;
  }

  *primal(kind: 'direct' | 'multigrid', threads?: number): Task<PrimalProblem> {
    const { dimension, gap, friction, bodies } = this.problem;
    const diagonals = bodies.map((body) => contactNodes(body).map((node) => diagonalsOf(body)[node]));
    return {
      dimension,
      gap,
      friction,
      solve: yield* this.linearSolver(kind, threads),
      nodalStiffness: Math.min(
        ...diagonals.filter(({ length }) => length > 0).map((entries) => sum(entries) / entries.length),
      ),
      relative: (u) => relativeDisplacement(this.problem, u),
    };
  }

  /** Only the latest tearing is kept. */
  *torn({ subdomainCells, circles, threads }: TearingOptions): Task<Torn> {
    const options = { subdomainCells, circles: !!circles && !!this.problem.friction.axes, threads };
    const key = JSON.stringify(options);
    if (this.decomposed?.key === key) return this.decomposed;
    this.decomposed?.release();
    this.decomposed = undefined;
    this.decomposed = { ...(yield* this.timed('torn', tearAndGlue(this.problem, options))), key };
    return this.decomposed;
  }

  /** Frees the factors and the grids. They are built again if they are needed. */
  release(): void {
    for (const held of [this.dualized, this.multigrid, this.decomposed, this.own]) held?.release();
    this.dualized = this.multigrid = this.decomposed = undefined;
  }
}
