// A method without its driver, to step through by hand.
import { host } from '../runtime/host.js';
import { COUNT, NUMBER, type OptionKinds, vital } from '../runtime/option-kinds.js';
import { checkOptions, chosenWord } from '../runtime/options.js';
import { finish } from '../runtime/task.js';
import { warn } from '../runtime/warnings.js';
import { ignored, ignoredSettings } from '../driver/ignored-settings.js';
import { startMethod } from '../driver/start.js';
import type { Iterate } from '../solvers/method.js';
import { methodsFor } from '../driver/auto.js';
import { startOf } from './fallback.js';
import type { SolverSettings } from '../model/model.js';
import { type Prepared, requirePrepared } from './prepared.js';
import { SETTING_NAMES, WORDS } from '../model/settings.js';
import { settingsOf } from './solve-prepared.js';

/** The settings by which `solve` judges a method, and keeps its history. */
const DRIVER_KEYS = ['tolerance', 'reference', 'keepIterates'] as const;

/** The settings that `solve` takes with a unit too. Converting one would need a wait. */
const QUANTITIES: OptionKinds = { rho: vital(NUMBER), cN: vital(NUMBER), cTau: vital(NUMBER) };
const KINDS: OptionKinds = { ...QUANTITIES, maxIterations: COUNT };

/** `steps` cannot wait for the schema, which would check the words. The first word stands in for a misspelt one. */
function respelt(options: SolverSettings): SolverSettings {
  const words = Object.entries(WORDS).flatMap(([key, known]): [string, string][] => {
    const given = options[key as keyof typeof WORDS];
    return typeof given === 'string' ? [[key, chosenWord('steps', key, given, known)]] : [];
  });
  return { ...options, ...Object.fromEntries(words) };
}

/**
 * The iterates of a method, to step through with `next()`: first the start, then one per step. No tolerance stops it.
 * It ends with a warning after `maxIterations` steps, which is the method's own limit by default.
 */
export function* steps(prepared: Prepared, options: SolverSettings = {}): Generator<Iterate, undefined, void> {
  requirePrepared(prepared);
  options = checkOptions('steps', options, SETTING_NAMES as (keyof SolverSettings)[], KINDS);
  const settings = settingsOf(prepared.settings, respelt(options));
  const [method] = methodsFor(prepared.forms, settings.method);
  const start = finish(startOf(prepared, settings));
  const { iterates, choices } = finish(startMethod(prepared.forms, method, { ...settings, start }));
  const idle = DRIVER_KEYS.filter((key) => options[key] !== undefined);
  warn(
    ...ignoredSettings(prepared.forms, method, settings, choices),
    ...idle.map((key) => ignored('steps', key, 'it neither judges the iterates nor keeps a history')),
  );
  if (prepared.increments?.at(1) !== undefined) {
    warn(ignored('steps', 'increments', 'it steps through the first one alone'));
  }
  const { maxIterations = method.maxIterations } = settings;
  let count = 0;
  for (const iterate of iterates) {
    host.throwIfInterrupted?.();
    if (iterate.kind !== 'start') count++;
    if (count > maxIterations) {
      const message = `steps ended at the limit of ${maxIterations} steps of ${method.name}. maxIterations raises it.`;
      warn({ code: 'step-limit', message });
      return;
    }
    yield iterate;
  }
}
