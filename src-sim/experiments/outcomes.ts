/** Judges a faulted run against the fault-free run of the same experiment. */
import { readable } from '../bytes.ts';
import type { Ending } from '../machine/ending.ts';
import { equalData } from '../state/equality.ts';
import { decodeText } from '../text.ts';
import { ignoredLinesOf } from './ignoring/patterns.ts';
import { differingLines } from './lines.ts';
import { type ErrorBasis, largestRelativeError } from './relative-error.ts';

export const OUTCOMES = {
  completed: 'The program exited, and no fault was asked for.',
  masked: 'The result is right and no alarm was raised.',
  recovered: 'An error was corrected or rolled back, and the result is right.',
  due: 'An error was detected and not recovered.',
  sdc: 'The program ended normally with a wrong result.',
  crash: 'The program hit an unhandled trap or aborted.',
  hang: 'The machine deadlocked, or ran past its budget.',
  'not-injected': "No fault's target ever occurred.",
  error: 'The simulator itself failed.',
} as const;
export type Outcome = keyof typeof OUTCOMES;

/** All that a run shows the outside world. */
export interface Observation {
  ending: Ending;
  output: Uint8Array;
  files: { name: string; bytes: Uint8Array }[];
}

/** How a wrong result differs from the right one. */
export interface Corruption {
  /** It went wrong although a scheme believed that it had recovered. */
  followsRecovery: boolean;
  /** The first line of console output that differs, counted from 1. */
  firstDifference?: { line: number; expected: string; actual: string };
  /** Over the decimal numbers that stand in the same places in both outputs. Absent if none of them differs; may be infinite. */
  largestRelativeError?: number;
  relativeTo?: ErrorBasis;
}

export interface Verdict {
  outcome: Outcome;
  detail: string;
  corruption?: Corruption;
}

const LONGEST_QUOTED = 200;

function compareOutputs(right: Uint8Array, wrong: Uint8Array): Omit<Corruption, 'followsRecovery'> {
  let firstDifference: Corruption['firstDifference'];
  let largest = 0;
  for (const { line, expected, actual } of differingLines(right, wrong)) {
    firstDifference ??= {
      line,
      expected: readable(expected, LONGEST_QUOTED),
      actual: readable(actual, LONGEST_QUOTED),
    };
    if (expected.length > 0 && actual.length > 0)
      largest = Math.max(largest, largestRelativeError([decodeText(expected)], [decodeText(actual)]));
  }
  return {
    ...(firstDifference && { firstDifference }),
    ...(largest > 0 && { largestRelativeError: largest, relativeTo: 'fault-free' }),
  };
}

function differences(run: Observation, reference: Observation): string[] {
  return [
    !equalData(run.output, reference.output) && 'the output differs',
    !equalData(run.files, reference.files) && 'the written files differ',
    run.ending.exitCode !== reference.ending.exitCode &&
      `the exit code is ${run.ending.exitCode}, not ${reference.ending.exitCode ?? 'absent'}`,
  ].filter((text) => text !== false);
}

/** With the lines that match one of the patterns emptied, in the console and in every written file. */
export function withoutLines(observation: Observation, patterns: readonly string[]): Observation {
  if (patterns.length === 0) return observation;
  const { ending, output, files } = observation;
  const ignored = ignoredLinesOf(patterns);
  return {
    ending,
    output: ignored.emptiedIn(output),
    files: files.map(({ name, bytes }) => ({ name, bytes: ignored.emptiedIn(bytes) })),
  };
}

export function judge(
  faulted: Observation,
  faultFree: Observation,
  recoveries: number,
  ignored: readonly string[] = [],
): Verdict {
  const { kind, detail } = faulted.ending;
  const caveat =
    faultFree.ending.kind === 'completed'
      ? ''
      : `; the fault-free run does not complete either (${faultFree.ending.detail})`;
  if (kind !== 'completed') return { outcome: kind, detail: detail + caveat };
  const right: Verdict = { outcome: recoveries > 0 ? 'recovered' : 'masked', detail };
  // Most trials change nothing, and need no pattern matched.
  if (ignored.length > 0 && differences(faulted, faultFree).length === 0) return right;
  const [run, reference] = [faulted, faultFree].map((observation) => withoutLines(observation, ignored));
  const wrong = differences(run, reference);
  if (wrong.length === 0) return right;
  return {
    outcome: 'sdc',
    detail: `against the fault-free run, ${wrong.join(' and ')}${recoveries > 0 ? ', despite a recovery' : ''}`,
    corruption: { followsRecovery: recoveries > 0, ...compareOutputs(reference.output, run.output) },
  };
}
