import type { Counters } from '../../declarations/statistics.ts';
import { isLoad, isStore, Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { mix } from '../../state/random.ts';
import { CheckStage, type Mismatch, type Rules } from '../redundancy/check-stage/check-stage.ts';
import type { CheckedCore } from '../redundancy/check-stage/checked-core.ts';
import { Inputs, NONE } from '../redundancy/inputs.ts';
import { type Pins, RESERVED_RUN } from '../redundancy/pins.ts';
import type { Watchdog } from '../redundancy/watchdog.ts';
import { type Settings, STATISTICS } from './settings.ts';

export interface Shared {
  settings: Settings;
  rules: Rules;
  watchdog: Watchdog;
  pins: Pins;
}

interface Ladder {
  /** Mismatches since the pair last got past one, which it has when `clearedAt` instructions are safe. */
  rung: number;
  clearedAt: number;
  /** Stepping ends when this many are. */
  stepsUntil: number;
  hasGivenUpLine: boolean;
  /** The vocal keeps the line of an `lr.w` until it has committed this many. */
  pinnedUntil: number;
}

/** Cycles to copy the registers, four at a time. */
const COPY_CYCLES = 18;
const LOAD_QUEUE = {
  name: 'reunion.load-queue',
  help: "The values of the vocal's loads, until the mute takes them.",
};

/** In an intent: the `sc.w` has lost its reservation. */
const FAILS = 1;

const reads = (op: Op): boolean => !isStore(op);

/** A vocal core and its mute, with the re-execution protocol of the paper's section 4.3. */
export class Pair extends CheckStage {
  private readonly settings: Settings;
  private readonly pins: Pins;
  private readonly ladder: Ladder;
  private readonly counts: Counters<typeof STATISTICS>;

  constructor(ports: Ports, hart: number, { settings, rules, watchdog, pins }: Shared) {
    const queue =
      settings.input === 'lvq' ? new Inputs(ports, hart, settings.loadQueue, LOAD_QUEUE) : undefined;
    super(ports, hart, 2, rules, watchdog, queue);
    this.settings = settings;
    this.pins = pins;
    this.counts = ports.statistics.declare(STATISTICS);
    this.ladder = ports.state.data<Ladder>(`reunion ladder ${hart}`, {
      rung: 0,
      clearedAt: 0,
      stepsUntil: Infinity,
      hasGivenUpLine: false,
      pinnedUntil: Infinity,
    });
  }

  override get progress(): number {
    return super.progress + this.pins.askedAt(this.leader.id);
  }

  givesInput(op: Op): boolean {
    return !this.rules.hasRaces || this.isSynchronizing(op);
  }

  isSynchronizing(op: Op): boolean {
    return this.state.isStepping && this.rules.hasRaces && reads(op) && this.settings.synchronize === 'on';
  }

  serialOf({ place, window, pipeline }: CheckedCore): number {
    if (this.settings.input !== 'lvq') return place.count;
    return reads(pipeline.op) ? window.state.loads : NONE;
  }

  /** Each core reads for an atomic from its own cache. The vocal keeps that line until they have compared what they found. */
  prepare(member: CheckedCore): number | undefined {
    const { pipeline } = member;
    const { op, memory, address, hart } = pipeline;
    if (!this.rules.isTimed) return 0;
    if (!pipeline.serialize()) return undefined;
    if (op < Op.Lr || this.givesInput(op)) return 0;
    if (op === Op.Sc && hart.extras.reservation !== address) return FAILS;
    if (!(member === this.leader ? this.pin(address) : memory.own(address))) return undefined;
    return op === Op.Sc ? 0 : mix(memory.staging.getInt32(0, true));
  }

  perform(): boolean {
    const { ports, ladder } = this;
    const { pipeline, id } = this.leader;
    const { op, address, memory } = pipeline;
    if (!this.isSynchronizing(op) || op === Op.Sc || !memory.isMapped(address, 1)) return true;
    if (!pipeline.serialize() || !memory.order()) return false;
    if (!ladder.hasGivenUpLine) ports.lines.evict(id, ports.lines.blockOf(address), pipeline.now());
    ladder.hasGivenUpLine = true;
    return this.pin(address);
  }

  accessed(address: number, completedAt: number): void {
    const { ladder, leader, settings, state } = this;
    const { pipeline, place } = leader;
    const { op } = pipeline;
    if (this.givesInput(op)) {
      const time = settings.input === 'lvq' ? completedAt + settings.compareLatency : pipeline.servedAt;
      if (this.serialOf(leader) !== NONE) this.inputs.give(this.serialOf(leader), pipeline, time);
    }
    if (this.isSynchronizing(op)) this.synchronize(address);
    if (state.isStepping && reads(op)) ladder.stepsUntil = place.count + 1;
    this.endSpin();
    if (
      op === Op.Lr &&
      (pipeline.memory.hasMissed || this.pins.has(leader.id, this.ports.lines.blockOf(address)))
    ) {
      this.pins.pin(leader.id, this.ports.lines.blockOf(address), true);
      this.pins.release(leader.id, 'hard');
      ladder.pinnedUntil = place.count + RESERVED_RUN;
    } else if (op > Op.Lr || (state.isStepping && isLoad(op))) this.unpin();
  }

  override advanced(): void {
    if (this.leader.place.count >= this.ladder.pinnedUntil) this.unpin();
    if (!this.rules.hasRaces || this.state.isStepping) super.advanced();
  }

  protected override parted(): void {
    super.parted();
    this.unpin();
    this.retired();
  }

  protected override retired(): void {
    const { ladder, state } = this;
    if (!state.isStepping) return;
    if (state.safe >= ladder.clearedAt) ladder.rung = 0;
    if (state.safe < ladder.stepsUntil) return;
    state.isStepping = false;
    ladder.rung = 0;
  }

  protected recover({ why }: Mismatch): void {
    const { ports, ladder, state, counts, hart, members } = this;
    const { window } = this.leader;
    counts.mismatches[hart]++;
    if (this.settings.synchronize === 'on' && ++ladder.rung > 2)
      return ports.alarm(`cores ${this.cores.join(' and ')}: ${why}, even with the same registers`, hart);
    const copies = ladder.rung === 2 || this.isPerformed;
    const backTo = Math.min(ports.now(), window.state.retiredAt);
    const until = ports.now() + ports.config.core.mispredictPenalty + (copies ? COPY_CYCLES : 0);
    const isClosed = window.state.closed > state.checked;
    ladder.clearedAt = Math.max(state.safe + 1, isClosed ? window.countOf(state.checked & window.mask) : 0);
    this.rollBack(until);
    this.unpin();
    if (copies) this.repair(members[0], members[1]);
    if (copies) counts.copies[hart]++;
    state.isStepping = true;
    ladder.stepsUntil = Infinity;
    ladder.hasGivenUpLine = false;
    ports.retried({
      cores: this.cores,
      backTo,
      until,
      text: `${why}; ${copies ? 'the mute took the registers, and ' : ''}both step to the next load`,
    });
  }

  private synchronize(address: number): void {
    const { lines } = this.ports;
    const [{ pipeline: vocal }, { pipeline: mute }] = this.members;
    for (const block of new Set([address, address + vocal.size - 1].map((byte) => lines.blockOf(byte))))
      lines.copy(vocal.id, mute.id, block, vocal.servedAt);
    mute.hart.extras.reservation = vocal.hart.extras.reservation;
    this.counts.synchronizations[this.hart]++;
  }

  private pin(address: number): boolean {
    const { pins, leader } = this;
    const { memory } = leader.pipeline;
    const block = this.ports.lines.blockOf(address);
    this.endSpin();
    if (!pins.take(leader.pipeline, block) || !memory.own(address)) return false;
    pins.pin(leader.id, block);
    return true;
  }

  /** A second `lr.w` shows that no `sc.w` followed the first, so others may have the line. */
  private endSpin(): void {
    if (this.leader.pipeline.op === Op.Lr && this.ladder.pinnedUntil < Infinity) this.unpin();
  }

  private unpin(): void {
    this.ladder.pinnedUntil = Infinity;
    this.pins.release(this.leader.id);
  }
}
