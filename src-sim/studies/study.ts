/** A study sets a paper's published results beside ours. Each verdict follows from a rule that is fixed beforehand. */
import type { RunResult } from '../experiments/result.ts';
import type { Run } from '../experiments/run.ts';
import { percentage } from '../text.ts';

export interface Claim {
  claim: string;
  published: string;
  measured: string;
  verdict: 'agrees' | 'differs' | 'not-modelled';
  /** An exact claim is a number to match; a trend is a direction or a bound. */
  kind: 'exact' | 'trend';
  /** Whether our figure comes out of the simulator or out of a model. */
  basis: 'simulated' | 'computed';
  rule: string;
  /** In the paper. */
  where: string;
}

/** The measurements behind the claims. */
export interface StudyTable {
  title: string;
  columns: string[];
  rows: (string | number)[][];
  /** Why its columns differ. */
  note?: string;
}

export interface Findings {
  claims: Claim[];
  tables: StudyTable[];
}

export interface Bench {
  /** Smaller runs, for an answer within a minute. */
  isQuick: boolean;
  /** Runs an experiment, written as in a file, that names a built-in workload. */
  run(written: unknown): RunResult;
  /** The same, not yet begun. */
  start(written: unknown): Run;
}

export interface Study {
  id: string;
  title: string;
  summary: string;
  citation: string;
  /** Each part is one step of progress. */
  parts: { title: string; find(bench: Bench): Findings }[];
}

export type About = Pick<Claim, 'claim' | 'basis' | 'where'>;

/** To significant digits, or as many more as keep a percentage from reading as 100. */
export const rounded = (value: number, digits = 3): number =>
  Number(percentage(value, (number) => number.toPrecision(digits)));

/** `published` is as the paper prints it. Each of our values must round to it, to the digits printed. */
export function exactClaim(about: About, published: string[], measured: number[], unit: string): Claim {
  const agrees = published.every((text, i) => measured[i].toFixed(text.split('.')[1]?.length ?? 0) === text);
  return {
    ...about,
    published: `${published.join(', ')}${unit}`,
    measured: `${measured.map((value, i) => rounded(value, Math.max(4, published[i].length))).join(', ')}${unit}`,
    verdict: agrees ? 'agrees' : 'differs',
    kind: 'exact',
    rule: 'ours rounds to the digits printed',
  };
}

export function ruledClaim(
  about: About & Pick<Claim, 'kind' | 'published' | 'measured' | 'rule'>,
  holds: boolean,
): Claim {
  return { ...about, verdict: holds ? 'agrees' : 'differs' };
}

export const isFalling = (values: number[]): boolean =>
  values.every((value, i) => i === 0 || value < values[i - 1]);

export const isRising = (values: number[]): boolean => isFalling(values.toReversed());

export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Values to three digits, with their unit. */
export const figures = (values: number[], unit = ''): string =>
  `${values.map((value) => rounded(value)).join(', ')}${unit}`;

/** A direction or a bound that our own runs should show. */
export function trendClaim(
  claim: string,
  where: string,
  [published, measured]: string[],
  rule: string,
  holds: boolean,
): Claim {
  return ruledClaim({ claim, where, published, measured, rule, kind: 'trend', basis: 'simulated' }, holds);
}

/** A size that depends on the workloads, which are not the paper's. */
export function sizeClaim(
  claim: string,
  where: string,
  published: number[],
  measured: number,
  unit: string,
): Claim {
  const holds = measured >= published[0] / 2 && measured <= 2 * published[published.length - 1];
  return trendClaim(
    claim,
    where,
    [`${published.join(' to ')}${unit}`, figures([measured], unit)],
    'within a factor of two',
    holds,
  );
}

export function unmodelledClaim(claim: string, where: string, published: string, why: string): Claim {
  return {
    claim,
    where,
    published,
    measured: 'none',
    rule: why,
    verdict: 'not-modelled',
    kind: 'trend',
    basis: 'simulated',
  };
}
