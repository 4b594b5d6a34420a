// The list of the methods. A new one is added here.
import { activeSetCoulomb } from './active-set-coulomb.js';
import { activeSetTresca } from './active-set-tresca.js';
import { fullNewton } from './full-newton.js';
import { gaussSeidel } from './gauss-seidel.js';
import { gimssn } from './gimssn.js';
import { kprgp } from './kprgp.js';
import type { AnyMethod } from './method.js';
import { mprgp } from './mprgp.js';
import { imssn, mssn } from './mssn.js';
import { pdas } from './pdas.js';
import { proximalNewton } from './proximal-newton.js';
import { semismoothStar } from './semismooth-star.js';
import { snm } from './snm.js';
import { ssn } from './ssn.js';
import { tfeti } from './tfeti.js';

/** The names that an editor completes. */
export type MethodName =
  | 'auto'
  | 'mprgp'
  | 'active-set-tresca'
  | 'snm'
  | 'active-set-coulomb'
  | 'ssn'
  | 'mssn'
  | 'imssn'
  | 'gimssn'
  | 'semismooth-star'
  | 'pdas'
  | 'full-newton'
  | 'kprgp'
  | 'tfeti'
  | 'proximal-newton'
  | 'gauss-seidel';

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
