import { type AdderDesign, adderNetlist } from '../../circuits/adder/checked-adder.ts';
import { FORMATS } from '../../circuits/adder/float-adder.ts';
import { quoted, readName } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { drawsFor } from '../../state/random.ts';
import { type Harness, hexOf, type Operand, type Put, readBits, shownWord } from './harness.ts';
import { coreExperiment } from './in-core.ts';

export const ROUNDINGS = ['nearest-even', 'toward-zero', 'down', 'up', 'nearest-away'] as const;

export interface AdderStimulus {
  operands: 'overlapping' | 'uniform' | 'program';
  rounding: (typeof ROUNDINGS)[number] | 'all';
  seed: number;
  recorded(vector: number): number[];
}

const view = new DataView(new ArrayBuffer(8));

function floatOf(bits: bigint, isDouble: boolean): number {
  view.setBigUint64(0, bits, true);
  return isDouble ? view.getFloat64(0, true) : view.getFloat32(0, true);
}

function readFloat(written: string, isDouble: boolean): bigint {
  const text = written.trim().replace('−', '-');
  if (/^0x/i.test(text)) return readBits(text, isDouble ? 64 : 32);
  if (!/^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)$/i.test(text))
    throw new InputError(
      `expected a number such as 1.5, with a point for any decimals, or bits such as 0x3fc00000, found ${quoted(written)}`,
    );
  view.setBigUint64(0, 0n);
  view[isDouble ? 'setFloat64' : 'setFloat32'](0, Number(text.replace(/inf.*/i, 'Infinity')), true);
  return view.getBigUint64(0, true);
}

export function adderHarness(
  design: AdderDesign,
  { operands, rounding, seed, recorded }: AdderStimulus,
): Harness {
  const netlist = adderNetlist(design);
  const isDouble = design.format === 'double';
  const { exponent, mantissa } = FORMATS[design.format];
  const width = 1 + exponent + mantissa;
  const [a, b, sub, mode, sum, chk] = ['a', 'b', 'sub', 'mode', 'sum', 'chk'].map((name) =>
    netlist.bus(name),
  );
  const decimal = (bits: bigint): number => Number(floatOf(bits, isDouble).toPrecision(isDouble ? 17 : 9));
  const show = (bits: bigint): string => `${hexOf(bits, width)} (${decimal(bits)})`;
  const float = (name: string): Operand => ({
    name,
    label: name.toUpperCase(),
    help: 'A number such as 1.5, or its bits after 0x.',
    bus: netlist.bus(name),
    show,
    read: (text) => readFloat(text, isDouble),
  });
  const named = (name: string, label: string, help: string, options: readonly string[]): Operand => ({
    name,
    label,
    help,
    options: [...options],
    bus: netlist.bus(name),
    show: (value) => options[Number(value)],
    read: (text) => BigInt(options.indexOf(readName(text, options, label.toLowerCase()))),
  });
  const exponents = [a, b].map((bus) => bus.slice(mantissa, -1));
  /** Normal numbers whose exponents are from 0 to 2 more than the mantissa's width apart. */
  const draw = (vector: number, put: Put): void => {
    const below = drawsFor(seed, vector);
    const given = operands === 'program' ? recorded(vector) : undefined;
    for (let word = 0; word < 4; word++)
      put(word < 2 ? a : b, given?.[word] ?? below(2 ** 32), 32 * (word & 1));
    put(sub, given?.[4] ?? below(2));
    put(mode, given?.[5] ?? (rounding === 'all' ? below(ROUNDINGS.length) : ROUNDINGS.indexOf(rounding)));
    if (operands !== 'overlapping') return;
    const [gap, larger] = [below(mantissa + 3), below(2)];
    const least = 2 + below(2 ** exponent - 4 - gap);
    exponents.forEach((bus, i) => put(bus, least + (i === larger ? gap : 0)));
  };
  const [fraction, infinite] = [mantissa % 32, 2 ** exponent - 1];
  return {
    netlist,
    operands: [
      float('a'),
      float('b'),
      named('sub', 'Operation', 'A + B or A − B.', ['add', 'subtract']),
      named('mode', 'Rounding', 'Of the primary adder.', ROUNDINGS),
    ],
    draw,
    result: sum,
    alarm: netlist.bus('error'),
    checked: netlist.bus('checked')[0],
    numberOf(low, high, isRight) {
      const field = ((isDouble ? high : low) >>> fraction) & infinite;
      if (field === infinite || (isRight && field === 0)) return NaN;
      view.setInt32(0, low, true);
      view.setInt32(4, high, true);
      return isDouble ? view.getFloat64(0, true) : view.getFloat32(0, true);
    },
    shown: [
      { label: 'Sum', bus: sum, show },
      { label: "Checker's sum", bus: chk, show: (bits: bigint) => show(bits << BigInt(width - chk.length)) },
      shownWord('Check is valid', netlist.bus('checked')),
    ].filter(({ bus }) => bus.length > 0),
    follow({ name }) {
      const { format, checker, mantissaBits, checkerRounds, adjust, compareExponent } = design;
      const settings = { checker, mantissaBits, checkerRounds, adjust, compareExponent };
      return {
        inCore: coreExperiment(
          'reduced-precision-checking',
          settings,
          isDouble ? 'fft' : 'nbody',
          `adder.${format}.gate`,
          name,
        ),
      };
    },
  };
}
