// What sections 6 and 7 of Hüeber, Stadler and Wohlmuth say, checked on our reconstructed bodies.
import {
  areFalling,
  brief,
  finestRun,
  isDone,
  lastFactors,
  listed,
  runsOf,
  stepFactors,
  stepsTaken,
} from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { COEFFICIENTS } from './study.js';

// Our readings of the paper's words.
/** "As for the cube": the steps grow to at most this multiple of those on level 1, as in its own Table 6.1. */
const MAX_GROWTH = 1.6;
/** "Half": at most this share. */
const ABOUT_HALF = 0.6;
/** "Approximately 0.3": between these. */
const CONTRACTION = { min: 0.2, max: 0.4 };
/** "Independent of the coefficient": the counts lie within so many steps. */
const MAX_STEPS_APART = 2;

export function claims(results: readonly Result[]): Check[] {
  const labels = COEFFICIENTS.map((coefficient) => `F = ${coefficient}`);
  const sticking = labels.map((label) => finestRun(results, label).history.at(-1)?.sticking ?? NaN);
  // The paper makes an exception for the smallest coefficient.
  const refined = labels.slice(1).map((label) => runsOf(results, label).filter((run) => run.case !== 'level 0'));
  const growth = refined.map((runs) => runs.map(({ iterations }) => iterations));
  const raceOn = (label: string): Result[] =>
    ['full-newton', 'pdas'].map((method) => finestRun(results, `${method}, ${label}`));
  const onRing = raceOn('ring');
  const onSphere = labels.map(raceOn);
  const newtonSteps = onSphere.map(([newton]) => newton.iterations);
  const factors = [onRing, ...onSphere].map(([newton]) => lastFactors(newton, 'residual'));
  const contraction = lastFactors(onRing[1], 'error').at(-1) ?? NaN;
  const takesHalf = ([newton, fixedPoint]: Result[]): boolean =>
    isDone(newton) && newton.iterations <= ABOUT_HALF * fixedPoint.iterations;
  const against = (race: Result[]): string => race.map(stepsTaken).join(' against ');
  const checks = [
    {
      claim: 'Fewer nodes stick for a smaller coefficient.',
      // A coarse mesh can tie two coefficients.
      holds: stepFactors(sticking).every((factor) => factor >= 1) && sticking[0] < sticking[sticking.length - 1],
      evidence: `${sticking.join(', ')} nodes stick for F = ${COEFFICIENTS.join(', ')} on the finest level.`,
    },
    {
      claim: 'As on the cube, the steps of Algorithm 2 hardly grow with the level.',
      holds: refined.flat().every(isDone) && growth.every((counts) => Math.max(...counts) <= MAX_GROWTH * counts[0]),
      evidence: `From level 1 on: ${growth.map((counts, k) => `${counts.join(', ')} for ${labels[k + 1]}`).join('; ')}. We allow the growth of Table 6.1, which is ${MAX_GROWTH} times.`,
    },
    {
      claim: 'Full Newton converges superlinearly.',
      holds: factors.every(areFalling),
      evidence: `On the ring its last steps multiply the change in u by ${listed(factors[0])}. We ask for falling factors on the sphere too.`,
    },
    {
      claim: 'On the ring, full Newton needs half the steps of the fixed point.',
      holds: takesHalf(onRing),
      evidence: `It takes ${against(onRing)}. We ask for 60 % or less.`,
    },
    {
      claim: 'On the sphere the two compare in the same way.',
      holds: onSphere.every(takesHalf),
      evidence: `For F = ${COEFFICIENTS.join(', ')}: ${onSphere.map(against).join('; ')}.`,
    },
    {
      claim: 'On the ring, each step of the fixed point multiplies the error by about 0.3.',
      holds: CONTRACTION.min <= contraction && contraction <= CONTRACTION.max,
      evidence: `Its last factor is ${brief(contraction)}. That depends on the shape of the ring, which the paper does not give.`,
    },
    {
      claim: 'Full Newton does not depend on the size of the coefficient.',
      holds:
        onSphere.every(([newton]) => isDone(newton)) &&
        Math.max(...newtonSteps) - Math.min(...newtonSteps) <= MAX_STEPS_APART,
      evidence: `It takes ${newtonSteps.join(', ')} steps for F = ${COEFFICIENTS.join(', ')}.`,
    },
  ];
  return checks.map((check) => ({ ...check, evidence: `${check.evidence} (Reconstructed geometry.)` }));
}
