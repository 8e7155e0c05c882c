/** A self-checking checker on the bench. Its vectors are its codewords, which are all that it sees while all is well. */
import {
  checkerCell,
  type CheckerFault,
  checkerTree,
  runChecker,
} from '../../circuits/transistors/checkers.ts';
import { defectsOf } from '../../circuits/transistors/defects.ts';
import type { Level } from '../../circuits/transistors/solver.ts';
import { matchName, nearestName, quoted } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { blame } from '../blame.ts';
import { readDigits } from './harness.ts';
import { emptyTally, note, type Subject, type Verdict } from './subject.ts';

export interface CheckerSettings {
  inputs: number;
  code: 'one-zero' | 'one-hot';
  test: 'codewords' | 'pairs';
}

const outputOf = (lines: Level[]): string =>
  lines
    .slice(-2)
    .map((level) => level ?? '?')
    .join('');

const isValid = (output: string): boolean => output === '01' || output === '10';

function verdictOf(right: string, actual: string): Verdict {
  if (actual === right) return 'masked';
  return actual.includes('?') ? 'unknown' : isValid(actual) ? 'escaped' : 'detected';
}

export class CheckerUnderTest {
  readonly nodes;
  readonly codewords: number[];
  readonly faults: CheckerFault[];

  constructor(private readonly settings: CheckerSettings) {
    const { inputs: size, code } = settings;
    this.nodes = checkerTree(size, code === 'one-hot');
    this.codewords = Array.from(
      { length: size },
      (_, bit) => (1 << bit) ^ (code === 'one-hot' ? 0 : 2 ** size - 1),
    );
    const nameOf = (line: number): string =>
      line < size ? `in${line}` : `cell${(line - size) >> 1}.f${1 + ((line - size) & 1)}`;
    const onLines = (node: number, lines: number[]): CheckerFault[] =>
      lines.flatMap((line, place) => [
        ...([0, 1] as const).map((level) => ({
          name: `${nameOf(line)} stuck-at-${level}`,
          node,
          onLines: (levels: Level[]) => void (line < levels.length && (levels[line] = level)),
        })),
        ...lines.slice(place + 1).flatMap((other) =>
          (['and', 'or'] as const).map((kind) => ({
            name: `${nameOf(line)} ${kind}-bridge ${nameOf(other)}`,
            node,
            onLines(levels: Level[]) {
              if (Math.max(line, other) >= levels.length) return;
              const strong = kind === 'and' ? 0 : 1;
              if (levels[line] === strong || levels[other] === strong) levels[line] = levels[other] = strong;
            },
          })),
        ),
      ]);
    this.faults = this.nodes.flatMap(({ shape, from }, node) => [
      ...defectsOf(checkerCell(shape)).map((defect) => ({ name: `cell${node}.${defect}`, node, defect })),
      ...onLines(node, from),
      ...(node === this.nodes.length - 1 ? onLines(node, [size + 2 * node, size + 2 * node + 1]) : []),
    ]);
  }

  /** The pair f1 f2. `before` is the word whose charges remain. */
  respond(word: number, fault?: CheckerFault, before?: number): string {
    const run = (applied: number, earlier?: Level[]): Level[] =>
      runChecker(this.nodes, this.settings.inputs, applied, fault, earlier);
    return outputOf(run(word, before === undefined ? undefined : run(before)));
  }

  /** Whether codewords, and only those, give a valid output. */
  isCodeDisjoint(fault?: CheckerFault): boolean {
    for (let word = 0; word < 2 ** this.settings.inputs; word++)
      if (isValid(this.respond(word, fault)) !== this.codewords.includes(word)) return false;
    return true;
  }

  verdict(word: number, fault?: CheckerFault, before?: number): Verdict {
    return verdictOf(this.respond(word), this.respond(word, fault, before));
  }

  faultOf(written: string): CheckerFault {
    const names = this.faults.map(({ name }) => name);
    const name = matchName(written, names) ?? matchName(`cell0.${written}`, names);
    if (name) return this.faults[names.indexOf(name)];
    throw new InputError(
      `the checker has no fault ${quoted(written)}; the nearest is "${nearestName(written, names)}"`,
    );
  }
}

export function checkerSubject(settings: CheckerSettings): Subject {
  const checker = new CheckerUnderTest(settings);
  const { nodes, codewords, faults } = checker;
  const { inputs: size, test } = settings;
  const sequences = codewords.flatMap((word): [number, number?][] =>
    test === 'pairs' ? codewords.map((before) => [word, before]) : [[word]],
  );
  const field = (name: string, label: string): Subject['operands'][number] => ({
    name,
    label,
    help: `${size} digits, from the highest input down.`,
  });
  const fields = [
    field('word', 'Inputs'),
    ...(test === 'pairs' ? [field('before', 'Inputs just before')] : []),
  ];
  const transistors = nodes.map(({ shape }) => checkerCell(shape).transistors);
  return {
    blocks: nodes.map(({ from, level }, node) => ({
      id: `cell${node}`,
      title: `Cell ${node}: ${from.length - 1} out of ${from.length}`,
      part: 'cells',
      column: level,
      gates: 1,
      transistors: transistors[node].length,
      from: [...new Set(from.flatMap((line) => (line < size ? [] : `cell${(line - size) >> 1}`)))],
    })),
    measure: 'faults',
    vectors: sequences.length,
    isExhaustive: true,
    operands: fields,
    faultCount: faults.length,
    faultAt: (place) => ({ name: faults[place].name, block: `cell${faults[place].node}` }),
    facts: () => [
      { label: 'Code-disjoint', value: checker.isCodeDisjoint() ? 'yes' : 'no' },
      {
        label: 'N-type transistors',
        value: String(transistors.flat().filter(({ type }) => type === 'n').length),
      },
    ],
    simulate: (names) =>
      names.map((name) => {
        const [tally, fault] = [emptyTally(), checker.faultOf(name)];
        sequences.forEach(([word, before], vector) =>
          note(tally, checker.verdict(word, fault, before), vector),
        );
        return tally;
      }),
    operandsOf: (vector) =>
      Object.fromEntries(
        fields.map(({ name }, i) => [name, (sequences[vector][i] ?? 0).toString(2).padStart(size, '0')]),
      ),
    probe(written, typed) {
      const fault = written.trim() === '' ? undefined : blame(['fault'], () => checker.faultOf(written));
      const [word, before] = fields.map(({ name }) =>
        blame([name], () => (readDigits(typed[name], size), parseInt(typed[name].replace(/[^01]/g, ''), 2))),
      );
      const verdict = checker.verdict(word, fault, before);
      return {
        verdict,
        rows: [
          { label: 'f1 f2', right: checker.respond(word), actual: checker.respond(word, fault, before) },
        ],
        story: [],
        disturbed: fault && verdict !== 'masked' ? [`cell${fault.node}`] : [],
      };
    },
  };
}
