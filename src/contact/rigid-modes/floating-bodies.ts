// Bodies that only contact holds. Their K is singular, and u has a rigid part that equilibrium as a whole decides.
import { pinsAgainst } from '../../elasticity/rigid-motions.js';
import { multiply } from '../../linalg/sparse.js';
import { addInPlace, dot, norm, sum } from '../../linalg/vector.js';
import type { RigidMode } from '../../formulations/dual/local.js';
import type { ContactProblem, ElasticBody } from '../problem.js';

export interface FloatingMode extends RigidMode {
  readonly body: number;
  readonly name: string;
  readonly isRotation: boolean;
  readonly R: Float64Array;
}

export function isFloating({ bodies }: Pick<ContactProblem, 'bodies'>): boolean {
  return bodies.some(({ motions }) => motions.length > 0);
}

/** Each free rigid motion of each body. Work that is only the rounding of balanced loads counts as 0. */
export function floatingModes({ bodies }: ContactProblem): FloatingMode[] {
  return bodies.flatMap(({ motions, coupling, load }, body) =>
    motions.map(({ name, isRotation, displacement: R }) => {
      const work = dot(R, load);
      const isRounding = Math.abs(work) < 1e-13 * sum(load.map(Math.abs));
      return { body, name, isRotation, R, BR: multiply(coupling, R), work: isRounding ? 0 : work };
    }),
  );
}

/** Adds so much of each mode to the bodies' displacements. */
export function moveInPlace(
  u: Float64Array[],
  modes: readonly FloatingMode[],
  amplitudes: Float64Array,
): Float64Array[] {
  modes.forEach(({ body, R }, m) => addInPlace(u[body], amplitudes[m], R));
  return u;
}

/** Contact nodes make poor pins, as they leave zeros in A. They serve where a body has no others. */
export function pinPreference({ coupling, load }: ElasticBody): Float64Array {
  const d = coupling.blockSize;
  const preference = new Float64Array(load.length).fill(1);
  for (const node of coupling.columns) preference.fill(1e-3, d * node, d * (node + 1));
  return preference;
}

/** The body with just enough unknowns fixed to stop its rigid motions. */
export function pinned(body: ElasticBody): ElasticBody {
  const fixed = body.fixed.slice();
  const motions = body.motions.map(({ displacement }) => displacement);
  for (const pin of pinsAgainst(motions, pinPreference(body))) fixed[pin] = 1;
  return { ...body, fixed };
}

/** For each contact node, whether the load on the floating bodies as a whole may press it shut. */
export function pressedShut({ dimension: d, bodies, slaves }: ContactProblem): boolean[] {
  const floats = (body?: number): boolean => body !== undefined && bodies[body].motions.length > 0;
  const total = new Float64Array(d);
  bodies.forEach(({ load }, b) => floats(b) && load.forEach((value, i) => (total[i % d] += value)));
  // How each pair closes when the floating bodies move along that load.
  const closing = bodies.map(({ coupling, load }, b) =>
    multiply(
      coupling,
      load.map((_, i) => (floats(b) ? total[i % d] : 0)),
    ),
  );
  return slaves.map((_, i) => sum(closing.map((part) => part[d * i])) >= -1e-9 * norm(total));
}
