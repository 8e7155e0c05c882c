/**
 * The patterns of an experiment's `ignore`. JavaScript's own matcher is tried first, as it is the fastest on usual
 * patterns. One that turns out to backtrack heavily goes to a linear matcher, which gives the same answers.
 */
import { InputError } from '../../errors.ts';
import { emptyLines } from '../lines.ts';
import { linearMatcher } from './linear.ts';
import { timeLimiter } from './time-limit.ts';

/** Processor time for one output, in milliseconds: at least so much, and so much more for each MiB. */
const USUAL = { least: 50, perMiB: 300 };
const LONGEST = { least: 3000, perMiB: 1000 };

export class PatternTooSlow extends InputError {
  constructor(pattern: string, milliseconds: number) {
    super(
      `ignore: the pattern ${pattern} was still matching after ${Math.round(milliseconds / 1000)} s, and may never finish; ` +
        'remove the repetition inside a repetition, as in (\\w+)+, or else its look-around, back-reference, modifier or count over 1,000',
    );
  }
}

export class IgnoredLines {
  private readonly within = timeLimiter();
  /** For each pattern that has been slow, its linear matcher if it can have one. */
  private readonly slow = new Map<string, ((line: string) => boolean) | undefined>();

  constructor(private readonly patterns: readonly string[]) {}

  /** A copy in which every line that matches a pattern is empty. */
  emptiedIn(bytes: Uint8Array): Uint8Array {
    return this.patterns.reduce((rest, pattern) => this.apply(pattern, rest), bytes);
  }

  private apply(pattern: string, bytes: Uint8Array): Uint8Array {
    const expression = new RegExp(pattern);
    const backtrack = (): Uint8Array => emptyLines(bytes, (line) => expression.test(line));
    const [usual, longest] = [USUAL, LONGEST].map(
      ({ least, perMiB }) => least + (perMiB * bytes.length) / 2 ** 20,
    );
    if (!this.slow.has(pattern)) {
      const emptied = this.within(usual, backtrack);
      if (emptied) return emptied;
      this.slow.set(pattern, linearMatcher(pattern));
    }
    const linear = this.slow.get(pattern);
    const emptied = linear ? emptyLines(bytes, linear) : this.within(longest, backtrack);
    if (!emptied) throw new PatternTooSlow(pattern, longest);
    return emptied;
  }
}

/** So that a campaign finds out only once that a pattern is slow. */
const known = new WeakMap<readonly string[], IgnoredLines>();

export function ignoredLinesOf(patterns: readonly string[]): IgnoredLines {
  const lines = known.get(patterns) ?? new IgnoredLines(patterns);
  known.set(patterns, lines);
  return lines;
}
