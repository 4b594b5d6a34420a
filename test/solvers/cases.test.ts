import { describe, expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { maxNorm, norm, subtract } from '../../src/linalg/vector.js';
import { caseNames, referenceCase } from '../models.js';

// The symmetrized methods converge linearly in 3D, and so run on the small cases only.
const METHODS_BY_CASE = [
  [/./, ['auto', 'ssn']],
  [/^(?!haslinger-(case-[cd]|tresca))/, ['semismooth-star', 'pdas', 'full-newton']],
  [/haslinger|mortar|m30/, ['kprgp', 'tfeti']],
  [/haslinger|mortar|k6/, ['gauss-seidel']],
  [/motyckova|mortar-2d/, ['snm', 'mprgp', 'active-set-tresca', 'imssn', 'gimssn']],
  [/motyckova.*coulomb|mortar-2d/, ['active-set-coulomb']],
  [/kucera.*k6|gfrerer.*level2|haslinger-tresca/, ['mssn', 'imssn', 'gimssn']],
  [/haslinger-case-a/, ['snm', 'mprgp', 'active-set-tresca', 'active-set-coulomb']],
];

/** Two of the papers strain their blocks by tens of per cent, and on their coarsest meshes single rows of nodes touch. */
const codesOf = (name) => [
  ...(/gfrerer|hueber/.test(name) ? ['large-strain', 'large-rotation'] : []),
  ...(/level0|stick-slip-level2/.test(name) ? ['coarse-contact'] : []),
];

describe.each(caseNames(/./))('%s', (name) => {
  const { problem, expected } = referenceCase(name);
  let preparing;

  test.each(METHODS_BY_CASE.flatMap(([pattern, methods]) => (pattern.test(name) ? methods : [])))(
    'by %s',
    async (method) => {
      preparing ??= prepare(problem);
      const solution = await solve(await preparing, { method, tolerance: 1e-10 });
      const [contact] = solution.contacts;
      const error = (ours, theirs, size = theirs) => maxNorm(subtract([ours].flat(2), [theirs].flat(2))) / size;
      expect(solution.status).toBe('converged');
      expect(solution.diagnostics.map(({ code }) => code)).toEqual(codesOf(name));
      expect(contact).toMatchObject({ nodes: expected.nodes, closed: expected.closed });
      expect(error(solution.strainEnergy, expected.strainEnergy)).toBeLessThan(1e-6);
      expect(error(solution.maxDisplacement, expected.maxDisplacement)).toBeLessThan(1e-6);
      expect(error(contact.normalForce, expected.normalForce)).toBeLessThan(1e-6);
      expect(error(contact.force, expected.force, norm(expected.force))).toBeLessThan(1e-6);
      const probes = solution.probes.map(({ displacement }) => displacement);
      expect(error(probes, expected.probes, expected.maxDisplacement)).toBeLessThan(1e-6);
    },
  );
});
