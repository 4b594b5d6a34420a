// Settings that were given, and have no effect on the method that runs.
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { AnyMethod, MethodSettings } from './method.js';
import { METHODS } from './methods.js';

export function ignoredSettings(method: AnyMethod, settings: MethodSettings): Diagnostic[] {
  const known = new Set(METHODS.flatMap((each) => each.settings));
  const ignored = [...known].filter((key) => settings[key] !== undefined && !method.settings.includes(key));
  return ignored.map((key) => ({
    code: 'ignored-setting',
    message: `${method.name} has no setting ${key}, and ignored it.`,
  }));
}
