/** A study sets a paper's published results beside ours. Each verdict follows from a rule that is fixed beforehand. */
import type { RunResult } from '../experiments/result.ts';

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

export const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));

/** `published` is as the paper prints it. Each of our values must round to it, to the digits printed. */
export function exactClaim(about: About, published: string[], measured: number[], unit: string): Claim {
  const agrees = published.every((text, i) => measured[i].toFixed(text.split('.')[1]?.length ?? 0) === text);
  return {
    ...about,
    published: `${published.join(', ')}${unit}`,
    measured: `${measured.map((value) => rounded(value, 4)).join(', ')}${unit}`,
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
