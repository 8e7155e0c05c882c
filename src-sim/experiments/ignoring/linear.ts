/**
 * Matches a JavaScript pattern in time linear in the line, with RE2. The two dialects read the same text differently
 * (`\s`, `.`, `\z`, `[[:alpha:]]`, octal escapes), so the pattern is parsed as JavaScript and written out afresh.
 */
import { type AST, RegExpParser } from '@eslint-community/regexpp';
import { RE2JS } from 're2js';

/** The pattern has something that only backtracking can match, such as a look-ahead or a back-reference. */
class NeedsBacktracking extends Error {}

const CODE_UNITS = 0x10000;
const [FIRST_SURROGATE, LAST_SURROGATE] = [0xd800, 0xdfff];

/** JavaScript sees an emoji as two characters, and RE2 as one. So each half is replaced by a character of its own. */
const standIn = (unit: number): number =>
  unit >= FIRST_SURROGATE && unit <= LAST_SURROGATE ? unit + CODE_UNITS : unit;
const withStandIns = (line: string): string =>
  line.replace(/[\ud800-\udfff]/g, (half) => String.fromCodePoint(standIn(half.charCodeAt(0))));
const literal = (unit: number): string => `\\x{${standIn(unit).toString(16)}}`;

/** Lists what a class holds by asking JavaScript's own matcher about every character. */
function classOf(source: string): string {
  const expression = new RegExp(source);
  const ranges: [first: number, last: number][] = [];
  for (let unit = 0; unit < CODE_UNITS; unit++) {
    if (!expression.test(String.fromCharCode(unit))) continue;
    const range = ranges.at(-1);
    if (range && standIn(range[1]) === standIn(unit) - 1) range[1] = unit;
    else ranges.push([unit, unit]);
  }
  // A line holds no newline, so that stands for the class that matches nothing.
  return `[\\n${ranges.map((range) => range.map(literal).join('-')).join('')}]`;
}

const anyOf = (alternatives: AST.Alternative[]): string =>
  `(?:${alternatives.map(({ elements }) => elements.map(translate).join('')).join('|')})`;

function translate(node: AST.Element): string {
  switch (node.type) {
    case 'Character':
      return literal(node.value);
    case 'CharacterClass':
    case 'CharacterSet':
      return classOf(node.raw);
    case 'Quantifier':
      return `(?:${translate(node.element)}){${node.min},${node.max === Infinity ? '' : node.max}}`;
    case 'CapturingGroup':
      return anyOf(node.alternatives);
    case 'Group':
      if (!node.modifiers) return anyOf(node.alternatives);
      break;
    case 'Assertion':
      if (node.kind === 'start' || node.kind === 'end' || node.kind === 'word') return node.raw;
  }
  throw new NeedsBacktracking();
}

/** Undefined if RE2 cannot match the pattern, which includes one that repeats something over 1,000 times. */
export function linearMatcher(pattern: string): ((line: string) => boolean) | undefined {
  try {
    const expression = RE2JS.compile(anyOf(new RegExpParser().parsePattern(pattern).alternatives));
    return (line) => expression.test(withStandIns(line));
  } catch {
    return undefined;
  }
}
