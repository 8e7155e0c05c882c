import { readBench } from '../../circuits/bench-format.ts';
import { nearestName, quoted } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { blame } from '../blame.ts';
import { digitsOf, type Harness, readDigits } from './harness.ts';

const MOST_NAMED = 12;

const some = (names: string[]): string =>
  names.slice(0, MOST_NAMED).join(' ') + (names.length > MOST_NAMED ? ' …' : '');

/** A user's circuit. `alarm` is the output of its own checker, if it has one. */
export function fileHarness(text: string, file: string, alarm?: string): Harness {
  const netlist = blame(['bench', 'netlist'], () => readBench(text, file));
  const outputs = [...netlist.outputs.keys()];
  blame(['bench', 'alarm'], () => {
    if (alarm !== undefined && !netlist.outputs.has(alarm))
      throw new InputError(
        `the circuit has no output ${quoted(alarm)}; the nearest is "${nearestName(alarm, outputs)}"`,
      );
  });
  const results = outputs.filter((name) => name !== alarm);
  const [inputs, result] = [
    [...netlist.inputs.values()].flat(),
    results.flatMap((name) => netlist.bus(name)),
  ];
  return {
    netlist,
    operands: [
      {
        name: 'inputs',
        label: 'Inputs',
        help: `A digit for each of ${some([...netlist.inputs.keys()])}`,
        bus: inputs,
        read: (typed) => readDigits(typed, inputs.length),
        show: (value) => digitsOf(value, inputs.length),
      },
    ],
    result,
    alarm: alarm === undefined ? undefined : netlist.bus(alarm),
    shown: [
      { label: `Outputs ${some(results)}`, bus: result, show: (value) => digitsOf(value, result.length) },
    ],
  };
}
