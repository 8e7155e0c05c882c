import { adderNetlist } from '../../circuits/adder/checked-adder.ts';
import { AdderHardware, Check } from '../../circuits/adder/hardware.ts';
import type { FunctionalUnit, UnitPort } from '../../core/unit-port.ts';
import { funct3Of, isDouble, rdOf, rs1Of, rs2Of } from '../../isa/fields.ts';
import { Rounding } from '../../isa/float-exact.ts';
import { Csr, Mstatus } from '../../isa/hart.ts';
import { Op, Resource } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { plural } from '../../text.ts';
import { Replays } from '../arithmetic/replays.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** What a register holds as a single if it is not NaN-boxed. */
const SINGLE_NAN = 0x7fc0_0000;

/** One core's checked adders. */
export class AdderUnit implements FunctionalUnit {
  readonly extraLatency = 0;
  readonly commitDelay: number;
  private readonly port: UnitPort;
  /** For singles and for doubles. */
  private readonly adders: (AdderHardware | undefined)[];
  private readonly failures: BitArray;
  private readonly replays: Replays;
  private readonly counts;

  constructor(
    ports: Ports,
    private readonly settings: Settings,
    private readonly core: number,
  ) {
    this.commitDelay = settings.lazy === 'on' && settings.checker !== 'none' ? 1 : 0;
    const port = (this.port = ports.units.portOf(core));
    this.adders = (['single', 'double'] as const).map((format) => {
      if (!settings.formats.includes(format)) return undefined;
      const wires = ports.units.wires(core, {
        name: `adder.${format}.gate`,
        help: `A net of the ${format}-precision adder or its checker, during the next addition.`,
        lines: adderNetlist({ ...settings, format }),
      });
      return new AdderHardware({ ...settings, format }, port.disturbanceOf(wires, 'fpu'));
    });
    this.failures = ports.state.array({
      name: `${ports.id}.failures`,
      help: 'How often in a row an addition has failed its check.',
      core,
      entries: 1,
      width: 4,
    });
    this.replays = new Replays(ports, core, port);
    this.counts = ports.statistics.declare(STATISTICS);
    // It takes only additions, and counts the rest.
    for (const resource of [Resource.FloatAdder, Resource.FloatMultiplier, Resource.FloatDivider])
      port.substitute(resource, this);
  }

  reset(): void {
    this.failures.set(0, 0);
    this.replays.forget();
  }

  /** One that is illegal is left to trap as usual. */
  takes(op: Op, word: number): boolean {
    const isOn = (this.port.hart.csr[Csr.Mstatus] & Mstatus.Float) !== 0;
    if (op > Op.Fsqrt || !isOn || this.modeOf(word) > Rounding.NearestAway) return false;
    if (op <= Op.Fsub && this.adders[isDouble(word) ? 1 : 0]) return true;
    this.counts.operations[this.core]++;
    return false;
  }

  /** The exception flags are the instruction set's, and nothing checks them. */
  execute(op: Op, word: number): boolean {
    const { port, counts, core } = this;
    const { floatWords, csr } = port.hart;
    const adder = this.adders[isDouble(word) ? 1 : 0] as AdderHardware;
    const at = 2 * rdOf(word);
    const low = floatWords[at];
    const high = floatWords[at + 1];
    const flags = csr[Csr.Fcsr];
    this.read(adder.a, rs1Of(word), isDouble(word));
    this.read(adder.b, rs2Of(word), isDouble(word));
    port.computeFloat(op, word);
    this.read(adder.sum, rdOf(word), true);
    const check = adder.add(op === Op.Fsub, this.modeOf(word));
    const fails = check === Check.Failed;
    floatWords[at] = fails ? low : adder.sum[0];
    floatWords[at + 1] = fails ? high : adder.sum[1];
    if (fails) {
      csr[Csr.Fcsr] = flags;
      return this.mismatch();
    }
    counts.operations[core]++;
    (check === Check.Passed ? counts.checked : counts.skipped)[core]++;
    if (this.failures.get(0) === 0) return true;
    this.replays.recovered('the addition passed its check when repeated');
    this.reset();
    return true;
  }

  private mismatch(): false {
    const { settings, failures, replays } = this;
    const count = failures.get(0) + 1;
    const isLast = settings.onMismatch === 'alarm' || count > settings.retries;
    this.counts.mismatches[this.core]++;
    failures.set(0, isLast ? 0 : count);
    if (!isLast) return replays.again('retry', 'a sum failed its check');
    return replays.giveUp(`a sum failed its check${count > 1 ? ` ${plural(count, 'time')} in a row` : ''}`);
  }

  private modeOf(word: number): Rounding {
    return funct3Of(word) === Rounding.Dynamic ? (this.port.hart.csr[Csr.Fcsr] >>> 5) & 7 : funct3Of(word);
  }

  private read(words: Int32Array, register: number, isWhole: boolean): void {
    const { floatWords } = this.port.hart;
    words[1] = floatWords[2 * register + 1];
    words[0] = isWhole || words[1] === -1 ? floatWords[2 * register] : SINGLE_NAN;
  }
}
