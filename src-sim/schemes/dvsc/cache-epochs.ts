import type { Ports } from '../../machine/ports.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { isWritable, LineState } from '../../memory/protocol.ts';
import { hex } from '../../text.ts';
import type { LogicalTime } from '../checking/logical-time.ts';
import { crc16, Inform, Kind, NODE_SHIFT, Part } from './epochs.ts';
import { type Settings, STATISTICS } from './settings.ts';

const enum Flag {
  Ready = 1,
  Exclusive = 2,
}

/** The blocks whose epochs were announced in the tick in which they began. */
interface Young {
  time: number;
  blocks: number[];
}

/** `bytes` is beyond the header, which holds the address. */
export type Send = (core: number, report: Int32Array, bytes: number, time: number) => void;

/** The cache epoch tables (CETs). They follow their controllers' own actions, and never the caches' state bits. */
export class CacheEpochs {
  /** Places in each cache's notes. */
  private readonly notes: Record<'flags' | 'start' | 'hash' | 'isOpen', number>;
  /** Each cache's scrub FIFO: the block and start of its newest epochs, one after the other. */
  private readonly state: { fifos: number[][]; young: Young[] };
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly timeBytes: number;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly time: LogicalTime,
    private readonly send: Send,
  ) {
    const { caches, harts } = ports;
    this.notes = {
      flags: caches.annotate(
        'epoch',
        2,
        "Whether each line's epoch has its data, and whether it is Exclusive.",
      ),
      start: caches.annotate('start', settings.timestampBits, "When each line's epoch began."),
      hash: caches.annotate('hash', 16, "The hash of each line's data when its epoch began."),
      isOpen: caches.annotate('announced', 1, "Set once a line's epoch has been announced as open."),
    };
    this.state = ports.state.data('dvsc scrub fifos', {
      fifos: harts.all.map((): number[] => []),
      young: harts.all.map((): Young => ({ time: 0, blocks: [] })),
    });
    this.words = new Int32Array(ports.homes.memory.blockSize / 4);
    this.bytes = new Uint8Array(this.words.buffer);
    this.timeBytes = Math.ceil(settings.timestampBits / 8);
    this.counts = ports.statistics.declare(STATISTICS);
    caches.guard(Guard.FirstStore, true);
    ports.hookMemory({
      access: (core, cache, slot, isWrite) => this.checkAccess(core, cache, slot, isWrite),
      filled: (core, cache, slot, previous) => {
        if (previous !== LineState.Invalid) this.end(core, cache, slot, cache.readyAt[slot]);
        else if (this.flagsOf(cache, slot) & Flag.Ready)
          ports.alarm(`core ${core} lost a line without ending its epoch`);
        this.begin(core, cache, slot, isWritable(cache.stateAt(slot)), cache.readyAt[slot]);
      },
      leaving: (core, cache, slot, next, cause) => {
        const at = cause?.time ?? ports.now();
        if (next === LineState.Exclusive) return;
        this.end(core, cache, slot, at);
        if (next !== LineState.Invalid) this.begin(core, cache, slot, false, at);
      },
    });
  }

  get isIdle(): boolean {
    return this.state.fifos.every((fifo) => fifo.length === 0);
  }

  /** Announces every epoch of a core that the homes have yet to hear of. */
  scrub(core: number, time: number): void {
    while (this.state.fifos[core].length > 0) this.pop(core, time, this.counts.opened);
  }

  /** Starts an epoch for each valid line, and gives it to `open` as if it had been announced. */
  restart(open: (report: Int32Array) => void): void {
    const { harts, caches } = this.ports;
    for (const core of harts.all) {
      this.state.fifos[core] = [];
      this.state.young[core].blocks = [];
      for (const cache of caches.of(core)) cache.notes[this.notes.flags].clear();
      for (const { cache, slot } of caches.linesOf(core)) {
        this.record(core, cache, slot, isWritable(cache.stateAt(slot)));
        cache.notes[this.notes.isOpen].set(slot, 1);
        open(this.reportOf(Inform.Open, core, cache, slot));
      }
    }
  }

  private flagsOf(cache: Cache, slot: number): number {
    return cache.notes[this.notes.flags].get(slot);
  }

  private hashOf(cache: Cache, slot: number): number {
    cache.data.readWords(slot, 0, this.words);
    return crc16(this.bytes);
  }

  private checkAccess(core: number, cache: Cache, slot: number, isWrite: boolean): number {
    const needed = isWrite ? Flag.Ready | Flag.Exclusive : Flag.Ready;
    if ((this.flagsOf(cache, slot) & needed) !== needed)
      this.ports.alarm(
        `core ${core} ${isWrite ? 'wrote' : 'read'} block ${hex(cache.addressAt(slot))} outside an epoch that allows it`,
      );
    return 0;
  }

  private record(core: number, cache: Cache, slot: number, isExclusive: boolean): void {
    const { notes } = this;
    cache.notes[notes.flags].set(slot, Flag.Ready | (isExclusive ? Flag.Exclusive : 0));
    cache.notes[notes.start].set(slot, this.time.of(core));
    cache.notes[notes.hash].set(slot, this.hashOf(cache, slot));
    cache.notes[notes.isOpen].set(slot, 0);
  }

  private begin(core: number, cache: Cache, slot: number, isExclusive: boolean, time: number): void {
    const fifo = this.state.fifos[core];
    if (fifo.length >= 2 * this.settings.scrubFifo) this.pop(core, time, this.counts.overflows);
    this.record(core, cache, slot, isExclusive);
    fifo.push(cache.addressAt(slot), this.time.of(core));
  }

  private end(core: number, cache: Cache, slot: number, time: number): void {
    const flags = this.flagsOf(cache, slot);
    if ((flags & Flag.Ready) === 0)
      return this.ports.alarm(
        `core ${core} gave up block ${hex(cache.addressAt(slot))}, for which it had no epoch`,
      );
    const isOpen = cache.notes[this.notes.isOpen].get(slot) === 1;
    const report = this.reportOf(isOpen ? Inform.Closed : Inform.Epoch, core, cache, slot);
    const isExclusive = (flags & Flag.Exclusive) !== 0;
    // The start of an open epoch may be older than its timestamp can tell.
    if (isOpen)
      report[Part.Start] = report[Part.End] - (this.youngOf(core).includes(report[Part.Block]) ? 0 : 1);
    if (isExclusive) report[Part.Hashes] |= this.hashOf(cache, slot) << 16;
    cache.notes[this.notes.flags].set(slot, 0);
    (isOpen ? this.counts.closed : this.counts.informs)[core]++;
    this.send(core, report, (isOpen ? this.timeBytes : 2 * this.timeBytes + 2) + (isExclusive ? 2 : 0), time);
  }

  private pop(core: number, time: number, counts: Float64Array): void {
    const [block, start] = this.state.fifos[core].splice(0, 2);
    const cache = this.ports.caches.holderOf(core, block);
    const slot = cache?.find(block) ?? -1;
    if (
      !cache ||
      (this.flagsOf(cache, slot) & Flag.Ready) === 0 ||
      cache.notes[this.notes.isOpen].get(slot) === 1
    )
      return;
    if (cache.notes[this.notes.start].get(slot) !== start % 2 ** this.settings.timestampBits) return;
    cache.notes[this.notes.isOpen].set(slot, 1);
    counts[core]++;
    if (start === this.time.of(core)) this.youngOf(core).push(block);
    this.send(core, this.reportOf(Inform.Open, core, cache, slot), this.timeBytes + 2, time);
  }

  private youngOf(core: number): number[] {
    const { young } = this.state;
    const time = this.time.of(core);
    if (young[core].time !== time) young[core] = { time, blocks: [] };
    return young[core].blocks;
  }

  private reportOf(inform: Inform, core: number, cache: Cache, slot: number): Int32Array {
    const now = this.time.of(core);
    const report = new Int32Array(Part.Words);
    report[Part.Block] = cache.addressAt(slot);
    report[Part.Kind] =
      inform | (this.flagsOf(cache, slot) & Flag.Exclusive ? Kind.Exclusive : 0) | (core << NODE_SHIFT);
    report[Part.Start] =
      now - ((now - cache.notes[this.notes.start].get(slot)) & (2 ** this.settings.timestampBits - 1));
    report[Part.End] = now;
    report[Part.Hashes] = cache.notes[this.notes.hash].get(slot);
    return report;
  }
}
