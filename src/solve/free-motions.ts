// What becomes of the rigid motions that nothing resists: they are named, and left out of the solution.
import type { Scales } from '../contact/certificate.js';
import { byBody, type IdleMotion, idleMotions, withoutIdleMotions } from '../contact/rigid-modes/unresisted-motions.js';
import type { ContactProblem, Past } from '../contact/problem.js';
import { relativeMotion } from '../pairing/constraint-rows.js';
import { rounded } from '../model/wording.js';
import { bodyText, closedNodes } from './diagnostics/answer.js';
import { type Rattle, rattlesOf, type Spin, spinsOf, workShare } from './diagnostics/free-motions.js';
import { leastSquares, orthogonalize } from '../linalg/dense-small.js';
import {
  add,
  addInPlace,
  concatenate,
  dot,
  maxNorm,
  normalize,
  type Numbers,
  range,
  scale,
  subtract,
} from '../linalg/vector.js';
import { combine } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { Discretization, Instant } from '../model/discretization.js';
import type { Formulations } from '../formulations/index.js';
import type { Prepared } from './prepared.js';

/** A solve is no test of whether a load passes through the centre of a roller to better than this share of its radius. */
const MIN_ROLLING_SHARE = 0.005;

/** The flat faces of a round body move its centroid by up to θ²/12 of its radius, if each turns by θ. */
function facetShare(nodes: Discretization['nodes'], body: number): number {
  const own = nodes.filter(({ slaveBody, masterBody }) => slaveBody === body || masterBody === body);
  return maxNorm(own.flatMap(({ slaveFlank, masterFlank }) => [slaveFlank.turn, masterFlank.turn])) ** 2 / 12;
}

/** The contact nodes, with their bodies counted as the problem counts them. */
function byAssembly({
  nodes,
  joining: { places },
}: Pick<Discretization, 'nodes' | 'joining'>): Discretization['nodes'] {
  if (places.every(({ assembly }, body) => assembly === body)) return nodes;
  return nodes.map((node) => ({
    ...node,
    slaveBody: places[node.slaveBody].assembly,
    masterBody: places[node.masterBody ?? -1]?.assembly,
  }));
}

/** What a motion of one assembly, given in its unknowns, adds to the relative displacement of each contact node. */
function relativeMotions({ nodes, joining }: Discretization, assembly: number, motion: Float64Array): Float64Array[] {
  const { assemblies } = joining;
  const u = joining.toDisplacements(
    assemblies.map(({ fixed }, a) => (a === assembly ? motion : new Float64Array(fixed.length))),
  );
  return nodes.map((link) =>
    assemblies[assembly].members
      .map((body) => relativeMotion(link, body, u[body]))
      .reduce((total, part) => add(total, 1, part)),
  );
}

function freeMotion(problem: ContactProblem, body: number, names: readonly string[], share: number): Diagnostic {
  const moment =
    share > 1e-6
      ? ` The loads miss its axis by ${rounded(share, 2)} of their lever, which is put down to the flat faces.`
      : '';
  const message =
    `${bodyText(problem, body)} is free to ${[...new Set(names)].join(', ')}: nothing resists or drives that. ` +
    `The solution has none of it on average.${moment} Add a support if that is not what you meant.`;
  return { code: 'free-motion', message };
}

export function noEquilibrium(problem: ContactProblem, { body, name }: { body: number; name: string }): Diagnostic {
  const message =
    `There is no equilibrium: the loads make ${bodyText(problem, body)} ${name}, and contact cannot stop it. ` +
    'They pull it off, tip it, turn it or overcome friction. Add a support, or prescribe a displacement instead.';
  return { code: 'no-equilibrium', message };
}

/**
 * The weight of a faceted pin misses its axis a little, and would turn it for ever. This takes such a moment out of the
 * loads, and says which motions are free.
 */
