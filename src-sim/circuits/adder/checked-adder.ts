/** The adder of Eibl, Cook and Sorin's Figure 1: a primary adder, a narrow one, and the logic that compares them. */
import { choice, integer, toggle, type Values } from '../../declarations/parameters.ts';
import { Rounding } from '../../isa/float-exact.ts';
import { Builder } from '../builder.ts';
import { type Bus, HIGH, LOW, memoised, type Netlist } from '../netlist.ts';
import { add, all, any, constant, differ, subtract } from '../words.ts';
import { type AdderInputs, floatAdder, type Format, FORMATS, STAGES } from './float-adder.ts';

export const ADDER_PARAMETERS = {
  checker: choice({
    label: 'Checker',
    options: { reduced: 'Reduced precision', duplicate: 'A full second adder', none: 'None' },
    default: 'reduced',
    help: 'What repeats each addition.',
  }),
  mantissaBits: integer({
    label: 'Checker mantissa',
    unit: 'bits',
    min: 2,
    max: 18,
    default: 8,
    help: 'With m bits, an error that passes the check is under 2^(2−m) of the result.',
  }),
  checkerRounds: toggle(
    'Checker rounds',
    'off',
    'The narrow adder rounds to nearest instead of chopping.',
    true,
  ),
  adjust: toggle(
    'Adjust',
    'on',
    'Accepts a sum from one checker ulp below to two above; off is a knock-out.',
    true,
  ),
  compareExponent: toggle('Compare exponents', 'on', 'Off is a knock-out.', true),
};

export type AdderDesign = Values<typeof ADDER_PARAMETERS> & { format: keyof typeof FORMATS };

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** Section 3.2: the check is off for a subtraction of nearby magnitudes. It is off for NaN and infinity too. */
function checkValid(g: Builder, { mantissa }: Format, { a, b, isSubtraction }: AdderInputs): number {
  const [first, second] = [a, b].map((bus) => bus.slice(mantissa, -1));
  const gap = subtract(g, first, second);
  const isAhead = gap[gap.length - 1];
  const isNear = g.mux(isAhead, all(g, gap.slice(0, -1)), g.not(any(g, gap.slice(1, -1))));
  const isOpposed = g.xor(g.xor(a[a.length - 1], b[b.length - 1]), isSubtraction);
  return g.not(any(g, [g.and(isOpposed, isNear), all(g, first), all(g, second)]));
}

/** The two low bits say how far apart the results are. The checker's is moved that far, and must then be equal. */
function mismatch(g: Builder, design: AdderDesign, sum: Bus, narrow: Bus): number {
  const [top, checked] = [sum, narrow].map((bus) => [...bus.slice(0, -1), LOW]);
  const [low, high] = design.adjust === 'on' ? subtract(g, top.slice(0, 2), checked.slice(0, 2)) : [LOW, LOW];
  const adjusted = add(g, checked, [
    low,
    high,
    ...new Array<number>(checked.length - 2).fill(g.and(low, high)),
  ]);
  const compared = design.compareExponent === 'on' ? top : top.slice(0, design.mantissaBits);
  return g.or(differ(g, compared, adjusted), g.xor(sum[sum.length - 1], narrow[narrow.length - 1]));
}

function build(design: AdderDesign, format: Format): Netlist {
  const g = new Builder();
  const width = 1 + format.exponent + format.mantissa;
  const [a, b, [isSubtraction], mode] = [
    g.input('a', width),
    g.input('b', width),
    g.input('sub', 1),
    g.input('mode', 3),
  ];
  const inputs = { a, b, isSubtraction, mode, hasSpecials: true };
  const adder = (part: string, shape: Format, given: AdderInputs): Bus =>
    floatAdder(g, shape, given, (stage) =>
      g.enter({
        id: `${part}.${stage}`,
        title: `${capitalised(part)}: ${stage}`,
        part,
        column: STAGES.indexOf(stage),
      }),
    );
  const sum = adder('primary', format, inputs);
  if (design.checker === 'none') return g.finish('adder', { sum });
  const compare = (): void =>
    g.enter({ id: 'comparison', title: 'Comparison', part: 'comparison', column: STAGES.length });
  if (design.checker === 'duplicate') {
    const chk = adder('checker', format, inputs);
    compare();
    return g.finish('adder', { sum, chk, error: [differ(g, sum, chk)], checked: [HIGH] });
  }
  const top = (bus: Bus): Bus => bus.slice(format.mantissa - design.mantissaBits);
  const chk = adder(
    'checker',
    { ...format, mantissa: design.mantissaBits },
    {
      a: top(a),
      b: top(b),
      isSubtraction,
      mode: constant(design.checkerRounds === 'on' ? Rounding.NearestEven : Rounding.TowardZero, 3),
      hasSpecials: false,
    },
  );
  compare();
  const checked = checkValid(g, format, inputs);
  return g.finish('adder', {
    sum,
    chk,
    error: [g.and(checked, mismatch(g, design, top(sum), chk))],
    checked: [checked],
  });
}

const built = memoised(([design, format]: [AdderDesign, Format]) => build(design, format));

/** Its inputs are `a`, `b`, `sub` and `mode`, and its outputs `sum`, `chk`, `error` and `checked`. */
export function adderNetlist(design: AdderDesign, shape: Format = FORMATS[design.format]): Netlist {
  const { format, checker, mantissaBits, checkerRounds, adjust, compareExponent } = design;
  return built([{ format, checker, mantissaBits, checkerRounds, adjust, compareExponent }, shape]);
}
