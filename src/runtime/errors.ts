/** The input cannot be used as it is. The message names the place and the remedy, and is fit to show as it stands. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** Runs `action`, and puts `place` in front of any complaint about the input. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** The error for a name that is not among `known`. */
export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  return new InputError(`No ${kind} ${JSON.stringify(name)}. Choose from: ${known.join(', ') || 'none'}.`);
}
