import { combine } from '../../core/atomics.ts';
import type { DataRoute } from '../../core/supervisor.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Lead } from './lead.ts';
import type { Pair } from './pair.ts';
import { PartialStoreQueue } from './store-queue.ts';

/** In place of a slot. */
const enum Line {
  /** There is no memory there, or the request was refused. */
  None = -1,
  GiveUp = -2,
}

/** A lead's way to memory. It reads through the main core's L1, and what it writes stays in the L0. */
export class Sandbox implements DataRoute {
  /** Set before each load: whether its value is an address. */
  mustWait = false;
  /** The last load did not wait for its line. */
  hasSubstituted = false;
  private readonly line: Uint8Array;
  private readonly stores: PartialStoreQueue | undefined;
  /** A line that is further away than this is on its way from memory. */
  private readonly longWait: number;
  private lineAt = 0;

  constructor(
    private readonly ports: Ports,
    private readonly pair: Pair,
    private readonly lead: Lead,
  ) {
    const { l0Line, forwardBits, fillLatency } = pair.settings;
    const { memory, llc } = ports.config;
    this.line = new Uint8Array(l0Line);
    this.stores = forwardBits < 32 ? new PartialStoreQueue(ports, lead.id, forwardBits) : undefined;
    this.longWait = fillLatency + (llc.size > 0 ? llc.latency : 0) + memory.latency / 2;
  }

  load(address: number, size: number): boolean {
    const { pair, lead } = this;
    const { memory } = lead.pipeline;
    const { missPolicy, near } = pair.settings;
    if (!this.transfer(address, size, false)) return false;
    this.stores?.confuse(address, lead.window.now, memory.staged);
    const mayGoOn = missPolicy !== 'wait' && !this.mustWait && pair.outcomes.length < near;
    this.hasSubstituted =
      mayGoOn &&
      this.lineAt - lead.window.now > this.longWait &&
      this.lineAt - lead.window.issueTime(false) > this.longWait;
    if (!this.hasSubstituted) return memory.serve(this.lineAt);
    memory.staged.fill(0);
    pair.counts.substituted[pair.hart]++;
    return memory.serve(lead.window.issueTime(false) + pair.settings.fillLatency);
  }

  /** It does not wait for its line. */
  store(address: number, size: number): boolean {
    const { ports, pair, lead } = this;
    const { memory } = lead.pipeline;
    const leaks =
      pair.settings.containment === 'off' && memory.isMapped(address, size) && address % size === 0;
    if ((leaks && !memory.order()) || !this.transfer(address, size, true)) return false;
    if (leaks) ports.lines.write(pair.hart, address, memory.staged, size, ports.now());
    this.stores?.add(address, memory.staged, size, lead.window.completedAt + 1);
    return memory.serve(0);
  }

  /** It touches only the L0, so no other core can spoil a reservation. */
  atomic(op: Op, address: number, operand: number): boolean {
    const { memory } = this.lead.pipeline;
    if (!this.transfer(address, 4, false)) return false;
    const { lineAt } = this;
    const old = memory.staging.getInt32(0, true);
    memory.staging.setInt32(0, combine(op, old, operand), true);
    if (op !== Op.Lr && !this.transfer(address, 4, true)) return false;
    memory.serve(lineAt);
    return memory.answer(op === Op.Sc ? 0 : old);
  }

  /** Between the L0 and the staged bytes. Where there is no line, a load gets zero and a store is dropped. */
  private transfer(address: number, size: number, isWrite: boolean): boolean {
    const { pair, lead, line } = this;
    const { l0 } = pair;
    const { staged } = lead.pipeline.memory;
    const { isChild } = lead;
    this.lineAt = 0;
    for (let done = 0, length; done < size; done += length) {
      const at = (address + done) | 0;
      length = Math.min(size - done, line.length - (at & (line.length - 1)));
      let slot = l0.find(at, isChild);
      // The second line of an access cannot be waited for: fetching it might replace the first, again and again.
      if (slot < 0 && (slot = this.fill(at, isWrite, done === 0)) === Line.GiveUp) return false;
      if (slot !== Line.None) this.lineAt = Math.max(this.lineAt, l0.cache.readyAt[slot]);
      if (!isWrite && slot === Line.None) staged.fill(0, done, done + length);
      else if (!isWrite) l0.read(slot, at, length, isChild, staged, done);
      else if (slot !== Line.None && l0.write(slot, at, length, isChild, staged, done))
        pair.threads.violated();
    }
    return true;
  }

  private fill(address: number, isWrite: boolean, mayGiveUp: boolean): number {
    const { pair, lead, line } = this;
    const { pipeline } = lead;
    if (!pipeline.memory.isMapped(address, 1))
      return mayGiveUp && lead.parksAtDevice() ? Line.GiveUp : Line.None;
    const time = lead.window.issueTime(isWrite);
    if (!pair.supply.fetch(pipeline, address, time, 'fills')) return mayGiveUp ? Line.GiveUp : Line.None;
    const arrival = pair.supply.l1.copy(address & -line.length, line.length, line);
    return arrival < 0
      ? Line.None
      : pair.l0.fill(address, line, Math.max(time, arrival) + pair.settings.fillLatency);
  }
}
