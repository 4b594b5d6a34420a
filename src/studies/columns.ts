// The names of the columns that a sweep adds to its table.

/** The column of a sweep that has the values of `key` as numbers in the model's units, where some are written as text. */
export function convertedColumn(key: string): string {
  return `${key} converted`;
}

export type LandmarkKind = 'default' | 'limit';

/** The column that has the method's default for the parameter `key`, or the limit up to which it is proved to converge. */
export function landmarkColumn(key: string, kind: LandmarkKind): string {
  return `${key} ${kind}`;
}
