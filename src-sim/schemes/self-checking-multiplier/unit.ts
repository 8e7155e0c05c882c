import {
  abandoned,
  CONTROL_FIELDS,
  type Decision,
  MultiplierController,
  RESET,
} from '../../circuits/multiplier/controller.ts';
import { isPipelined, multiplierNetlist } from '../../circuits/multiplier/designs.ts';
import { MultiplierHardware } from '../../circuits/multiplier/hardware.ts';
import type { FunctionalUnit, UnitPort } from '../../core/unit-port.ts';
import { rs1Of, rs2Of } from '../../isa/fields.ts';
import { Op, Resource } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { Replays } from '../arithmetic/replays.ts';
import { CHECKER_TEST_CYCLES, type Settings, STATISTICS, timingOf } from './settings.ts';

/** One core's multiplier. */
export class MultiplierUnit implements FunctionalUnit {
  readonly extraLatency: number;
  readonly commitDelay: number;
  private readonly port: UnitPort;
  private readonly hardware: MultiplierHardware;
  private readonly control: BitArray;
  private readonly controller: MultiplierController;
  private readonly replays: Replays;
  private readonly counts;

  constructor(
    ports: Ports,
    private readonly settings: Settings,
    private readonly core: number,
  ) {
    const latency = ports.config.core.multiplyLatency;
    ({ extraLatency: this.extraLatency, commitDelay: this.commitDelay } = timingOf(settings, latency));
    const port = (this.port = ports.units.portOf(core));
    const wires = ports.units.wires(core, {
      name: 'multiplier.gate',
      help: 'A net of the multiplier or its checker, during the next multiplication.',
      lines: multiplierNetlist(settings),
    });
    this.control = ports.state.array({
      name: `${ports.id}.control`,
      help: "The multiplier's failure counter, fault bits, mapped-out unit and diagnosis flags.",
      core,
      entries: 1,
      width: Object.values(CONTROL_FIELDS).reduce((sum, width) => sum + width),
    });
    this.hardware = new MultiplierHardware(settings, port.disturbanceOf(wires, 'multiplier'));
    this.controller = new MultiplierController(settings, this.hardware, this.control);
    this.replays = new Replays(ports, core, port);
    this.counts = ports.statistics.declare(STATISTICS);
    port.substitute(
      Resource.Multiplier,
      this,
      isPipelined(settings) ? undefined : latency + this.extraLatency,
    );
    this.reset();
  }

  reset(): void {
    this.control.set(0, RESET);
  }

  rolledBack(): void {
    this.control.set(0, abandoned(this.control.get(0)));
    this.replays.forget();
  }

  takes(): boolean {
    return true;
  }

  /** The unit is unsigned. The high word is corrected afterwards for each negative operand, and nothing checks that. */
  execute(op: Op, word: number): boolean {
    const { port, hardware } = this;
    const x = port.hart.x[rs1Of(word)];
    const y = port.hart.x[rs2Of(word)];
    const decision = this.controller.execute(x, y);
    if (decision && !this.follow(decision)) return false;
    const correction = (op === Op.Mulhu ? 0 : (x >> 31) & y) + (op === Op.Mulh ? (y >> 31) & x : 0);
    port.result = op === Op.Mul ? hardware.product[0] : (hardware.product[1] - correction) | 0;
    this.counts.products[this.core]++;
    return true;
  }

  private follow({ action, label, text, tests = 0 }: Decision): boolean {
    const { counts, core, replays } = this;
    const cycles = tests * (this.settings.design === 'remod' ? this.extraLatency : CHECKER_TEST_CYCLES);
    counts.tests[core] += tests;
    if (label === 'repair') counts.repairs[core]++;
    if (action === 'commit') return (replays.recovered(text), true);
    counts.flushes[core]++;
    if (action === 'alarm') return replays.giveUp(text, cycles);
    replays.again(label, text, cycles);
    // The next execution is an ordinary one, so this is the end of the matter.
    if (label === 'repair' || label === 'checker off') replays.recovered(text);
    return false;
  }
}
