// The exit statuses of the commands.

export const EXIT = { failure: 1, badInput: 2, notConverged: 3, interrupted: 130 } as const;
