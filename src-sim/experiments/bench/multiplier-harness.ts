import { compressorSlice, smallMultiplier } from '../../circuits/multiplier/blocks.ts';
import { CONTROL_PARAMETERS, MultiplierController, RESET } from '../../circuits/multiplier/controller.ts';
import {
  controlsFor,
  type MultiplierDesign,
  multiplierNetlist,
  SPARE,
} from '../../circuits/multiplier/designs.ts';
import { MultiplierHardware } from '../../circuits/multiplier/hardware.ts';
import { bitsFor } from '../../circuits/multiplier/residue.ts';
import type { NetFault } from '../../circuits/net-faults.ts';
import { hex } from '../../text.ts';
import { type Harness, shownWord, wordOperand } from './harness.ts';
import { coreExperiment } from './in-core.ts';

/** What the controller makes of a fault that stays, execution by execution. */
function diagnosis(design: MultiplierDesign, fault: NetFault, [x, y]: bigint[]): string[] {
  const hardware = new MultiplierHardware(design, { gates: () => [fault], result: () => undefined });
  const { failuresBeforeDiagnosis, diagnosisPasses } = CONTROL_PARAMETERS;
  const usual = {
    failuresBeforeDiagnosis: failuresBeforeDiagnosis.default,
    diagnosisPasses: diagnosisPasses.default,
  };
  let bits = RESET;
  const register = { get: () => bits, set: (_: 0, value: number) => (bits = value) };
  const controller = new MultiplierController(
    { ...design, ...usual, check: 'on', spare: 'on' },
    hardware,
    register,
  );
  const story: string[] = [];
  for (;;) {
    const decision = controller.execute(Number(x) | 0, Number(y) | 0);
    const commit = `${hex(hardware.product[1])}${hex(hardware.product[0]).slice(2)} commits`;
    if (!decision) return story.length > 0 ? [...story, commit] : [];
    story.push(
      { replay: decision.text, alarm: `alarm: ${decision.text}`, commit: `${decision.text}; ${commit}` }[
        decision.action
      ],
    );
    if (decision.action !== 'replay') return story;
  }
}

export function multiplierHarness(given: MultiplierDesign, recorded?: (vector: number) => number[]): Harness {
  const design = { design: given.design, pipelined: given.pipelined, modulus: given.modulus };
  const netlist = multiplierNetlist(design);
  const operands = [wordOperand(netlist, 'x', 'X'), wordOperand(netlist, 'y', 'Y')];
  const residues = Object.entries({ rx: 'X', ry: 'Y', rp: 'the product' }).map(([name, of]) => ({
    label: `Residue of ${of}`,
    bus: netlist.bus(name),
    show: (value: bigint) => String(value % BigInt(design.modulus)),
  }));
  return {
    netlist,
    operands,
    draw: recorded && ((vector, put) => recorded(vector).forEach((word, i) => put(operands[i].bus, word))),
    controls: controlsFor(design, SPARE),
    recheck:
      design.design === 'remod'
        ? { controls: controlsFor(design, SPARE, 1), from: netlist.bus('partials'), to: netlist.bus('held') }
        : undefined,
    result: netlist.bus('p'),
    alarm: netlist.bus('error'),
    shown: [shownWord('Product', netlist.bus('p')), ...residues.filter(({ bus }) => bus.length > 0)],
    follow: (fault, values) => ({
      story: diagnosis(design, fault, values),
      inCore: coreExperiment('self-checking-multiplier', design, 'multiply', 'multiplier.gate', fault.name),
    }),
  };
}

export function blockHarness(block: 'mult4' | 'slice', modulus: string): Harness {
  const netlist = (block === 'mult4' ? smallMultiplier : compressorSlice)(bitsFor(modulus));
  return {
    netlist,
    operands: [...netlist.inputs.keys()].map((name) =>
      wordOperand(netlist, name, name[0].toUpperCase() + name.slice(1)),
    ),
    result: netlist.bus('p'),
    alarm: netlist.bus('error'),
    shown: [shownWord(block === 'mult4' ? 'Product' : 'Carries and sum', netlist.bus('p'))],
  };
}
