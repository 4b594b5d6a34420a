// The names of the columns that a sweep adds to its table.

/** The column of a sweep that has the values of `key` as numbers in the model's units, where some are written as text. */
export function convertedColumn(key: string): string {
  return `${key} converted`;
}
