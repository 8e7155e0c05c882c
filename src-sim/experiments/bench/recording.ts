import { Decoded } from '../../isa/decoder.ts';
import { funct3Of, isDouble, rs1Of, rs2Of } from '../../isa/fields.ts';
import { Rounding } from '../../isa/float-exact.ts';
import { Csr } from '../../isa/hart.ts';
import { Op } from '../../isa/operations.ts';
import { Program, type ProgramInputs } from '../../program/program.ts';
import { resolveExperiment } from '../experiment.ts';
import { Simulation } from '../simulation.ts';

export type RecordedUnit = 'multiplier' | 'single' | 'double';

/**
 * The operands that a built-in workload gives a unit, on one core. Those of an addition are a and b as two words each,
 * whether it subtracts, and its rounding mode.
 */
export function recordOperands(inputs: ProgramInputs, unit: RecordedUnit): number[][] {
  const experiment = resolveExperiment({ workload: inputs.name, machine: { cores: 1 } });
  const simulation = new Simulation(experiment, new Program({ ...inputs, args: ['test'] }));
  const [{ probes, hart, environment }] = simulation.machine.cores;
  const recorded: number[][] = [];
  let current: number[] | undefined;
  const operandsOf = (op: Op, word: number): number[] | undefined => {
    const registers = [rs1Of(word), rs2Of(word)];
    if (unit === 'multiplier')
      return op >= Op.Mul && op <= Op.Mulhu ? registers.map((one) => hart.x[one]) : undefined;
    if ((op !== Op.Fadd && op !== Op.Fsub) || isDouble(word) !== (unit === 'double')) return undefined;
    const mode = funct3Of(word) === Rounding.Dynamic ? (hart.csr[Csr.Fcsr] >>> 5) & 7 : funct3Of(word);
    return [
      ...registers.flatMap((one) => [...hart.floatWords.subarray(2 * one, 2 * one + 2)]),
      Number(op === Op.Fsub),
      mode,
    ];
  };
  probes.observers.push({
    isWatching: true,
    starting: (op) => (current = operandsOf(op, environment.decoded.entries[probes.entry + Decoded.Word])),
    completed: () => current && recorded.push(current),
  });
  simulation.runUntil(Infinity);
  return recorded;
}
