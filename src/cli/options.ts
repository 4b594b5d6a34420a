// Options that several commands share.
import { InvalidArgumentError } from 'commander';

export const DEFAULT_RECORDS = '.stickslip-records';
export const FULL_PAGE = 'out/reproduction.md';

export function parseTolerance(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Give a number between 0 and 1, such as 1e-10.');
}

/** The most threads or workers that may be asked for. A larger number is likely a typing error. */
const MAX_COUNT = 256;

export function parseCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_COUNT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_COUNT}.`);
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
