import * as z from 'zod';
import { methodNamed, METHODS } from '../driver/auto.js';
import type { Guess } from '../driver/start.js';
import { InputError } from '../runtime/errors.js';
import type { AnyMethod } from '../solvers/method.js';
import { converting, object, POSITIVE, quantity, word } from './schema-parts.js';

const fraction = z.number().gt(0).lt(1);
const multipliers = z.instanceof(Float64Array, { error: 'Give the lambda of a solution.' });

const guess = z.custom<Guess>((value) => (value as Partial<Guess> | null)?.lambda instanceof Float64Array);

export const STARTS = ['zero', 'lee', 'closed', 'nested'] as const;

const settings = {
  method: converting(
    (value) => {
      if (typeof value === 'string') return methodNamed(value);
      if (typeof (value as Partial<AnyMethod> | null)?.iterate === 'function') return value as AnyMethod;
      throw new InputError('Give the name of a method.');
    },
    z.enum(['auto', ...METHODS.map((method) => method.name)]),
  ).optional(),
  tolerance: fraction.optional(),
  maxIterations: z.int().min(1).optional(),
  paperTolerance: z.number().gt(0).optional(),
  start: z
    .union([word(...STARTS), guess], 'Choose from: zero, lee, closed, nested. The library also takes a solution.')
    .optional(),
  trescaReduction: fraction.optional(),
  rho: quantity('force per length', POSITIVE).optional(),
  rhoFactor: z.number().gt(0).optional(),
  variant: z.literal([1, 2, 3, 4]).optional(),
  rTol: fraction.optional(),
  cFact: fraction.optional(),
  scaled: z.boolean().optional(),
  cN: quantity('force per length', POSITIVE).optional(),
  cTau: quantity('force per length', POSITIVE).optional(),
  modification: z.literal([0, 1, 2, 3]).optional(),
  complementarity: word('product', 'projection').optional(),
  cycles: z
    .union([z.int().min(1), word('exact', 'adaptive')], 'Give a positive whole number, "exact" or "adaptive".')
    .optional(),
  boundInterval: z.int().min(1).optional(),
  linearSolver: word('direct', 'multigrid').optional(),
  boundaryStep: z.boolean().optional(),
  circles: z.boolean().optional(),
  subdomainCells: z.int().min(1).optional(),
  penalty: z.number().gt(0).optional(),
  threads: z.int().min(1).max(256).optional(),
  reference: multipliers.optional(),
  keepIterates: z.boolean().optional(),
};
export const solver = object(settings).refine(
  ({ rho, rhoFactor }) => !rho || !rhoFactor,
  'Give rho or rhoFactor, not both.',
);

export const SETTING_NAMES: readonly string[] = Object.keys(settings);
