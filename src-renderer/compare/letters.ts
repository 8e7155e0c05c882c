import type { RunSummary } from '../../src-main/lab/api.ts';

/** Runs often share a name, so a comparison calls them A to Z, then A2 and so on. */
export function letterOf(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1);
}

/** Follows a run's name where its results are shown without its badge. */
export const caveatOf = ({ assumedLatency }: Pick<RunSummary, 'assumedLatency'>): string =>
  typeof assumedLatency === 'number' ? ' (detector assumed)' : '';

/** More than this cannot be read side by side. */
export const MOST_COMPARED = 40;
