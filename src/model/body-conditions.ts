// The supports and loads of the bodies as t goes on.
import { seededRandom } from '../linalg/eigenvalue.js';
import { addInPlace } from '../linalg/vector.js';
import { at } from '../runtime/errors.js';
import { type Supports, supportsOf } from './bodies.js';
import type { MeshedBody } from './discretization.js';
import { STATIC_TIME } from './formula.js';
import { atTime } from './increments.js';
import { type Loads, loadsOf } from './loads.js';
import { type Resultants, resultantsOn } from './resultants.js';
import { readsTime } from './schema-parts.js';
import type { CheckedModel } from './schema.js';

export type BodyConditions = Supports & Loads;

export interface ConditionsOverTime {
  /** Of each body. */
  readonly at: (t: number) => BodyConditions[];
  /** Those of the first increment. */
  readonly first: BodyConditions[];
  /** For each increment, what drives each body. That says from where the bodies meet. */
  readonly drives: Resultants[][];
  /** A mixture of the prescribed displacements of all increments. It turns a body, or makes a node slip, if any of them does. */
  readonly anyPrescribed: Float64Array[];
}

/** Evaluates what does not depend on t only once. */
function overTime<Value>(description: unknown, evaluate: (t: number) => Value): (t: number) => Value {
  if (readsTime(description)) return evaluate;
  let value: Value | undefined;
  return (t) => {
    value ??= evaluate(t);
    return value;
  };
}

/** Evaluates every increment once, so that a fault in the last is found before the first is solved. */
export function conditionsOverTime(model: CheckedModel, bodies: readonly MeshedBody[]): ConditionsOverTime {
  const parts = model.bodies.map((body, b) => ({
    supportsAt: overTime(body.supports, (t) => supportsOf(body, bodies[b].mesh, t)),
    loadsAt: overTime(body.loads, (t) => loadsOf(body, bodies[b].mesh, t)),
  }));
  const conditionsAt = (t: number): BodyConditions[] =>
    parts.map(({ supportsAt, loadsAt }, b) => at(`bodies[${b}]`, () => ({ ...supportsAt(t), ...loadsAt(t) })));

  const [firstTime, ...laterTimes] = model.increments ?? [STATIC_TIME];
  const first =
    readsTime(model.bodies.map(({ supports, loads }) => [supports, loads])) && model.increments
      ? atTime(firstTime, () => conditionsAt(firstTime))
      : conditionsAt(firstTime);
  const anyPrescribed = first.map(({ prescribed }) => prescribed.slice());
  const driveOf = (conditions: readonly BodyConditions[]): Resultants[] =>
    conditions.map((each, b) => resultantsOn(each, bodies[b].mesh.dimension));
  const drives = [driveOf(first)];
  const random = seededRandom(1);
  for (const t of laterTimes) {
    const conditions = atTime(t, () => conditionsAt(t));
    drives.push(driveOf(conditions));
    // Random weights do not cancel, as equal ones would over a cycle.
    const weight = random();
    conditions.forEach(({ prescribed }, b) => addInPlace(anyPrescribed[b], weight, prescribed));
  }
  return { at: conditionsAt, first, drives, anyPrescribed };
}
