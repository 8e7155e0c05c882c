/** The circuits that the bench knows. Forms, validation and the reference page come from these declarations. */
import { ADDER_PARAMETERS } from '../../circuits/adder/checked-adder.ts';
import { CITATIONS } from '../../circuits/citations.ts';
import { MULTIPLIER_PARAMETERS } from '../../circuits/multiplier/designs.ts';
import type { NetModel } from '../../circuits/net-faults.ts';
import {
  choice,
  type ChoiceParameter,
  type Fields,
  integer,
  type NumberParameter,
  type Values,
} from '../../declarations/parameters.ts';
import { InputError } from '../../errors.ts';
import { WORKLOADS } from '../../guest/workloads.ts';
import type { ProgramInputs } from '../../program/program.ts';
import { drawsFor } from '../../state/random.ts';
import { decodeAsSaved } from '../experiment-file.ts';
import { adderHarness } from './adder-harness.ts';
import { blame } from '../blame.ts';
import { checkerSubject } from './checker-subject.ts';
import { fileHarness } from './file-harness.ts';
import { gateSubject } from './gate-subject.ts';
import { blockHarness, multiplierHarness } from './multiplier-harness.ts';
import { type RecordedUnit, recordOperands } from './recording.ts';
import type { Subject } from './subject.ts';
import { tagSubject } from './tag-subject.ts';

export interface Circuit<F extends Fields = Fields> {
  id: string;
  title: string;
  summary: string;
  citation: string;
  parameters: F;
  /** The settings that name a run. */
  telling: (keyof F & string)[];
  /** `inputs.elf` holds the user's netlist, or the workload whose operands are recorded. */
  open(
    settings: Values<F> & { seed: number; netlist?: string; alarm?: string },
    inputs: ProgramInputs,
  ): Subject;
}

const circuit = <F extends Fields>(declaration: Circuit<F>): Circuit => declaration as unknown as Circuit;

const count = (label: string, unit: string, [min, usual, max]: number[], help: string): NumberParameter =>
  integer({ label, unit, min, default: usual, max, help });

export const MOST_FAULTS = 500_000;
const sample = (usual = MOST_FAULTS): NumberParameter => ({
  ...count(
    'Most faults',
    'faults',
    [1, usual, MOST_FAULTS],
    'If the circuit has more, this many are drawn evenly.',
  ),
  advanced: usual === MOST_FAULTS,
});

const gateLevel = (
  model: NetModel,
  vectors: number,
): { model: ChoiceParameter<NetModel>; vectors: NumberParameter; sample: NumberParameter } => ({
  model: choice({
    label: 'Faults',
    options: {
      'stuck-at': 'Stuck at 0 and at 1',
      inverted: 'Inverted',
      bridge: 'Bridged to a neighbour',
      transistor: 'Transistor defects',
    },
    default: model,
    help: 'Each net, or each transistor, is struck in turn.',
  }),
  vectors: count(
    'Vectors',
    'vectors',
    [1, vectors, 2 ** 22],
    'Operands for each fault. If there are no more than this, all are tried.',
  ),
  sample: sample(),
});

const program = (usual: string): ChoiceParameter =>
  choice<string>({
    label: 'Program',
    options: Object.fromEntries(WORKLOADS.map(({ id, title }) => [id, title])),
    default: usual,
    advanced: true,
    help: 'Where operands come from a program: the workload, at its test size.',
  });

/** Each vector is drawn from the program's operations. */
function recorder(inputs: ProgramInputs, unit: RecordedUnit, seed: number): (vector: number) => number[] {
  const recorded = recordOperands(inputs, unit);
  const what = unit === 'multiplier' ? 'multiplications' : `${unit}-precision additions`;
  blame(['bench', 'program'], () => {
    if (recorded.length === 0)
      throw new InputError(`${inputs.name} makes no ${what}; choose another program`);
  });
  return (vector) => recorded[drawsFor(seed, vector)(recorded.length)];
}

