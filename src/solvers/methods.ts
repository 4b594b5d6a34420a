// The methods by name, and which of them fit a problem.
import { type ContactProblem, lawsOf } from '../contact/problem.js';
import { InputError, matchName } from '../runtime/errors.js';
import { activeSetCoulomb } from './active-set-coulomb.js';
import { activeSetTresca } from './active-set-tresca.js';
import { gimssn } from './gimssn.js';
import type { Method } from './method.js';
import { mprgp } from './mprgp.js';
import { imssn, mssn } from './mssn.js';
import { semismoothStar } from './semismooth-star.js';
import { snm } from './snm.js';
import { ssn } from './ssn.js';

export const METHODS: readonly Method[] = [
  mprgp,
  activeSetTresca,
  snm,
  activeSetCoulomb,
  ssn,
  mssn,
  imssn,
  gimssn,
  semismoothStar,
];

/** What `auto` tries, quickest first and safest last. It skips those that do not fit. */
const AUTO_ORDER: readonly Method[] = [activeSetCoulomb, activeSetTresca, mprgp, ssn, semismoothStar, gimssn];

type Kind = Pick<ContactProblem, 'dimension' | 'friction'>;

function fits(method: Method, { dimension, friction }: Kind): boolean {
  const laws = lawsOf(friction);
  if (laws.includes('frictionless')) return true;
  return method.dimensions.includes(dimension) && !(method.law === 'coulomb' && laws.includes('tresca'));
}

export function methodNamed(name: string): Method | 'auto' {
  const known = matchName('method', name, ['auto', ...METHODS.map((method) => method.name)]);
  return METHODS.find((method) => method.name === known) ?? 'auto';
}

/** The methods to try in turn: the one asked for, if it fits. */
export function methodsFor(problem: Kind, choice: string | Method): Method[] {
  const method = typeof choice === 'string' ? methodNamed(choice) : choice;
  const laws = lawsOf(problem.friction);
  if (method === 'auto') {
    return AUTO_ORDER.filter((each) => fits(each, problem) && (each.law === 'tresca' || laws.includes('coulomb')));
  }
  if (fits(method, problem)) return [method];
  const others = METHODS.filter((other) => fits(other, problem)).map(({ name }) => name);
  const friction = laws.map((law) => law[0].toUpperCase() + law.slice(1)).join(' and ');
  throw new InputError(
    `${method.name} does not handle ${friction} friction in ${problem.dimension}D. These do: auto, ${others.join(', ')}.`,
  );
}
