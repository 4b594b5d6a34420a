// Every choice that is made for the user: which methods fit a problem, which of them `auto` tries, and with which linear solver.
import { isFloating } from '../contact/rigid-modes/floating-bodies.js';
import type { Formulations } from '../formulations/index.js';
import type { LinearAlgebra } from '../formulations/memory-limits.js';
import { type ContactProblem, lawsOf } from '../contact/problem.js';
import { sum } from '../linalg/vector.js';
import { InputError, matchName } from '../runtime/errors.js';
import { fullNewton } from '../solvers/full-newton.js';
import { gaussSeidel } from '../solvers/gauss-seidel.js';
import { METHODS } from '../solvers/index.js';
import { type AnyMethod, hasDisplacements, type LocalMethod, type PrimalMethod } from '../solvers/method.js';
import { pdas } from '../solvers/pdas.js';
import { proximalNewton } from '../solvers/proximal-newton.js';
import { ssn } from '../solvers/ssn.js';
import { tfeti } from '../solvers/tfeti.js';

/**
 * In 3D, multigrid beats a factorisation from about this many unknowns for each solve that would share the factor.
 * A factorisation's cost grows with the square of the unknowns, and that of multigrid only with their number.
 */
const MULTIGRID_FROM = 10_000;

/** The factor by which multigrid must lower the residual in the time that a factorisation would take. */
const GAIN_PER_BUDGET = 1e-4;

/** About as many multigrid cycles as cost the same as a factorisation. */
function cyclesPerFactorisation(unknowns: number): number {
  return 100 + unknowns / 1000;
}

/**
 * pdas with multigrid, which ends if its cycles gain too little, as they do on thin or nearly incompressible bodies.
 * `auto` then goes on with a factorisation. `budget` is the cost of that factorisation, in cycles.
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
        if (spent > budget && step.residual > GAIN_PER_BUDGET ** (spent / budget)) return;
      }
    },
  };
}

/** Why a method cannot solve a problem, if it cannot. */
export function whyUnsuitable(method: AnyMethod, problem: ContactProblem): string | undefined {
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
function autoOrder(forms: Formulations, solves: number): AnyMethod[] {
  const { dimension, bodies, gap } = forms.problem;
  const unknowns = sum(bodies.map(({ load }) => load.length));
  const isLarge = dimension === 3 && unknowns > MULTIGRID_FROM * solves;
  const needsMultigrid = (isLarge && gap.length > 0) || !forms.fitsDual;
  const budget = forms.fitsDual ? cyclesPerFactorisation(unknowns) : Infinity;
  const order: AnyMethod[] = [];
  if (needsMultigrid && forms.canUseMultigrid) order.push(quickPdas(budget));
  if (forms.fitsDual) order.push(proximalNewton, gaussSeidel, fullNewton, ssn, pdas);
  order.push(tfeti);
  return order.filter((method) => !whyUnsuitable(method, forms.problem));
}

export function methodNamed(name: string): AnyMethod | 'auto' {
  const known = matchName('method', name, ['auto', ...METHODS.map((method) => method.name)]);
  return METHODS.find((method) => method.name === known) ?? 'auto';
}

/** The methods to try in turn: the one asked for, if it fits. `solves` is how many will share the operator. */
export function methodsFor(forms: Formulations, choice: string | AnyMethod = 'auto', solves: number = 1): AnyMethod[] {
  const method = typeof choice === 'string' ? methodNamed(choice) : choice;
  if (method === 'auto') return autoOrder(forms, solves);
  const reason = whyUnsuitable(method, forms.problem);
  if (!reason) return [method];
  const others = METHODS.filter((other) => !whyUnsuitable(other, forms.problem)).map(({ name }) => name);
  throw new InputError(`${method.name} does not handle ${reason}. These do: auto, ${others.join(', ')}.`);
}

/** The same for an FCLIB problem, which has no mesh and so only the local form. */
export function localMethodsFor(given: string | AnyMethod = 'auto'): LocalMethod[] {
  const choice = typeof given === 'string' ? methodNamed(given) : given;
  const local = METHODS.filter((method) => method.formulation === 'local');
  if (choice === 'auto') return local;
  if (choice.formulation === 'local') return [choice];
  const names = local.map(({ name }) => name).join(', ');
  throw new InputError(`${choice.name} does not handle FCLIB problems. These do: auto, ${names}.`);
}

/** The methods to try for a tight solution to compare with. If the factors are built anyway, `auto` might add grids for nothing. */
export function referenceMethodsFor(forms: Formulations, choice?: string | AnyMethod): string[] {
  const [method] = methodsFor(forms, choice);
  return hasDisplacements(method) ? ['auto'] : [proximalNewton.name, 'auto'];
}

/** That of a primal method, unless the settings name one. */
export function linearSolverFor(forms: Formulations): 'direct' | 'multigrid' {
  const hasOwnLevels = forms.problem.bodies.some(({ mesh }) => mesh.parent);
  return (hasOwnLevels || !forms.fitsDual) && forms.canUseMultigrid ? 'multigrid' : 'direct';
}

/** The linear algebra of least memory that a method may use. A mesh that is too large even for that is refused unmade. */
export function leanestAlgebraOf(choice: string | AnyMethod): LinearAlgebra {
  if (typeof choice === 'string') return 'multigrid'; // 'auto': the schema has made any other name a method
  if (choice.formulation === 'torn') return 'subdomains';
  return choice.formulation === 'primal' && !choice.linearSolver ? 'multigrid' : 'factor';
}
