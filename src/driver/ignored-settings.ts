// Settings that were given, and had no effect on the method that ran.
import type { Formulations } from '../formulations/index.js';
import { lawsOf } from '../contact/problem.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { canStartClosed, type LaunchSettings, needsSuccessiveApproximations } from './start.js';
import type { AnyMethod, Choices, MethodSettings } from '../solvers/method.js';
import { METHODS } from '../solvers/index.js';

type Settings = Omit<LaunchSettings, 'start'> & { readonly start?: LaunchSettings['start'] | 'nested' };

/** Some settings, whether they are without effect, and why. */
type Rule = readonly [keys: readonly (keyof Settings)[], applies: boolean, reason: string];

export function ignored(who: string, key: string, reason: string): Diagnostic {
  return { code: 'ignored-setting', message: `${who} ignored the setting ${key}: ${reason}.` };
}

/** Whether the method reads a setting at all. Those that no method lists are the driver's, and count as read. */
function reads(method: AnyMethod, key: string): boolean {
  const lists = ({ settings }: AnyMethod): boolean => settings.includes(key as keyof MethodSettings);
  return lists(method) || !METHODS.some(lists);
}

function keysGiven(settings: object): string[] {
  return Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : [key]));
}

/** The settings that belong to other methods. */
export function foreignSettings(method: AnyMethod, settings: MethodSettings): Diagnostic[] {
  return keysGiven(settings)
    .filter((key) => !reads(method, key))
    .map((key) => ({ code: 'ignored-setting', message: `${method.name} has no setting ${key}, and ignored it.` }));
}

function rulesFor({ problem }: Formulations, method: AnyMethod, settings: Settings, choices: Partial<Choices>): Rule[] {
  const { start, cycles, circles, complementarity, variant, gradientStep, paperTolerance } = settings;
  const hasBothWeights = !!(settings.cN ?? settings.cNFactor) && !!(settings.cTau ?? settings.cTauFactor);
  const laws = lawsOf(problem.friction);
  const hasLevels = problem.bodies.some(({ mesh }) => mesh.parent);
  return [
    [
      ['start'],
      start === 'closed' && !canStartClosed(method, problem),
      'it starts from forces alone, which cannot place a floating body or subdomain. pdas and full-newton can start closed',
    ],
    [['start'], start === 'nested' && !hasLevels, 'no mesh has a coarser level. Make levels with mesh.refine'],
    [
      ['trescaReduction'],
      !needsSuccessiveApproximations(method, problem),
      "it is for a Tresca method under Coulomb's law",
    ],
    [
      ['cTau', 'cTauFactor', 'modification', 'complementarity'],
      laws.includes('frictionless'),
      'the model has no friction',
    ],
    [['modification'], complementarity === 'projection', 'the complementarity "projection" takes none'],
    // The paper's rule looks back to the last update of the bounds, whatever the law.
    [['boundInterval'], !laws.includes('coulomb') && !paperTolerance, 'the model has no Coulomb friction'],
    [
      ['cycles'],
      choices.linearSolver === 'LU' && cycles !== 'exact',
      'its linear solver was direct. Cycles need linearSolver "multigrid"',
    ],
    [['coarseRule'], choices.linearSolver === 'LU', 'its linear solver was direct'],
    [['circles'], circles === true && !problem.friction.axes, 'the model has no orthotropic friction'],
    [['rTol', 'cFact', 'precisionControl'], reads(method, 'variant') && variant === 1, 'variant 1 solves exactly'],
    [['precisionControl'], variant === 4 && gradientStep !== false, 'variant 4 always follows the reduced gradient'],
    [['gradientStep'], variant !== 4, 'only variant 4 has one'],
    [['rho', 'rhoFactor'], reads(method, 'cN') && hasBothWeights, 'cN and cTau replace it'],
  ];
}

export function ignoredSettings(
  forms: Formulations,
  method: AnyMethod,
  settings: Settings,
  choices: Partial<Choices> = {},
): Diagnostic[] {
  const rules = rulesFor(forms, method, settings, choices).filter(([, applies]) => applies);
  const idle = keysGiven(settings)
    .filter((key) => reads(method, key))
    .flatMap((key) => {
      const rule = rules.find(([keys]) => keys.includes(key as keyof Settings));
      return rule ? [ignored(method.name, key, rule[2])] : [];
    });
  return [...foreignSettings(method, settings), ...idle];
}
