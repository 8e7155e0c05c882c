import type { Post } from '../machine/events.ts';
import type { Machine } from '../machine/machine.ts';
import { RandomStream } from '../state/random.ts';
import { assumeDetector, type DetectorSettings } from './assumed-detector.ts';
import { killComponent } from './component-faults.ts';
import { CoreFaults } from './core-faults.ts';
import type { Fault, FaultRecord } from './fault.ts';
import { MessageFaults } from './message-faults.ts';
import { completeFault } from './sampling.ts';
import type { Site } from './sites.ts';
import { StorageFaults } from './storage-faults.ts';
import { type Strike, Strikes } from './strikes.ts';
import { WireFaults } from './wire-faults.ts';

/** Faults arriving at a rate pile up if each lasts, or waits for something that does not happen. */
const MOST_ARMED = 256;

export interface InjectorOptions {
  seed: number;
  /** What the cycles of faults count from, unless they say. */
  from: NonNullable<Fault['from']>;
  detector: DetectorSettings;
}

/**
 * Breaks things behind the machine's back. A fault strikes when the ordering clock reaches its cycle or, if it is in
 * a core that runs ahead, before that core's first instruction from that cycle on. Neither ends a core's turn, so a
 * fault that changes nothing changes no cycle count.
 */
export class Injector {
  readonly strikes: Strikes;
  readonly storage: StorageFaults;
  private readonly messages: MessageFaults;
  private readonly random: RandomStream;
  /** Strikes whose cycle has not come, earliest first, each with the number of its event. */
  private readonly state: { waiting: (Strike & { id: number })[]; nextId: number };
  private readonly post: Post<number>;

  constructor(
    private readonly machine: Machine,
    private readonly sites: readonly Site[],
    private readonly options: InjectorOptions,
  ) {
    const strikes = (this.strikes = new Strikes(machine));
    if (options.detector.kind === 'assumed') assumeDetector(machine, strikes, options.detector.latency);
    this.storage = new StorageFaults(machine, strikes);
    this.messages = new MessageFaults(machine, strikes);
    this.random = new RandomStream(machine.state, options.seed, 'fault arrivals');
    this.state = machine.state.data('waiting faults', { waiting: [], nextId: 0 });
    this.post = machine.scheduler.events.define('fault', (id: number) => this.strike(id), { isLast: true });
    machine.region.onBeginning = (cycle) =>
      this.records.forEach(
        ({ fault }, record) => this.isInRegion(fault) && this.plan(record, cycle + fault.cycle),
      );
    for (const core of machine.cores) {
      core.probes.tap = new CoreFaults(core, strikes, this.storage);
      for (const wires of core.probes.wires) new WireFaults(machine, core, wires, strikes);
      core.onBreak = () => this.strike(this.nextIn(core.id)?.id);
    }
  }

  get records(): readonly FaultRecord[] {
    return this.strikes.records;
  }

  /** Whether it will never act again. */
  get isSpent(): boolean {
    return (
      this.state.waiting.length === 0 && this.strikes.areOver(this.machine.cycle) && !this.messages.isArmed
    );
  }

  /** The fault must suit the machine, and its cycle must not have passed. */
  schedule(fault: Fault): void {
    const record =
      this.strikes.records.push({
        fault,
        struck: null,
        note: 'the program marked no region of interest',
        strikes: 0,
      }) - 1;
    const origin = this.isInRegion(fault) ? this.machine.region.start : 0;
    if (fault.stream !== undefined) this.random.jump(fault.stream);
    if (origin !== undefined) this.plan(record, origin + fault.cycle);
  }

  private isInRegion(fault: Fault): boolean {
    return (fault.from ?? this.options.from) === 'region';
  }

  private siteOf({ site }: Fault): Site {
    return this.sites.filter(({ id }) => id === site)[0];
  }

  /** Sets up a record's one strike at `cycle`, or the next of its stream after that. */
  private plan(record: number, cycle: number): void {
    const { machine, random, state } = this;
    let fault = { ...this.records[record].fault, cycle };
    const site = this.siteOf(fault);
    if (fault.meanInterval !== undefined) {
      fault.cycle += random.wait(fault.meanInterval);
      fault = completeFault(machine, site, fault, (bound) => random.below(bound));
    }
    const core = site.isPerCore ? (fault.core ?? 0) : undefined;
    const strike = {
      id: state.nextId++,
      record,
      fault,
      core,
      skip: site.kind === 'event' ? (fault.index ?? 0) : 0,
    };
    state.waiting.splice(
      state.waiting.findLastIndex((other) => other.fault.cycle <= fault.cycle) + 1,
      0,
      strike,
    );
    this.strikes.excuse(strike, 'the run ended before its cycle');
    this.post(fault.cycle, strike.id);
    this.setBreak(core);
  }

  /** What concerns other nodes too waits for the ordering clock. */
  private nextIn(core: number): (Strike & { id: number }) | undefined {
    return this.state.waiting.find(
      (strike) => strike.core === core && !/^(node|processor|memory|controller)\./.test(strike.fault.site),
    );
  }

  private setBreak(core: number | undefined): void {
    if (core !== undefined)
      this.machine.cores[core].progress.breakAt = this.nextIn(core)?.fault.cycle ?? Infinity;
  }

  private strike(id: number | undefined): void {
    const { machine, strikes } = this;
    const { waiting } = this.state;
    const place = waiting.findIndex((strike) => strike.id === id);
    if (place < 0) return;
    const [strike] = waiting.splice(place, 1);
    const { fault } = strike;
    const { kind } = this.siteOf(fault);
    this.setBreak(strike.core);
    if (this.isInRegion(fault) && fault.cycle >= (machine.region.end ?? Infinity)) {
      return strikes.excuse(strike, 'the region of interest ended before its cycle');
    }
    if (fault.meanInterval !== undefined) this.plan(strike.record, fault.cycle);
    if (fault.meanInterval !== undefined && strikes.armed.length >= MOST_ARMED) return;
    if (kind === 'storage') this.storage.strike(strike);
    else if (kind === 'event') {
      strikes.excuse(strike, 'nothing that it could strike occurred from that cycle on');
      strikes.arm(strike);
    } else {
      const note = killComponent(machine, fault);
      strikes.report(strike, fault.cycle, () => note);
      machine.state.announceOutsideChange();
    }
  }
}
