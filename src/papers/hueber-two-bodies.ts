// Hüeber, Stadler and Wohlmuth, sections 6 and 7. The text gives too few dimensions and no mesh: both geometries are
// RECONSTRUCTED, and their numbers can be set beside the paper's but not judged against them.
import { range, scale } from '../linalg/vector.js';
import type { InlineMesh } from '../mesh/inline.js';
import type { Body, Model, SolverSettings } from '../model/model.js';
import { COUNT, INDEX, vital } from '../runtime/option-kinds.js';
import { checkOptions, chosenWord } from '../runtime/options.js';
import type { Case } from '../studies/case.js';
import { bestFactor, isDone, stepsTaken, runsOf, settlingStep, span, stepFactors } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';
import { annulus, disc, extrude } from './solids.js';

export const name: string = 'hueber';

const center = [0, 0, 0];

/** The unit vector below the centre for a point of the unit disc, whose rim goes to the polar angle `widest`. */
function downwards(x: number, y: number, widest: number): number[] {
  const radius = Math.hypot(x, y);
  const spread = radius === 0 ? 0 : Math.sin(widest * radius) / radius;
  return [spread * x, spread * y, -Math.cos(widest * radius)];
}

/** The lower half of a spherical shell of radii 0.7 and 1. */
function shell(): InlineMesh {
  const { faces, ...solid } = extrude(disc(3, 2), 1, (x, y, t) => scale(0.7 + 0.3 * t, downwards(x, y, Math.PI / 2)));
  const inner = { faces: faces.first, sphere: { center, radius: 0.7 } };
  const outer = { faces: faces.last, sphere: { center, radius: 1 } };
  return { ...solid, boundaries: { inner, outer } };
}

/** A cap of radius 0.6 and depth 0.3, concentric with the shell, under a cylinder. Together they are 0.5 high. */
function plug(): InlineMesh {
  const { faces, ...solid } = extrude(disc(2, 1), 1, (x, y, t) => {
    const [px, py, pz] = scale(0.6, downwards(x, y, Math.PI / 3));
    return [px, py, (1 - t) * pz - 0.1 * t];
  });
  const side = { faces: faces.rim, cylinder: { center, radius: 0.6 * Math.sin(Math.PI / 3), axis: [0, 0, 1] } };
  return {
    ...solid,
    boundaries: { side, cap: { faces: faces.first, sphere: { center, radius: 0.6 } }, top: faces.last },
  };
}

/** The text seems to put this factor on the vertical traction alone. On our geometry that has no equilibrium. */
const PEAK = 'exp(-100 (x^2 + y^2))';

export interface SphereOptions {
  /** The number of refinements. Default 2. */
  readonly level?: number;
  /** Default 0.5. */
  readonly coefficient?: number;
  /** The top is moved down by 0.2 (the default), or carries the traction of Figure 6.6, so that only contact holds it. */
  readonly load?: 'displacement' | 'traction';
}

/** Section 6, reconstructed: a sphere pressed into a shell, across a gap of 0.1. */
export function sphere(options: SphereOptions = {}): Model {
  options = checkOptions('hueber.twoBodies.sphere', options, ['level', 'coefficient', 'load'], { level: vital(INDEX) });
  const { level = 2, coefficient = 0.5 } = options;
  const load = chosenWord('hueber.twoBodies.sphere', 'load', options.load, ['displacement', 'traction']);
  const top: Partial<Body> =
    load === 'traction'
      ? { loads: [{ on: 'top', traction: [`15 ${PEAK}`, 0, `-150 ${PEAK}`] }] }
      : { supports: [{ on: 'top', displacement: [0, 0, -0.2] }] };
  return {
    bodies: [
      { name: 'sphere', mesh: { inline: plug(), refine: level }, material: { young: 300, poisson: 0.3 }, ...top },
      {
        name: 'shell',
        mesh: { inline: shell(), refine: level },
        material: { young: 400, poisson: 0.3 },
        supports: [{ on: 'outer', displacement: [0, 0, 0] }],
      },
    ],
    // As in the paper, the gap is given, and slip is counted from the concentric start.
    contacts: [
      { slave: 'sphere.cap', master: 'shell.inner', clearance: 0.1, friction: { law: 'coulomb', coefficient } },
    ],
  };
}

/** Section 7, reconstructed: a ring that overlaps a conical tool. `n` = 8 gives about the paper's 66,600 unknowns. */
export function ring(options: { readonly n?: number } = {}): Model {
  options = checkOptions('hueber.twoBodies.ring', options, ['n'], { n: vital(COUNT) });
  const { n = 3 } = options;
  const sectors = 12 * n;
  const { faces: walls, ...hoop } = extrude(annulus(0.5, 0.8, sectors, n), 2 * n, (x, y, t) => [x, y, 0.6 * t]);
  const { faces: ends, ...cone } = extrude(disc(2 * n, Math.ceil((3 * n) / 8)), 2 * n - 2, (x, y, t) => {
    const radius = 0.53 - 0.045 * t;
    return [radius * x, radius * y, 0.9 * t - 0.2];
  });
  return {
    bodies: [
      {
        name: 'ring',
        mesh: {
          inline: { ...hoop, boundaries: { bore: walls.hole, edge: walls.rim.slice(-sectors * Math.ceil(n / 4)) } },
        },
        material: { young: 9e7, poisson: 0.3 },
        supports: [{ on: 'edge', displacement: [0, 0, 0] }],
      },
      {
        name: 'tool',
        mesh: { inline: { ...cone, boundaries: { flank: ends.rim, bottom: ends.first } } },
        material: { young: 8.13e8, poisson: 0.3 },
        supports: [{ on: 'bottom', displacement: [0, 0, 0] }],
      },
    ],
    contacts: [{ slave: 'ring.bore', master: 'tool.flank', friction: { law: 'coulomb', coefficient: 0.7 } }],
  };
}

