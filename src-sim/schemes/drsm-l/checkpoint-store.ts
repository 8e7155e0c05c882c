import type { Ports } from '../../machine/ports.ts';
import { LineState } from '../../memory/protocol.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { LogEntry } from '../recovery/undo-log.ts';
import type { AuditTrail } from './audit-trail.ts';

/** Two areas of a node's memory, each with room for its whole cache: every line with its address and state. */
export class CheckpointStore {
  private readonly areas: BitArray;
  private readonly entry: LogEntry;
  /** The frames that are valid in each area. */
  private readonly state: { frames: number[][] };

  constructor(
    private readonly ports: Ports,
    private readonly trail: AuditTrail,
  ) {
    const { core, cache } = trail;
    const entries = 2 * cache.slots;
    this.entry = new LogEntry(cache.line, 1);
    this.areas = ports.state.sparse({
      name: 'drsm-l.checkpoint',
      help: 'Two copies of the cache: each line, and its address with its state in the low bits.',
      core,
      housing: 'memory',
      width: 8 * this.entry.words.byteLength,
      entries,
      installed: entries,
      pageEntries: 32,
    });
    this.state = ports.state.data(`drsm-l areas ${core}`, { frames: [[], []] });
  }

  /** Lines that hold only instructions are left out, as a replay fetches those afresh. */
  save(area: number): void {
    const { entry } = this;
    const { core, cache, isData } = this.trail;
    const frames = this.ports.caches.linesOf(core).flatMap(({ slot }) => (isData.get(slot) ? slot : []));
    for (const frame of frames) {
      cache.data.readWords(frame, 0, entry.data);
      entry.header[0] = cache.addressAt(frame) | cache.stateAt(frame);
      this.areas.writeWords(area * cache.slots + frame, 0, entry.words);
    }
    this.state.frames[area] = frames;
  }

  load(area: number): void {
    const { ports, entry } = this;
    const { core, cache, isData, counters } = this.trail;
    ports.caches.clear(core);
    counters.clear();
    for (const frame of this.state.frames[area]) {
      ports.recovery.essentially(() => this.areas.readWords(area * cache.slots + frame, 0, entry.words));
      const state = (entry.header[0] & 3) === LineState.Modified ? LineState.Modified : LineState.Shared;
      ports.caches.install(cache, frame, entry.header[0], state, entry.data);
      isData.set(frame, 1);
    }
  }
}
