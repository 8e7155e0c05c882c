import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { LogEntry, UndoLog } from '../recovery/undo-log.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** What ended a count: the paper's R, E and V. */
export const enum Loss {
  RemoteRead,
  Ejected,
  Overflow,
}

/** The header of an entry of either buffer. A line buffer's has only the first two words. */
export const enum Header {
  Frame,
  Block,
  Count,
  Loss,
}

/** The places in a cache's notes of each line's access counter, and of its flag that says it has been used for data. */
export interface LineNotes {
  counter: number;
  isData: number;
}

/** One node's record, since its checkpoint, of the lines that entered its cache and of how often each was used (section IV). */
export class AuditTrail {
  readonly cache: Cache;
  readonly counters: BitArray;
  readonly isData: BitArray;
  readonly lineBuffer: UndoLog;
  readonly counterBuffer: UndoLog;
  /** What the buffers are read into and written from. */
  readonly line: LogEntry;
  readonly count = new LogEntry(0, 4);
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    settings: Settings,
    readonly core: number,
    notes: LineNotes,
  ) {
    [this.cache] = ports.caches.of(core);
    this.counters = this.cache.notes[notes.counter];
    this.isData = this.cache.notes[notes.isData];
    this.line = new LogEntry(this.cache.line, 2);
    const housing = 'memory';
    this.lineBuffer = new UndoLog(ports, this.line, {
      name: 'line-buffer',
      help: 'Each logged line, its frame and its address.',
      core,
      housing,
      capacity: settings.lineBuffer,
    });
    this.counterBuffer = new UndoLog(ports, this.count, {
      name: 'counter-buffer',
      help: 'Each logged count: the frame, the address, the count, and what ended it.',
      core,
      housing,
      capacity: settings.counterBuffer,
    });
    this.counts = ports.statistics.declare(STATISTICS);
  }

  logLine(frame: number): void {
    const { cache, line } = this;
    this.ports.recovery.essentially(() => cache.data.readWords(frame, 0, line.data));
    line.header[Header.Frame] = frame;
    line.header[Header.Block] = cache.addressAt(frame);
    this.lineBuffer.append(line);
    this.isData.set(frame, 1);
    this.counts.lines[this.core]++;
  }

  logCount(frame: number, loss: Loss): void {
    const { header } = this.count;
    header[Header.Frame] = frame;
    header[Header.Block] = this.cache.addressAt(frame);
    header[Header.Count] = this.counters.get(frame);
    header[Header.Loss] = loss;
    this.counterBuffer.append(this.count);
    this.counters.set(frame, 0);
    this.counts.counts[this.core]++;
  }

  empty(): void {
    this.lineBuffer.free();
    this.counterBuffer.free();
    this.counters.clear();
  }
}