/** Algorithm 2 as section 6 runs it. */
export const inexact: SolverSettings = {
  method: 'pdas',
  cN: 100,
  cTau: 100,
  cycles: 1,
  start: 'closed',
  paperTolerance: 1e-9,
};

/** The two methods of section 7, both with direct solves. */
function race(label: string, settings: SolverSettings): Record<string, SolverSettings> {
  const common = { paperTolerance: 1e-9, ...settings };
  return {
    [`pdas, ${label}`]: { ...common, method: 'pdas', linearSolver: 'direct' },
    [`full-newton, ${label}`]: { ...common, method: 'full-newton' },
  };
}

const COEFFICIENTS = [0.2, 0.4, 0.6];

/** Level 0 has no coarser mesh to cycle on, so its systems are solved directly. */
function inexactOn(level: number): SolverSettings {
  return level > 0 ? inexact : { ...inexact, cycles: undefined };
}

export function study(size: Size): Case[] {
  const spheres = range(isFull(size) ? 4 : 3).flatMap((level) =>
    COEFFICIENTS.flatMap((coefficient) =>
      casesOf(`level ${level}`, sphere({ level, coefficient }), {
        [`F = ${coefficient}`]: inexactOn(level),
        [`F = ${coefficient} nested`]: { ...inexactOn(level), start: level > 0 ? 'nested' : 'closed' },
        ...(level === (isFull(size) ? 2 : 1) && race(`F = ${coefficient}`, { cN: 100, cTau: 100, start: 'closed' })),
      }),
    ),
  );
  return [...spheres, ...casesOf('ring', ring({ n: isFull(size) ? 8 : 3 }), race('ring', { cN: 1e8, cTau: 1e8 }))];
}

const note = 'The geometry and the mesh are reconstructed: the paper has tetrahedra on a mesh that it does not give.';

/** @internal */
export const measures: Readonly<Record<string, Measure>> = Object.fromEntries<Measure>([
  ['nodes', { variant: 'F = 0.2', kind: 'dimension', read: (run) => run.meshNodes, note }],
  ...COEFFICIENTS.flatMap((coefficient) => [`F = ${coefficient}`, `F = ${coefficient} nested`]).flatMap(
    (variant): [string, Measure][] => [
      [`${variant} K_l`, { variant, kind: 'iterations', read: settlingStep, reconstructed: true, note }],
      [`${variant} k_max`, { variant, kind: 'iterations', read: (run) => run.iterations, reconstructed: true, note }],
    ],
  ),
]);

// Our readings of the paper's words.
/** "Superlinearly": some step multiplies the change in u by less than this. */
const SUPERLINEAR_FACTOR = 1e-2;
/** "Hardly grow": to at most this multiple of the count on level 1. */
const MAX_GROWTH = 1.5;
/** "About half": at most this share. */
const ABOUT_HALF = 0.6;

/** @internal */
export function claims(results: readonly Result[]): Check[] {
  const byCoefficient = COEFFICIENTS.map((coefficient) => runsOf(results, `F = ${coefficient}`));
  const sticking = byCoefficient.map((runs) => runs.at(-1)?.history.at(-1)?.sticking ?? NaN);
  const refined = byCoefficient.map((runs) => runs.slice(1).map(({ iterations }) => iterations));
  const labels = [...COEFFICIENTS.map((coefficient) => `F = ${coefficient}`), 'ring'];
  const fixedPoint = labels.flatMap((label) => runsOf(results, `pdas, ${label}`));
  const newton = labels.flatMap((label) => runsOf(results, `full-newton, ${label}`));
  const factors = newton.map((run) => bestFactor(run, 'residual'));
  const pairs = newton.map((run, k) => `${stepsTaken(run)} against ${stepsTaken(fixedPoint[k])}`);
  const checks = [
    {
      claim: 'Fewer nodes stick for a smaller coefficient.',
      // A coarse mesh can tie two coefficients.
      holds: stepFactors(sticking).every((factor) => factor >= 1) && sticking[0] < sticking[sticking.length - 1],
      evidence: `${sticking.join(', ')} nodes stick for F = ${COEFFICIENTS.join(', ')} on the finest level.`,
    },
    {
      claim: 'For two bodies too, the steps of Algorithm 2 hardly grow with the level.',
      holds:
        byCoefficient.flat().every(isDone) && refined.every((counts) => Math.max(...counts) <= MAX_GROWTH * counts[0]),
      evidence: `From level 1 on: ${refined.map((counts, k) => `${counts.join(', ')} for F = ${COEFFICIENTS[k]}`).join('; ')}.`,
    },
    {
      claim: 'Full Newton converges superlinearly.',
      holds: newton.every(isDone) && factors.every((factor) => factor < SUPERLINEAR_FACTOR),
      evidence: `Its best step multiplies the change in u by ${span(factors)}.`,
    },
    {
      claim: 'Full Newton needs about half the steps of the fixed point, or fewer.',
      holds: newton.every((run, k) => isDone(run) && run.iterations <= ABOUT_HALF * fixedPoint[k].iterations),
      evidence: `For the sphere with F = ${COEFFICIENTS.join(', ')} and the ring: ${pairs.join('; ')}. We ask for 60 % or less.`,
    },
  ];
  return checks.map((check) => ({ ...check, evidence: `${check.evidence} (Reconstructed geometry.)` }));
}