function withoutFacetMoments(
  { problem, nodes }: Pick<Instant, 'problem' | 'nodes'>,
  idle: readonly IdleMotion[],
): { problem: ContactProblem; diagnostics: Diagnostic[] } {
  if (idle.length === 0) return { problem, diagnostics: [] };
  const load = concatenate(problem.bodies.map((body) => body.load));
  const shares = idle.map(({ displacement }) => workShare(load, displacement, problem.dimension));
  idle.forEach(({ body, isRotation, displacement }, m) => {
    if (isRotation && shares[m] <= facetShare(nodes, body)) addInPlace(load, -dot(load, displacement), displacement);
  });
  const loads = byBody(problem, load);
  const diagnostics = [...new Set(idle.map(({ body }) => body))].map((body) => {
    const names = idle.filter((motion) => motion.body === body).map(({ name }) => name);
    return freeMotion(problem, body, names, maxNorm(shares.filter((_, m) => idle[m].body === body)));
  });
  return {
    problem: { ...problem, bodies: problem.bodies.map((body, b) => ({ ...body, load: loads[b] })) },
    diagnostics,
  };
}

/** The problem of one t as the methods see it. `forms` are those of any problem with the same operator. */
export function pinnedAgainstIdleMotions(
  instant: Instant & Pick<Discretization, 'joining'>,
  forms: Formulations,
): Pick<Prepared, 'problem' | 'forms' | 'idle' | 'idleDiagnostics'> {
  const idle = idleMotions(instant.problem);
  const { problem, diagnostics } = withoutFacetMoments({ ...instant, nodes: byAssembly(instant) }, idle);
  return { problem, forms: forms.withData(withoutIdleMotions(problem, idle)), idle, idleDiagnostics: diagnostics };
}

/** A solution's displacements, and its B u − c. */
interface Placed {
  readonly displacements: Float64Array[];
  readonly jump: Float64Array;
}

/** Any amount of a rattle solves the problem. This keeps as little as the open gaps allow, so that all methods agree. */
function withLeastRattle(problem: ContactProblem, rattles: readonly Rattle[], { displacements, jump }: Placed): Placed {
  if (rattles.length === 0) return { displacements, jump };
  const u = concatenate(displacements);
  const motions = rattles.map(({ displacement }) => displacement);
  const amounts = leastSquares(motions, u);
  const opening = combine(
    amounts,
    rattles.map((rattle) => rattle.jump),
  );
  let share = 1;
  for (let n = 0; n < jump.length; n += problem.dimension) {
    if (opening[n] < -1e-6 * maxNorm(amounts)) share = Math.min(share, Math.max(0, jump[n] / opening[n]));
  }
  return {
    displacements: byBody(problem, add(u, -share, combine(amounts, motions))),
    jump: add(jump, -share, opening),
  };
}

/** Staying put counts so much less than not slipping, and so settles only what the old contact leaves open. */
const STAY_WEIGHT = 1e-4;
/** An overlap below this share of the motions that were made is rounding. */
const ROUNDING = 1e-9;

/**
 * In a load history, a body that nothing presses any more stays where it lay: the nodes that touched before move against their
 * master as little as they can, and the body is then lifted until none of them overlaps.
 */
