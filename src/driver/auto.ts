// The methods by name, and which of them fit a problem.
import { isFloating } from '../contact/rigid-modes/floating-bodies.js';
import type { Formulations } from '../formulations/index.js';
import { type ContactProblem, lawsOf } from '../contact/problem.js';
import { sum } from '../linalg/vector.js';
import { InputError, matchName } from '../runtime/errors.js';
import { activeSetCoulomb } from '../solvers/active-set-coulomb.js';
import { activeSetTresca } from '../solvers/active-set-tresca.js';
import { fullNewton } from '../solvers/full-newton.js';
import { gaussSeidel } from '../solvers/gauss-seidel.js';
import { gimssn } from '../solvers/gimssn.js';
import { kprgp } from '../solvers/kprgp.js';
import type { AnyMethod, PrimalMethod } from '../solvers/method.js';
import { mprgp } from '../solvers/mprgp.js';
import { imssn, mssn } from '../solvers/mssn.js';
import { pdas } from '../solvers/pdas.js';
import { proximalNewton } from '../solvers/proximal-newton.js';
import { semismoothStar } from '../solvers/semismooth-star.js';
import { snm } from '../solvers/snm.js';
import { ssn } from '../solvers/ssn.js';
import { tfeti } from '../solvers/tfeti.js';

/** Every method that `solve` knows by name, with what it handles. */
export const METHODS: readonly AnyMethod[] = [
  mprgp,
  activeSetTresca,
  snm,
  activeSetCoulomb,
  ssn,
  mssn,
  imssn,
  gimssn,
  semismoothStar,
  pdas,
  fullNewton,
  kprgp,
  tfeti,
  proximalNewton,
  gaussSeidel,
];

/** In 3D, multigrid beats a factorisation from about this many unknowns. */
const MULTIGRID_FROM = 10_000;

/**
 * Cycles gain little on thin or nearly incompressible bodies. This pdas gives up on them, unless it gains four digits
 * for each `budget` of cycles.
 */
function quickPdas(budget: number): PrimalMethod {
  return {
    ...pdas,
    defaults: { linearSolver: 'multigrid', cycles: 'adaptive' },
    *iterate(problem, settings, start) {
      let spent = 0;
      for (const step of pdas.iterate(problem, settings, start)) {
        yield step;
        spent += step.innerProducts ?? 0;
        if (spent > budget && step.residual > 1e-4 ** (spent / budget)) return;
      }
    },
  };
}

/** Why a method cannot solve a problem, if it cannot. */
function obstacle(method: AnyMethod, problem: ContactProblem): string | undefined {
  const laws = lawsOf(problem.friction);
  if (isFloating(problem) && !method.floating) return 'a body that only contact holds';
  if (problem.friction.axes && !method.orthotropy) return 'orthotropic friction';
  if (laws.includes('frictionless')) return undefined;
  if (method.dimensions.includes(problem.dimension) && !(method.law === 'coulomb' && laws.includes('tresca'))) {
    return undefined;
  }
  return `${laws.map((law) => law[0].toUpperCase() + law.slice(1)).join(' and ')} friction in ${problem.dimension}D`;
}

/** What `auto` tries, quickest first and safest last. */
function autoOrder(forms: Formulations): AnyMethod[] {
  const { dimension, bodies, gap } = forms.problem;
  const unknowns = sum(bodies.map(({ load }) => load.length));
  const isLarge = dimension === 3 && unknowns > MULTIGRID_FROM;
  const needsMultigrid = (isLarge && gap.length > 0) || !forms.fitsDual;
  const dense = forms.fitsDual ? [proximalNewton, gaussSeidel, fullNewton, ssn, pdas] : [];
  // About as many cycles as a factorisation would cost.
  const budget = forms.fitsDual ? 100 + unknowns / 1000 : Infinity;
  const order = [...(needsMultigrid && forms.canUseMultigrid ? [quickPdas(budget)] : []), ...dense, tfeti];
  return order.filter((method) => !obstacle(method, forms.problem));
}

export function methodNamed(name: string): AnyMethod | 'auto' {
  const known = matchName('method', name, ['auto', ...METHODS.map((method) => method.name)]);
  return METHODS.find((method) => method.name === known) ?? 'auto';
}

/** The methods to try in turn: the one asked for, if it fits. */
export function methodsFor(forms: Formulations, choice: string | AnyMethod = 'auto'): AnyMethod[] {
  const method = typeof choice === 'string' ? methodNamed(choice) : choice;
  if (method === 'auto') return autoOrder(forms);
  const reason = obstacle(method, forms.problem);
  if (!reason) return [method];
  const others = METHODS.filter((other) => !obstacle(other, forms.problem)).map(({ name }) => name);
  throw new InputError(`${method.name} does not handle ${reason}. These do: auto, ${others.join(', ')}.`);
}
