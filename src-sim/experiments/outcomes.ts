/** Judges a faulted run against the fault-free run of the same experiment. */
import type { Ending } from '../machine/ending.ts';
import { equalData } from '../state/equality.ts';
import { decodeText, encodeText } from '../text.ts';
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

function compareOutputs(expected: string[], actual: string[]): Omit<Corruption, 'followsRecovery'> {
  const index = Array.from({ length: Math.max(expected.length, actual.length) }).findIndex(
    (_, i) => expected[i] !== actual[i],
  );
  if (index < 0) return {};
  const largest = largestRelativeError(expected, actual);
  const [right, wrong] = [expected, actual].map((lines) => (lines[index] ?? '').slice(0, 200));
  return {
    firstDifference: { line: index + 1, expected: right, actual: wrong },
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

/** With the lines of output that match one of the patterns emptied, so that the others keep their numbers. */
export function withoutLines(observation: Observation, patterns: readonly string[]): Observation {
  if (patterns.length === 0) return observation;
  const expressions = patterns.map((pattern) => new RegExp(pattern));
  const lines = decodeText(observation.output).split('\n');
  const kept = lines.map((line) => (expressions.some((expression) => expression.test(line)) ? '' : line));
  return { ...observation, output: encodeText(kept.join('\n')) };
}

export function judge(
  faulted: Observation,
  faultFree: Observation,
  recoveries: number,
  ignored: readonly string[] = [],
): Verdict {
  const [run, reference] = [faulted, faultFree].map((observation) => withoutLines(observation, ignored));
  const { kind, detail } = run.ending;
  const caveat =
    reference.ending.kind === 'completed'
      ? ''
      : `; the fault-free run does not complete either (${reference.ending.detail})`;
  if (kind !== 'completed') return { outcome: kind, detail: detail + caveat };
  const wrong = differences(run, reference);
  if (wrong.length === 0) return { outcome: recoveries > 0 ? 'recovered' : 'masked', detail };
  const [expected, actual] = [reference, run].map(({ output }) => decodeText(output).split('\n'));
  return {
    outcome: 'sdc',
    detail: `against the fault-free run, ${wrong.join(' and ')}${recoveries > 0 ? ', despite a recovery' : ''}`,
    corruption: { followsRecovery: recoveries > 0, ...compareOutputs(expected, actual) },
  };
}