function leftInPlace(problem: ContactProblem, past: Past, rattles: readonly Rattle[], placed: Placed): Placed {
  const d = problem.dimension;
  const u = concatenate(placed.displacements);
  const weight = STAY_WEIGHT / Math.sqrt(u.length);
  const stacked = (jump: Float64Array, motion: Float64Array): Float64Array =>
    concatenate([jump.filter((_, j) => past.isClosed[Math.floor(j / d)]), scale(weight, motion)]);
  const columns = rattles.map(({ jump, displacement }) => stacked(jump, displacement));
  const jumpOf = (amounts: Numbers): Float64Array =>
    combine(
      amounts,
      rattles.map(({ jump }) => jump),
    );
  const back = scale(-1, leastSquares(columns, stacked(placed.jump, subtract(u, concatenate(past.displacements)))));
  const lift = leastSquares(
    columns,
    stacked(
      placed.jump.map((_, j) => (j % d === 0 ? -1 : 0)),
      scale(0, u),
    ),
  );

  const settled = add(placed.jump, 1, jumpOf(back));
  const opening = jumpOf(lift);
  const heights = settled.map((overlap, j) =>
    j % d === 0 && overlap > 0 && opening[j] < 0 ? -overlap / opening[j] : 0,
  );
  const amounts = add(back, maxNorm(heights), lift);
  const jump = add(placed.jump, 1, jumpOf(amounts));
  const overlapOf = (x: Float64Array): number => maxNorm(x.map((value, j) => (j % d === 0 ? Math.max(0, value) : 0)));
  // Between two walls, the lift off one may go into the other.
  if (!(overlapOf(jump) <= overlapOf(placed.jump) + ROUNDING * maxNorm(amounts))) return placed;
  const motion = combine(
    amounts,
    rattles.map(({ displacement }) => displacement),
  );
  return { displacements: byBody(problem, add(u, 1, motion)), jump };
}

/** u less so much of the spins that it does not turn about their axes on average. */
function withoutSpins(u: Float64Array, spins: readonly Spin[], d: number): Float64Array {
  const motions = spins.map(({ displacement }) => displacement);
  const translations = range(d).map((k) => normalize(u.map((_, i) => Number(i % d === k))));
  const turns = motions.map((motion) => orthogonalize(motion, translations));
  return subtract(u, combine(leastSquares(turns, orthogonalize(u, translations)), motions));
}

function rattleDiagnostic(problem: ContactProblem, body: number, names: readonly string[]): Diagnostic {
  const message =
    `${bodyText(problem, body)} is free to ${names.join(', ')} until a gap shuts: nothing that touches it resists that, and ` +
    'nothing drives it. The solution has as little of it as the gaps allow. Add a support or a load to settle it.';
  return { code: 'free-motion', message };
}

/** The free motions that show only once it is known where the bodies touch. `pinned` lacks those that were known before. */
export function freeMotionsOf(
  discretization: Discretization,
  pinned: ContactProblem,
  run: Placed & { readonly lambda: Float64Array; readonly scales: Scales },
): Placed & { diagnostics: Diagnostic[] } {
  const { problem } = discretization;
  const nodes = byAssembly(discretization);
  const { lambda, scales } = run;
  const isClosed = closedNodes(problem.dimension, lambda, scales);
  const rattles = rattlesOf({ problem: pinned, nodes, lambda }, isClosed);
  const { past } = problem;
  const { displacements, jump } =
    past && rattles.length > 0 ? leftInPlace(problem, past, rattles, run) : withLeastRattle(problem, rattles, run);
  const diagnostics: Diagnostic[] = [];

  problem.bodies.forEach(({ load }, body) => {
    const spins = spinsOf({ problem, nodes, lambda }, body, isClosed, (motion) =>
      relativeMotions(discretization, body, motion),
    );
    const names = rattles.filter((rattle) => rattle.body === body).map(({ name }) => name);
    if (names.length > 0) diagnostics.push(rattleDiagnostic(problem, body, names));
    if (spins.length === 0) return;

    const shares = spins.map(({ displacement }) => workShare(load, displacement, problem.dimension));
    const driven = spins.find((_, k) => shares[k] > MIN_ROLLING_SHARE + facetShare(nodes, body));
    if (driven) {
      diagnostics.push(noEquilibrium(problem, { body, name: driven.name }));
    } else {
      diagnostics.push(
        freeMotion(
          problem,
          body,
          spins.map(({ name }) => name),
          maxNorm(shares),
        ),
      );
    }
    displacements[body] = withoutSpins(displacements[body], spins, problem.dimension);
  });
  return { displacements, jump, diagnostics };
}
