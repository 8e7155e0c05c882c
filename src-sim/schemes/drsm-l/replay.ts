import type { Ports } from '../../machine/ports.ts';
import { NO_OWNER } from '../../memory/directory.ts';
import { isDirty, LineState } from '../../memory/protocol.ts';
import { sendSurely } from '../recovery/repair.ts';
import { type AuditTrail, Header, Loss } from './audit-trail.ts';

interface State {
  /** The position of the next entry of the line buffer. */
  nextLine: number;
  /** For each frame, the positions of its entries in the counter buffer, the next one last. */
  queues: Record<number, number[] | undefined>;
  /** Frames whose next entry has come due. */
  due: number[];
  /** The R and E entries not yet applied. After the last, nothing that the core did was ever seen. */
  left: number;
}

/** Feeds a core its audit trail, so that it sees again, alone, exactly what it saw before (section V). */
export class Replay {
  private readonly state: State;

  constructor(
    private readonly ports: Ports,
    private readonly trail: AuditTrail,
  ) {
    this.state = ports.state.data<State>(`drsm-l replay ${trail.core}`, {
      nextLine: 0,
      queues: {},
      due: [],
      left: 0,
    });
  }

  get isOver(): boolean {
    return this.state.left === 0;
  }

  /** The cache has been loaded from the checkpoint. */
  begin(): void {
    const { lineBuffer, counterBuffer, count, cache } = this.trail;
    const state = Object.assign(this.state, {
      nextLine: lineBuffer.ends.tail,
      queues: {},
      due: [],
      left: 0,
    } as State);
    for (let position = counterBuffer.ends.head - 1; position >= counterBuffer.ends.tail; position--) {
      counterBuffer.read(position, count);
      (state.queues[(count.header[Header.Frame] >>> 0) % cache.slots] ??= []).push(position);
      if (count.header[Header.Loss] !== Loss.Overflow) state.left++;
    }
    state.due = Object.keys(state.queues).map(Number);
  }

  /** Counts an access. Returns whether an entry has come due, to be applied once the instruction is done. */
  access(frame: number): boolean {
    const { counters } = this.trail;
    this.applyTo(frame);
    counters.set(frame, counters.get(frame) + 1);
    return this.isDue(frame) && this.state.due.push(frame) > 0;
  }

  /** Returns how many entries it applied. */
  applyDue(): number {
    return this.state.due.splice(0).reduce((applied, frame) => applied + this.applyTo(frame), 0);
  }

  /** Installs the next logged line, and returns its frame; or -1 if the core has strayed from the trail. */
  fill(block: number, isWrite: boolean, time: number): number {
    const { state } = this;
    const { lineBuffer, line, cache, isData, counters } = this.trail;
    this.applyDue();
    if (state.nextLine === lineBuffer.ends.head) return -1;
    lineBuffer.read(state.nextLine++, line);
    const frame = (line.header[Header.Frame] >>> 0) % cache.slots;
    if (line.header[Header.Block] !== block || cache.stateAt(frame) !== LineState.Invalid) return -1;
    cache.data.writeWords(frame, 0, line.data);
    cache.install(frame, block, isWrite ? LineState.Modified : LineState.Shared, time);
    isData.set(frame, 1);
    counters.set(frame, 0);
    return cache.find(block) === frame ? frame : -1;
  }

  /**
   * Gives memory every block that the node holds, and empties the caches. A line that was logged after the replay's end
   * may be the only copy. Returns when the last has arrived.
   */
  release(time: number): number {
    const { ports } = this;
    const { core, lineBuffer, line } = this.trail;
    const { homes } = ports;
    let doneAt = time;
    const sendHome = (block: number): void => {
      const home = homes.placement.homeOf(block);
      homes.write(block, line.data);
      doneAt = Math.max(
        doneAt,
        homes.memory.access(
          home,
          block >>> 12,
          true,
          sendSurely(ports, core, home, line.data.byteLength, time),
        ),
      );
    };
    for (let position = this.state.nextLine; position < lineBuffer.ends.head; position++) {
      lineBuffer.read(position, line);
      if (homes.ownerOf(line.header[Header.Block]) !== NO_OWNER) sendHome(line.header[Header.Block]);
    }
    for (const { cache, slot } of ports.caches.linesOf(core)) {
      if (!isDirty(cache.stateAt(slot))) continue;
      cache.data.readWords(slot, 0, line.data);
      sendHome(cache.addressAt(slot));
    }
    ports.caches.clear(core);
    return doneAt;
  }

  private isDue(frame: number): boolean {
    const { counterBuffer, count, cache, counters } = this.trail;
    const position = this.state.queues[frame]?.at(-1);
    if (position === undefined || cache.stateAt(frame) === LineState.Invalid) return false;
    counterBuffer.read(position, count);
    return count.header[Header.Count] >>> 0 === counters.get(frame);
  }

  private applyTo(frame: number): number {
    const { core, cache, count, counters } = this.trail;
    let applied = 0;
    for (; this.isDue(frame); applied++) {
      const loss: Loss = count.header[Header.Loss];
      this.state.queues[frame]?.pop();
      counters.set(frame, 0);
      if (loss === Loss.Overflow) continue;
      this.state.left--;
      this.ports.caches.gather(core, cache, frame);
      this.ports.caches.demote(
        core,
        cache,
        frame,
        loss === Loss.Ejected ? LineState.Invalid : LineState.Shared,
      );
    }
    return applied;
  }
}
