import { GIVE_UP } from '../../core/supervisor.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { type Pins, RESERVED_RUN } from '../redundancy/pins.ts';
import type { IntervalCore } from './interval-core.ts';

interface State {
  /** Of the synchronizing request: the reservation that the vocal had, and when the mute has the line. */
  reservation: number | null;
  arrival: number;
  /** The line of an `lr.w` is kept up to this count, or else until the interval of its `sc.w` commits. */
  keptUntil: number;
  keptThrough: number;
}

/** The lines that a vocal keeps from others, so that its pair gets on: that of a synchronizing request, and that of an `lr.w`. */
export class Synchronizer {
  private readonly state: State;

  constructor(
    private readonly ports: Ports,
    private readonly pins: Pins,
    private readonly vocal: IntervalCore,
  ) {
    const state = { reservation: null, arrival: 0, keptUntil: Infinity, keptThrough: Infinity };
    this.state = ports.state.data<State>(`redac synchronizer ${vocal.id}`, state);
  }

  /** Before the vocal's first read after a rollback. It answers as `issue` does. */
  request(mute: IntervalCore | undefined): number {
    const { ports, pins, state } = this;
    const { pipeline, id } = this.vocal;
    if (!pipeline.memory.isMapped(pipeline.address, pipeline.size)) return 0;
    if (!pipeline.serialize()) return GIVE_UP;
    for (const block of this.blocksOf(this.vocal)) {
      if (
        !pins.take(pipeline, block) ||
        !pipeline.memory.own(block === ports.lines.blockOf(pipeline.address) ? pipeline.address : block)
      )
        return GIVE_UP;
      pins.pin(id, block);
    }
    state.reservation = pipeline.hart.extras.reservation;
    if (mute) state.arrival = ports.network.send(id, mute.id, ports.lines.size, pipeline.now());
    return 0;
  }

  /** Before the mute's, once the vocal has made its own. */
  receive(mute: IntervalCore): number {
    const { ports, state } = this;
    const { pipeline } = mute;
    const wait = state.arrival === Infinity ? pipeline.wait() : pipeline.until(state.arrival);
    if (wait !== 0) return wait;
    for (const block of this.blocksOf(mute)) ports.lines.copy(this.vocal.id, mute.id, block, state.arrival);
    pipeline.hart.extras.reservation = state.reservation;
    return 0;
  }

  /** As the vocal's load or atomic commits. */
  read(address: number): void {
    const { state, vocal } = this;
    const { op, memory } = vocal.pipeline;
    if (op === Op.Sc && state.keptUntil < Infinity) {
      state.keptUntil = Infinity;
      state.keptThrough = vocal.state.closed;
    }
    // A second `lr.w` shows that no `sc.w` followed the first, so others may have the line.
    if (op === Op.Lr && state.keptUntil < Infinity) this.release('soft');
    if (op !== Op.Lr || !(memory.hasMissed || vocal.state.isStepping)) return;
    this.pins.pin(vocal.id, this.ports.lines.blockOf(address), true);
    state.keptUntil = vocal.place.count + RESERVED_RUN;
    state.keptThrough = Infinity;
  }

  advanced(): void {
    if (this.vocal.place.count >= this.state.keptUntil) this.release('soft');
  }

  committed(serial: number): void {
    this.release(serial >= this.state.keptThrough ? undefined : 'hard');
  }

  release(kind?: 'soft' | 'hard'): void {
    this.pins.release(this.vocal.id, kind);
    if (kind !== 'hard') this.state.keptUntil = this.state.keptThrough = Infinity;
  }

  private blocksOf({ pipeline: { address, size } }: IntervalCore): Set<number> {
    return new Set([address, address + size - 1].map((byte) => this.ports.lines.blockOf(byte)));
  }
}
