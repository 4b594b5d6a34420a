// The warnings that a result carries, and their codes.

export const DIAGNOSTIC_CODES = [
  // The answer has left the theory, or the mesh cannot show it.
  'large-strain',
  'large-rotation',
  'large-sliding',
  'missed-contact',
  'faceting',
  'coarse-contact',
  'locking',
  // The model may not be what was meant.
  'free-motion',
  'shared-nodes',
  'idle-contact',
  'deep-overlap',
  'repeated-conditions',
  'doubtful-mesh',
  'doubtful-input',
  'assumed-units',
  'ignored-setting',
  // The solver fell short.
  'no-equilibrium',
  'not-converged',
  'step-limit',
  'fallback',
  'halved-increment',
  'rounding',
  // A tuned value may not carry over.
  'fragile-best',
] as const;

/** What a diagnostic is about. docs/diagnostics.md explains each code. */
export type DiagnosticCode = (typeof DIAGNOSTIC_CODES)[number];

/** A warning, with a code that a program can test for. */
export interface Diagnostic {
  readonly code: DiagnosticCode;
  /** It names the body or contact, the place, the measured size and the remedy. */
  readonly message: string;
}

/** A diagnostic or a failed case, as it is shown to the user. */
export interface Warning {
  readonly code: DiagnosticCode | 'failed-case';
  readonly message: string;
  /** In a study, the cases that it is about, in words. */
  readonly cases?: string;
}

/** The two lists that a result carries: its diagnostics, each once, and their messages alone. */
export function withWarnings(all: readonly Diagnostic[]): { warnings: string[]; diagnostics: Diagnostic[] } {
  const diagnostics = [...new Map(all.map((diagnostic) => [diagnostic.message, diagnostic])).values()];
  return { warnings: diagnostics.map(({ message }) => message), diagnostics };
}
