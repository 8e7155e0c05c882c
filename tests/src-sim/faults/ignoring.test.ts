/** Judging output as bytes, and leaving out the lines that `ignore` matches. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { base64Of, hexOf } from '../../../src-sim/bytes.ts';
import { instabilityOf } from '../../../src-sim/experiments/campaign/instability.ts';
import { linearMatcher } from '../../../src-sim/experiments/ignoring/linear.ts';
import { differingLines } from '../../../src-sim/experiments/lines.ts';
import { judge } from '../../../src-sim/experiments/outcomes.ts';
import { jsonPieces } from '../../../src-sim/json.ts';
import { byEffort, FULL, seedAt } from '../../support/effort.ts';

/** Each character of a text stands for one byte. */
const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
const observed = (output, files = {}) => ({
  ending: { kind: 'completed', detail: '', exitCode: 0 },
  output: bytesOf(output),
  files: Object.entries(files).map(([name, text]) => ({ name, bytes: bytesOf(text) })),
});
const outcomeOf = (wrong, right, ...ignore) => judge(observed(wrong), observed(right), 0, ignore).outcome;
const sampling = (numRuns) => ({ seed: seedAt(1), numRuns });
const LETTERS = 'a'.repeat(50);

it('ignores lines of written files, and nothing else in them', () => {
  const right = observed('', { times: 'elapsed 5\nsum 1\n' });
  const outcomeWith = (files) => judge(observed('', files), right, 0, ['^elapsed']).outcome;
  expect(outcomeWith({ times: 'elapsed 61\nsum 1\n' })).toBe('masked');
  expect(outcomeWith({ times: 'elapsed 61\nsum 2\n' })).toBe('sdc');
  expect(outcomeWith({ times: 'sum 1\n' })).toBe('sdc');
  expect(outcomeWith({ other: 'elapsed 5\nsum 1\n' })).toBe('sdc');
});

it('names the line of a file that varies, and recommends ignore only where it can help', () => {
  const usual = observed('', { times: 'sum 1\nelapsed 5\n' });
  expect(instabilityOf(usual, [usual])).toBeUndefined();
  expect(instabilityOf(usual, [usual, observed('', { times: 'sum 1\nelapsed 6\n' })])).toMatch(
    /line 2 of the file times is "elapsed 5" in one run and "elapsed 6" in another.*"ignore"$/,
  );
  expect(instabilityOf(usual, [observed('')])).toMatch(/list of written files.*count as sdc$/);
});

it.each([[[]], [['^time']]])('tells apart bytes that are not UTF-8, with ignore %j', (ignore) => {
  expect(judge(observed('time 1\n\x80A'), observed('time 1\n\x81A'), 0, ignore)).toMatchObject({
    outcome: 'sdc',
    corruption: { firstDifference: { line: 2, expected: '\\x81A', actual: '\\x80A' } },
  });
});

it('finishes a pattern that backtracks without end, with the right answers', () => {
  const pattern = '^(\\w+\\s?)+$';
  expect(outcomeOf(`${LETTERS}!\ntime 1`, `${LETTERS}!\ntime 2`, pattern)).toBe('masked');
  expect(outcomeOf(`${LETTERS}!\ntime 1`, `${LETTERS}?\ntime 1`, pattern)).toBe('sdc');
});

it.each([
  ['^(?!result)', 'time 1', 'result 1'],
  ['(\\d)\\1', 'time 11', 'time 12'],
  ['(?<=took )\\d', 'took 1', 'gave 1'],
  ['^(?i:TIME)', 'time 1', 'tame 1'],
])('keeps the meaning of %s, which needs backtracking', (pattern, ignored, counted) => {
  expect(outcomeOf(`${ignored}5`, `${ignored}6`, pattern)).toBe('masked');
  expect(outcomeOf(`${counted}5`, `${counted}6`, pattern)).toBe('sdc');
  expect(linearMatcher(pattern)).toBeUndefined();
});

it('gives up on an endless pattern that needs backtracking, and names it', FULL, () => {
  expect(() => outcomeOf(`${LETTERS}!`, `${LETTERS}?`, '^(?=(\\w+\\s?)+$)')).toThrow(
    'ignore: the pattern ^(?=(\\w+\\s?)+$) was still matching after 3 s',
  );
});

it("matches in linear time exactly the lines that JavaScript's matcher does", () => {
  // Most of these mean something else to RE2.
  const atom = fc.constantFrom(
    ...String.raw`a b . \s \S \w \d [^a] [] [^] [[:alpha:]] \z \pL \Q \141 \cA a{,2} \u00a0 😀 [😀] \ud83d`.split(
      ' ',
    ),
  );
  const { pattern } = fc.letrec((tie) => ({
    repeated: fc
      .tuple(
        fc.oneof(
          { maxDepth: 2 },
          atom,
          tie('pattern').map((inner) => `(${inner})`),
        ),
        fc.constantFrom('', '', '*', '+?', '?', '{2}', '{1,2}'),
      )
      .map((parts) => parts.join('')),
    sequence: fc
      .array(fc.oneof(tie('repeated'), tie('repeated'), fc.constantFrom('^', '$', '\\b', '\\B')), {
        minLength: 1,
        maxLength: 3,
      })
      .map((parts) => parts.join('')),
    pattern: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|')),
  }));
  const line = fc.string({ unit: fc.constantFrom(...'aab1 z:]pLQ\r\v\x01\u00a0\u2028😀😁é'), maxLength: 5 });
  const agrees = (source, lines) => {
    const [linear, native] = [linearMatcher(source), new RegExp(source)];
    expect(lines.map(linear)).toEqual(lines.map((one) => native.test(one)));
  };
  fc.assert(
    fc.property(pattern, fc.array(line, { minLength: 30, maxLength: 30 }), agrees),
    sampling(byEffort({ quick: 25, full: 300, soak: 5000 })),
  );
});

it('finds the first difference that splitting into lines finds', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\n'), maxLength: 6 });
  const agrees = (one, other) => {
    const [left, right] = [one, other].map((each) => each.split('\n'));
    const index = [...left, ...right].findIndex((_, i) => left[i] !== right[i]);
    const [first] = differingLines(bytesOf(one), bytesOf(other));
    expect(first).toEqual(
      index < 0
        ? undefined
        : { line: index + 1, expected: bytesOf(left[index] ?? ''), actual: bytesOf(right[index] ?? '') },
    );
  };
  fc.assert(fc.property(text, text, agrees), sampling(300));
});

it('writes base64, hexadecimal and JSON in pieces as Node does', () => {
  const encodes = (bytes) =>
    void expect([base64Of(bytes), hexOf(bytes)]).toEqual(
      ['base64', 'hex'].map((encoding) => Buffer.from(bytes).toString(encoding)),
    );
  fc.assert(fc.property(fc.uint8Array(), encodes), sampling(100));
  const value = {
    '\x000': ['\x000', ' "\x001"', '\0'],
    long: `\n${'😀'.repeat(600_000)}`,
    relativeError: Infinity,
  };
  const pieces = [...jsonPieces(value, 2)];
  expect(JSON.parse(pieces.join(''))).toEqual(value);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(value.long.length);
});
