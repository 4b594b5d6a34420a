// `stickslip/algorithms`: what the files of the papers' algorithms import, so that their source also runs as a cell.
// test/notebook/algorithms.test.ts says if one of them needs more.

// What a method is, and what it sees
export type { ConvexSet } from '../contact/feasible-set.js';
export { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
export type { TornProblem } from '../formulations/feti/dual.js';
export { noConditions, type PrimalProblem, type State } from '../formulations/primal/nodal-conditions.js';
export { lawsOf, slipBounds } from '../contact/problem.js';
export { finish } from '../runtime/task.js';
export type { Algorithm, Iterate, Method, MethodSettings, PrimalMethod, TornMethod } from './method.js';
export { rhoOf, weightsOf } from './method.js';

// Vectors and linear systems
export { bicgstabInPlace } from '../linalg/bicgstab.js';
export { solveDense } from '../linalg/dense-lu.js';
export { invertSmall } from '../linalg/dense-small.js';
export type { SymmetricMatrix } from '../linalg/dense-symmetric.js';
export {
  add,
  addInPlace,
  concatenate,
  dot,
  indicesWhere,
  masked,
  median,
  norm,
  type Numbers,
  range,
  ratio,
  relativeDistance,
  scale,
  subtract,
} from '../linalg/vector.js';

// The steps that several methods share
export { choppedProduct } from './steps/chopped-product.js';
export { safeRhoFactor } from './steps/default-rho.js';
export { inexactTresca } from './steps/inexact-tresca.js';
export { innerSolve } from './steps/inner-kprgp.js';
export {
  adaptivePrecision,
  errorAtZero,
  exactPrecision,
  type Precision,
  snmPrecision,
} from './steps/inner-precision.js';
export { dampedStep, fullStep, type StepRule } from './steps/line-search.js';
export { minimizeOnFace, projectedIterate, reducedError } from './steps/minimize-on-face.js';
export { contactNodesAt, iterateAt, setContact, setSlip, setStick } from './steps/primal-nodes.js';
export { robinAt } from './steps/robin-condition.js';

// The methods that run inside others
export { activeSetTresca } from './active-set-tresca.js';
export { gimssnSteps } from './gimssn.js';
export { kprgpSteps } from './kprgp.js';
