/** A census as lines of live bits over the cycles of its window. */
import type { Census } from '../../src-sim/experiments/campaign/census/census.ts';
import type { Survey } from '../../src-sim/experiments/campaign/survey.ts';
import { plural } from '../../src-sim/text.ts';

export interface LiveLine {
  label: string;
  /** The mean live bits of each period, at its middle cycle. */
  points: { x: number; y: number }[];
}

/** A line for each site that has any live bit, the largest first. */
export function liveLinesOf({ period, sites }: Census, { from, to }: Survey['window']): LiveLine[] {
  const middleOf = (index: number): number =>
    (from + index * period + Math.min(to, from + (index + 1) * period)) / 2;
  return Object.entries(sites)
    .flatMap(([label, site]) => (site?.live ? { label, ...site } : []))
    .sort((a, b) => b.live - a.live)
    .map(({ label, overTime }) => ({
      label,
      points: overTime.map((y, index) => ({ x: middleOf(index), y })),
    }));
}

/** Where a logarithmic axis of these lines starts: the power of ten under their least value, and not under one bit. */
export function floorOf(lines: LiveLine[]): number {
  const least = Math.min(...lines.flatMap(({ points }) => points.map(({ y }) => y || Infinity)));
  return 10 ** Math.max(0, Math.floor(Math.log10(least)));
}

/** At most `most` lines, of which the last is the sum of all that did not fit. */
export function withRestSummed(lines: LiveLine[], most: number): LiveLine[] {
  if (lines.length <= most) return lines;
  const rest = lines.slice(most - 1);
  const points = rest[0].points.map(({ x }, index) => ({
    x,
    y: rest.reduce((sum, line) => sum + line.points[index].y, 0),
  }));
  return [...lines.slice(0, most - 1), { label: plural(rest.length, 'other site'), points }];
}
