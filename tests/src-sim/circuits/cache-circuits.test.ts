import {
  CAM_TRANSISTORS,
  cellOf,
  CheckerUnderTest,
  faultyCell,
  lruPass,
  protectionTransistors,
  runTagTest,
  TagArray,
  tagPatterns,
} from '#simulator';
import { describe, expect, it } from 'vitest';
import { benchOf, runBench } from '../../support/circuits.ts';

const WORDS = [0, 1, 2, 3, 4, 5, 6, 7];

describe('the transistor solver', () => {
  // Kinds of gate, by their numbers, with their truth tables and transistors.
  it.each([
    [4, 0b10, 4],
    [6, 0b01, 2],
    [7, 0b1000, 6],
    [8, 0b1110, 6],
    [9, 0b0111, 4],
    [10, 0b0001, 4],
    [11, 0b0110, 10],
    [12, 0b1001, 12],
    [13, 0b11001010, 12],
  ])('gives cell %i its function', (kind, output, transistors) => {
    expect(faultyCell([kind, ''])).toMatchObject({ output, unknown: 0 });
    expect(cellOf(kind).transistors).toHaveLength(transistors);
  });

  it('knows that an open inverter floats, and that an N beats a P', () => {
    expect(faultyCell([6, 'n1 stuck-open']).unknown).toBe(0b10);
    expect(faultyCell([6, 'n1 stuck-on'])).toMatchObject({ output: 0, unknown: 0 });
    expect(faultyCell([6, 'p1 gate-source']).inputs).toEqual([0b11]);
  });
});

describe('the 2-out-of-3 checker', () => {
  const checker = new CheckerUnderTest({ inputs: 3, code: 'one-zero' });
  const respond = (word, fault, before) => checker.respond(word, fault && checker.faultOf(fault), before);

  it("has the thesis's truth table, which a stuck-on p1 leaves alone", () => {
    const table = ['00', '00', '00', '01', '00', '10', '10', '11'];
    expect(WORDS.map((word) => respond(word))).toEqual(table);
    expect(WORDS.map((word) => respond(word, 'p1 stuck-on'))).toEqual(table);
  });

  it.each([
    ['a1 stuck-on', 0b110, '00'],
    ['a2 stuck-open', 0b101, '00'],
    ['c1 stuck-on', 0b011, '11'],
  ])('shows %s', (fault, word, output) => expect(respond(word, fault)).toBe(output));

  it('needs two vectors for an open inverter', () => {
    expect(respond(0b011, 'n1 stuck-open')).toBe('01');
    expect(respond(0b011, 'n1 stuck-open', 0b101)).toBe('11');
  });
});

it.each([
  [4, 'one-hot'],
  [5, 'one-zero'],
  [8, 'one-zero'],
])('a checker of %i lines with %s is code-disjoint', (inputs, code) => {
  expect(new CheckerUnderTest({ inputs, code }).isCodeDisjoint()).toBe(true);
});

it("costs the preset's tags as the thesis does", () => {
  expect(Object.values(CAM_TRANSISTORS).map((cost) => 2048 * cost(19))).toEqual([407_552, 552_960, 794_624]);
  expect(protectionTransistors(2048, 4)).toBe(18_540);
});

describe('the off-line test', () => {
  it('has the patterns of Table 7.2, and fills the ways as in Table 7.3', () => {
    expect(tagPatterns(8)).toEqual([0xc5, 0x8b, 0x17, 0x2e, 0x5c, 0xb8, 0x71, 0xe2]);
    const array = new TagArray({ sets: 1, ways: 8, bits: 9 });
    const after = (pass) => {
      lruPass(array, pass, (set, tag) => array.access(set, tag));
      return [...array.tags].map((tag) => 1 + tagPatterns(9).indexOf(tag)).join('');
    };
    expect([after(0), after(1)]).toEqual(['19876543', '21987654']);
  });

  it('refuses arrays that it cannot test', () => {
    expect(() => benchOf({ circuit: 'tag-array', bits: 8, ways: 8, sets: 4 })).toThrow(
      /more patterns than ways/,
    );
    expect(() => benchOf({ circuit: 'tag-array', bits: 8, test: 'bist', sets: 64 })).toThrow(
      /8 bits cannot hold/,
    );
  });

  it.each(['lru', 'bist'])('by %s passes a healthy preset, and fails every faulty array', (test) => {
    const array = new TagArray({ sets: 512, ways: 4, bits: 19 });
    expect([runTagTest(array, test), array.accesses]).toEqual([undefined, 59_392]);
    for (const kind of ['stuck', 'transition', 'coupling', 'pattern', 'retention', 'alias']) {
      const { overall, faultCount } = runBench({
        circuit: 'tag-array',
        test,
        kind,
        sets: 4,
        ways: 2,
        bits: 10,
        sample: 5000,
      });
      expect([kind, overall.exposed]).toEqual([kind, faultCount]);
    }
    const { subject } = benchOf({ circuit: 'tag-array', test });
    expect(subject.probe('stuck set 511 way 3 bit 18 value 0', {}).rows[0].actual).toMatch(
      /^fails in step 1/,
    );
  });
});