export const CIRCUITS: readonly Circuit[] = [
  circuit({
    id: 'multiplier',
    title: 'Self-checking multiplier',
    summary: 'A 32-bit recursive multiplier with a residue check and a spare quarter.',
    citation: CITATIONS.yilmaz,
    parameters: {
      ...MULTIPLIER_PARAMETERS,
      ...gateLevel('stuck-at', 1024),
      operands: choice({
        label: 'Operands',
        options: { uniform: 'Uniform bits', program: 'From a program' },
        default: 'uniform',
        advanced: true,
        help: 'What is multiplied.',
      }),
      program: program('multiply'),
    },
    telling: ['design', 'model'],
    open: (settings, inputs) =>
      gateSubject(
        multiplierHarness(
          settings,
          settings.operands === 'program' ? recorder(inputs, 'multiplier', settings.seed) : undefined,
        ),
        settings,
      ),
  }),
  circuit({
    id: 'multiplier-block',
    title: 'Multiplier blocks',
    summary: "The multiplier's building blocks, with every input tried.",
    citation: CITATIONS.yilmaz,
    parameters: {
      block: choice({
        label: 'Block',
        options: { mult4: '4 × 4 multiplier', slice: '2-bit compressor slice' },
        default: 'mult4',
        help: 'It has a residue check of its own.',
      }),
      modulus: MULTIPLIER_PARAMETERS.modulus,
      ...gateLevel('transistor', 256),
    },
    telling: ['block', 'model'],
    open: (settings) => gateSubject(blockHarness(settings.block, settings.modulus), settings),
  }),
  circuit({
    id: 'adder',
    title: 'Checked floating-point adder',
    summary: 'An IEEE adder, and a narrow one that bounds its undetected errors.',
    citation: CITATIONS.eibl,
    parameters: {
      format: choice({
        label: 'Format',
        options: { single: 'Single', double: 'Double' },
        default: 'single',
        help: 'IEEE 754 binary32 or binary64.',
      }),
      ...ADDER_PARAMETERS,
      ...gateLevel('inverted', 50_000),
      operands: choice({
        label: 'Operands',
        options: { overlapping: 'Overlapping mantissas', uniform: 'Uniform bits', program: 'From a program' },
        default: 'overlapping',
        advanced: true,
        help: 'Uniform bits are seldom near enough in size to be added at all.',
      }),
      program: program('nbody'),
      rounding: choice({
        label: 'Rounding',
        options: {
          'nearest-even': 'Nearest, ties to even',
          'toward-zero': 'Toward zero',
          down: 'Down',
          up: 'Up',
          'nearest-away': 'Nearest, ties away',
          all: 'All five',
        },
        default: 'nearest-even',
        advanced: true,
        help: 'Of the primary adder. A program brings its own.',
      }),
    },
    telling: ['checker', 'mantissaBits', 'model'],
    open(settings, inputs) {
      const { operands, format, seed } = settings;
      const recorded = operands === 'program' ? recorder(inputs, format, seed) : (): number[] => [];
      return gateSubject(adderHarness(settings, { ...settings, recorded }), settings);
    },
  }),
  circuit({
    id: 'checker',
    title: 'Self-checking checker',
    summary: "The cache's ratioed code checker, solved transistor by transistor.",
    citation: CITATIONS.luo,
    parameters: {
      inputs: count('Inputs', 'lines', [3, 3, 16], 'More than four make a tree of cells.'),
      code: choice({
        label: 'Code',
        options: { 'one-zero': 'Exactly one 0', 'one-hot': 'Exactly one 1' },
        default: 'one-zero',
        help: 'The second has an inverter on each input.',
      }),
      test: choice({
        label: 'Test',
        options: { codewords: 'Each codeword', pairs: 'Each pair of codewords' },
        default: 'codewords',
        help: 'In a pair, a node that nothing drives keeps its charge from the first.',
      }),
      sample: sample(),
    },
    telling: ['inputs', 'test'],
    open: checkerSubject,
  }),
  circuit({
    id: 'tag-array',
    title: 'Tag array test',
    summary: "The off-line test and the built-in self-test of a cache's tags.",
    citation: CITATIONS.luo,
    parameters: {
      sets: { ...count('Sets', 'sets', [2, 512, 4096], 'Rows of the array.'), powerOfTwo: true },
      ways: count('Ways', 'ways', [1, 4, 16], 'Tags in a set.'),
      bits: count('Tag', 'bits', [8, 19, 32], 'Address bits in a tag.'),
      test: choice({
        label: 'Test',
        options: { lru: 'Through LRU replacement', bist: 'Built-in self-test' },
        default: 'lru',
        help: 'The first needs no extra hardware.',
      }),
      kind: choice({
        label: 'Faults',
        options: {
          stuck: 'Stuck cells',
          transition: 'Transition',
          coupling: 'Coupling',
          pattern: 'Pattern-sensitive',
          retention: 'Retention',
          alias: 'Two rows at once',
        },
        default: 'stuck',
        help: 'The whole test is run for each.',
      }),
      sample: sample(1000),
    },
    telling: ['test', 'kind'],
    open: tagSubject,
  }),
  circuit({
    id: 'netlist',
    title: 'Your own circuit',
    summary: 'Fault simulation of a netlist in the ISCAS .bench format.',
    citation:
      'Every input, gate output and fan-out branch is a net. Flip-flops are cut, as in a full-scan test.',
    parameters: gateLevel('stuck-at', 4096),
    telling: ['model'],
    open: (settings, { elf, name }) =>
      gateSubject(fileHarness(decodeAsSaved(elf).text, name, settings.alarm), settings),
  }),
];
