import type { Core } from '../core/core.ts';
import { FIRST_FLOAT_REGISTER } from '../isa/decoder.ts';
import { type Op, unitOf } from '../isa/operations.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from '../isa/registers.ts';
import type { Post } from '../machine/events.ts';
import type { Machine } from '../machine/machine.ts';
import { listed } from '../text.ts';
import { bitsOf, type Fault, type FaultRecord } from './fault.ts';
import { RESULT_SITE, storageOf } from './sites.ts';
import { firstBitOf, resolveAddress } from './targets.ts';

interface InjectorState {
  records: FaultRecord[];
  /** Faults whose cycle has not come, earliest first. All lists hold places in `records`. */
  waiting: number[];
  /** For each core, result faults that wait for a result. */
  armed: number[][];
}

const REGISTER_NAMES = [...INTEGER_NAMES, ...FLOAT_NAMES];

/**
 * Flips bits behind the machine's back. A fault strikes when the ordering clock reaches its cycle or, if it is in a
 * core that runs ahead, before that core's first instruction from that cycle on. Neither ends a core's turn, so a
 * fault that changes nothing changes no cycle count.
 */
export class Injector {
  private readonly state: InjectorState;
  private readonly post: Post<number>;

  constructor(private readonly machine: Machine) {
    const armed = machine.cores.map((): number[] => []);
    const state = (this.state = machine.state.data<InjectorState>('faults', {
      records: [],
      waiting: [],
      armed,
    }));
    this.post = machine.scheduler.events.define('fault', (id: number) => this.strike(id), { isLast: true });
    for (const core of machine.cores) {
      core.onBreak = () => {
        for (const id of this.waitingOn(core))
          if (this.faultOf(id).cycle <= core.progress.clock) this.strike(id);
      };
      core.probes.results = {
        isArmed: () => state.armed[core.id].length > 0,
        tap: (op, register) => this.corruptResult(core, op, register),
      };
    }
  }

  get records(): readonly FaultRecord[] {
    return this.state.records;
  }

  /** The fault must suit the machine, and its cycle must not have passed. */
  schedule(fault: Fault): void {
    const { records, waiting } = this.state;
    const id = records.push({ fault, struck: null, note: 'the run ended before its cycle' }) - 1;
    waiting.splice(waiting.findLastIndex((other) => this.faultOf(other).cycle <= fault.cycle) + 1, 0, id);
    this.post(fault.cycle, id);
    this.setBreak(fault);
  }

  private faultOf(id: number): Fault {
    return this.state.records[id].fault;
  }

  private coreOf({ site, core = 0 }: Fault): Core | undefined {
    const isShared = this.machine.state.arrays.get(site)?.[0].core === undefined && site !== RESULT_SITE.id;
    return isShared ? undefined : this.machine.cores[core];
  }

  private waitingOn(core: Core): number[] {
    return this.state.waiting.filter((id) => this.coreOf(this.faultOf(id)) === core);
  }

  private setBreak(fault: Fault): void {
    const core = this.coreOf(fault);
    const next = core && this.state.waiting.find((id) => this.coreOf(this.faultOf(id)) === core);
    if (core) core.progress.breakAt = next === undefined ? Infinity : this.faultOf(next).cycle;
  }

  private strike(id: number): void {
    const { state } = this;
    if (!state.waiting.includes(id)) return;
    const record = state.records[id];
    state.waiting.splice(state.waiting.indexOf(id), 1);
    this.setBreak(record.fault);
    if (record.fault.site !== RESULT_SITE.id) return this.flipStorage(record);
    record.note = 'the core computed no such result from that cycle on';
    state.armed[record.fault.core ?? 0].push(id);
  }

  private flipStorage(record: FaultRecord): void {
    const { machine } = this;
    const { fault } = record;
    const storage = storageOf(machine, fault.site, fault.core);
    const entry =
      fault.address === undefined
        ? (fault.index ?? 0)
        : storage.entryOf(resolveAddress(machine, fault.address));
    if (entry < 0) {
      record.note = `the cache did not hold ${fault.address} at that cycle`;
      return;
    }
    const bits = bitsOf(fault).map((bit) => bit + firstBitOf(machine, fault));
    this.report(record, fault.cycle, bits, storage.describe(entry));
    for (const bit of bits) storage.array.flip(entry, bit);
    machine.state.announceOutsideChange();
  }

  private corruptResult(core: Core, op: Op, register: number): void {
    const unit = unitOf(op);
    const file = core.hart.fileOf(register);
    this.state.armed[core.id] = this.state.armed[core.id].filter((id) => {
      const record = this.state.records[id];
      const bits = bitsOf(record.fault);
      if (!unit || unit !== (record.fault.unit ?? unit) || Math.max(...bits) >= file.width) return true;
      for (const bit of bits) file.flip(register % FIRST_FLOAT_REGISTER, bit);
      this.report(record, core.now(), bits, `the ${unit} result for ${REGISTER_NAMES[register]}`);
      return false;
    });
  }

  private report(record: FaultRecord, cycle: number, bits: number[], place: string): void {
    const { fault } = record;
    record.struck = cycle;
    record.note = `flipped bit${bits.length > 1 ? 's' : ''} ${listed(bits.map(String), 'and')} of ${place}`;
    this.machine.timeline.add({
      cycle,
      kind: 'fault',
      source: fault.site,
      core: this.coreOf(fault)?.id,
      text: record.note,
    });
  }
}
