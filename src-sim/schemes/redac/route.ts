import { combine } from '../../core/atomics.ts';
import type { DataAccess } from '../../core/data-access.ts';
import type { DataRoute } from '../../core/supervisor.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';
import type { IntervalCore } from './interval-core.ts';

/** Stores go into a core's FIFO, and loads see that above the cache. */
export class Route implements DataRoute {
  private readonly memory: DataAccess;
  private readonly forwarded = new Uint8Array(LARGEST_ACCESS);
  private readonly isSequential: boolean;

  constructor(
    ports: Ports,
    private readonly core: IntervalCore,
  ) {
    this.memory = core.pipeline.memory;
    this.isSequential = ports.config.consistency === 'sc';
  }

  load(address: number, size: number): boolean {
    const { core, memory } = this;
    const { state, team } = core;
    if (core.place.isMeeting) return memory.load(address, size);
    const replay = team.replayFor(core);
    if (replay) return replay.load(address, size);
    const marked = !core.isLeader || state.isStepping ? -1 : this.isSequential ? state.closed : state.fenced;
    const found = core.fifo.forward(address, size, this.forwarded);
    if (found === (1 << size) - 1 && marked < state.oldest) memory.serve(0);
    else if (!memory.read(address, size)) return false;
    if (marked >= state.oldest) team.mark(address, size, marked);
    if (found !== 0) this.overlay(found, size);
    if (found !== 0) memory.forward();
    return true;
  }

  store(address: number, size: number): boolean {
    const { core, memory } = this;
    if (core.place.isMeeting || this.isUnheld) return memory.store(address, size);
    if (!memory.check(address, size, true) || (core.isLeader && !memory.prefetch(address))) return false;
    core.fifo.push(address, size, memory.staged);
    return memory.serve(0);
  }

  atomic(op: Op, address: number, operand: number): boolean {
    const { core, memory } = this;
    const { team, state, pipeline } = core;
    const { extras } = pipeline.hart;
    const replay = team.replayFor(core);
    if (replay) return replay.atomic(op, address, operand);
    if (this.isUnheld) return memory.atomic(op, address, operand);
    const fails = op === Op.Sc && extras.reservation !== address;
    if (!fails && !memory.own(address)) return false;
    if (op === Op.Lr || op === Op.Sc) extras.reservation = op === Op.Lr ? address : null;
    if (fails) return memory.answer(1) && memory.serve(0);
    if (core.isLeader && !state.isStepping) team.mark(address, 4, state.closed);
    this.overlay(core.fifo.forward(address, 4, this.forwarded), 4);
    const old = op === Op.Sc ? 0 : memory.staging.getInt32(0, true);
    memory.staging.setInt32(0, combine(op, old, operand), true);
    if (op !== Op.Lr) core.fifo.push(address, 4, memory.staged);
    return memory.answer(old);
  }

  private get isUnheld(): boolean {
    return this.core.team.rules.settings.holdStores === 'off' && this.core.isLeader;
  }

  private overlay(found: number, size: number): void {
    for (let byte = 0; byte < size; byte++)
      if (found & (1 << byte)) this.memory.staged[byte] = this.forwarded[byte];
  }
}
