// How long work reports its progress, and how it is aborted.

export interface Progress {
  /** What is being done, in a few words. */
  readonly stage: string;
  /** From 0 to 1, where the length of the stage is known. */
  readonly fraction?: number;
}

export interface Monitor {
  /** Aborting it rejects the work with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
}
