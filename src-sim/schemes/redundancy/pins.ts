import type { Pipeline } from '../../core/pipeline.ts';
import type { Ports } from '../../machine/ports.ts';

interface Pin {
  block: number;
  core: number;
  /** It is given up if its core is refused another line, so it can be part of no cycle. */
  isSoft: boolean;
}

interface Waiter {
  block: number;
  core: number;
  askedAt: number;
}

/** Cycles after which a deferred request is made again. */
const RETRY = 8;
/** One that has not been made again by then, such as a prefetch, loses its place. */
const PATIENCE = 4 * RETRY;
/** The most instructions from an `lr.w` to its `sc.w` for which the ISA promises progress. */
export const RESERVED_RUN = 16;

/** Lines that a vocal core keeps for a while. Others' requests for them are deferred, and then served in order. */
export class Pins {
  private readonly state: { pins: Pin[]; waiters: Waiter[] };

  constructor(private readonly ports: Ports) {
    this.state = ports.state.data(`${ports.id} pins`, { pins: [], waiters: [] });
    ports.lines.takeOverReservations();
    ports.hookMemory({
      admit: (core, block, _, time) =>
        ports.lines.isVocal(core)
          ? this.deferral(core, block, time)
          : this.phantomDeferral(core % ports.harts.count, block),
    });
  }

  /** Before an instruction pins a line that its core may already have: those who wait for it go first. Returns false if it gives up. */
  take(pipeline: Pipeline, block: number): boolean {
    const { id, memory } = pipeline;
    const { pins, waiters } = this.state;
    const concerns = (other: Pin | Waiter): boolean => other.block === block && other.core !== id;
    if (this.ports.lines.writableAt(id, block) === Infinity) return true;
    if (!pins.some(concerns) && !waiters.some(concerns)) return true;
    if (!memory.order()) return false;
    const wait = this.deferral(id, block, pipeline.now());
    return wait === 0 || memory.stall(wait);
  }

  /** At the ordering point: 0 if it is a core's turn for a line, and else the cycles after which to ask again. */
  deferral(core: number, block: number, time: number): number {
    const { state } = this;
    if (state.pins.length + state.waiters.length === 0 || this.has(core, block)) return 0;
    state.waiters = state.waiters.filter(({ askedAt }) => askedAt + PATIENCE >= time);
    const own = state.waiters.find((waiter) => waiter.block === block && waiter.core === core);
    const first = state.waiters.find((waiter) => waiter.block === block);
    if (first === own && !state.pins.some((pin) => this.bars(pin, core, block))) {
      if (own) state.waiters.splice(state.waiters.indexOf(own), 1);
      return 0;
    }
    if (own) own.askedAt = time;
    else state.waiters.push({ block, core, askedAt: time });
    this.release(core, 'soft');
    return RETRY;
  }

  pin(core: number, block: number, isSoft = false): void {
    const { pins } = this.state;
    if (!pins.some((pin) => pin.core === core && pin.block === block && pin.isSoft === isSoft))
      pins.push({ block, core, isSoft });
  }

  /** When a core that waits last asked, or else 0. While that changes, the core is not silent. */
  askedAt(core: number): number {
    return this.state.waiters.findLast((waiter) => waiter.core === core)?.askedAt ?? 0;
  }

  has(core: number, block: number): boolean {
    return this.state.pins.some((pin) => pin.core === core && pin.block === block);
  }

  /** All of a core's pins, or those of one kind. */
  release(core: number, kind?: 'soft' | 'hard'): void {
    const { state } = this;
    if (state.pins.length > 0)
      state.pins = state.pins.filter(
        (pin) => pin.core !== core || (kind && pin.isSoft !== (kind === 'soft')),
      );
  }

  /** A mute's request takes no line, but the place that it needs in an inclusive shared cache could recall one. */
  private phantomDeferral(vocal: number, block: number): number {
    if (!this.state.pins.some((pin) => pin.block !== block && this.bars(pin, vocal, block))) return 0;
    this.release(vocal, 'soft');
    return RETRY;
  }

  /** A pinned line must not be recalled either, but by a core that cannot give up its own: the two could wait for each other. */
  private bars(pin: Pin, core: number, block: number): boolean {
    if (pin.block === block) return true;
    if (pin.core === core || !this.ports.lines.threatens(block, pin.block)) return false;
    return pin.isSoft || !this.state.pins.some((own) => own.core === core && !own.isSoft);
  }
}
