import type { Ports } from '../../machine/ports.ts';
import { LogEntry, UndoLog } from '../recovery/undo-log.ts';
import type { Layout } from './layout.ts';
import { DistributedParity } from './parity.ts';
import { type Settings, STATISTICS } from './settings.ts';

export const enum Kind {
  /** Its marker is missing, or is that of another position. */
  Invalid,
  /** The old value of the block at its address. */
  Line,
  /** Part of a hart's registers. Its address is the checkpoint's number. */
  Context,
  Commit,
}

/** Each node's circular log, in its own memory and under parity (section 3.2.2). A marker holds an entry's kind and position. */
export class MemoryLogs {
  readonly logs: UndoLog[];
  readonly parity: DistributedParity;
  /** What `append` writes and `read` gives. */
  readonly entry: LogEntry;
  readonly state: {
    /** A log has overwritten entries that a recovery would need. */
    hasWrapped: boolean;
    /** For each log, the furthest head that the holders of its parity have heard of. */
    heard: number[];
  };
  private readonly old: LogEntry;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    settings: Settings,
    private readonly layout: Layout,
  ) {
    [this.entry, this.old] = [0, 1].map(() => new LogEntry(ports.homes.memory.blockSize, 2));
    const capacity = Math.floor(settings.logBytes / this.entry.words.byteLength);
    const help = "Each entry of a node's log: a line, its address, and a marker.";
    this.logs = ports.harts.all.map(
      (core) => new UndoLog(ports, this.entry, { name: 'log', help, core, capacity, housing: 'memory' }),
    );
    this.parity = new DistributedParity(ports, settings, layout, {
      name: 'log',
      words: this.entry.words.length,
      linesPerFrame: 1,
      lines: capacity,
      read: (node, line, words) =>
        void (line < capacity ? this.logs[node].entries.readWords(line, 0, words) : words.fill(0)),
      write: (node, line, words) =>
        void (line < capacity && this.logs[node].entries.writeWords(line, 0, words)),
      heard: (node, head) => this.hear(node, head),
    });
    this.state = ports.state.data('revive logs', { hasWrapped: false, heard: ports.harts.all.map(() => 0) });
    this.counts = ports.statistics.declare(STATISTICS);
  }

  /** Logs `entry.data`. Returns when its parity is acknowledged. Without a `time` it is free. */
  append(node: number, kind: Kind, address: number, time?: number): number {
    const { entry, old, parity, counts } = this;
    const log = this.logs[node];
    const { head } = log.ends;
    const line = head % log.capacity;
    if (log.isFull) {
      this.state.hasWrapped = true;
      log.free(log.ends.tail + 1);
    }
    entry.header[0] = address;
    entry.header[1] = (head << 2) | kind;
    log.read(head, old);
    log.append(entry);
    if (time === undefined) {
      this.hear(node, head + 1);
      return parity.updateAtOnce(node, line, old.words, entry.words);
    }
    counts.accesses[node]++;
    counts.lines[node]++;
    counts.peak[node] = Math.max(counts.peak[node], log.length);
    const writtenAt = this.ports.homes.memory.access(node, line, true, time);
    return Math.max(writtenAt, parity.update(node, line, old.words, entry.words, time, head + 1));
  }

  read(node: number, position: number): Kind {
    this.logs[node].read(position, this.entry);
    const marker = this.entry.header[1];
    return marker >>> 2 === position % 2 ** 30 ? marker & 3 : Kind.Invalid;
  }

  /** Takes the newest entry out, and wipes it so that no later scan finds it. */
  discard(node: number): void {
    const { old } = this;
    const log = this.logs[node];
    const line = --log.ends.head % log.capacity;
    const zeros = new Int32Array(old.words.length);
    log.read(line, old);
    log.entries.writeWords(line, 0, zeros);
    this.parity.updateAtOnce(node, line, old.words, zeros);
  }

  /**
   * After a node's loss: returns the rows in which any log of its cluster has an entry from `starts` on. Older entries
   * are of no use, so the other rows are given up.
   */
  rowsToRebuild(node: number, starts: readonly number[]): number[] {
    const { layout, logs, parity } = this;
    const { capacity } = logs[node];
    const members = layout.membersOf(node);
    const heads = members.map((member) =>
      member === node ? this.state.heard[node] : logs[member].ends.head,
    );
    const needed = new Set<number>();
    members.forEach((member, i) => {
      for (let position = starts[member]; position < heads[i]; position++)
        needed.add(layout.groupOf(member, position % capacity).row);
    });
    const used = Math.max(
      parity.rowsInUse(node),
      layout.rowsFor(node, Math.min(Math.max(...heads), capacity)),
    );
    for (let row = 0; row < used; row++) if (!needed.has(row)) parity.giveUp(node, row);
    return [...needed].sort((a, b) => a - b);
  }

  /** Finds the ends of a log that has been rebuilt, from its markers. */
  scan(node: number): void {
    const log = this.logs[node];
    let head = 0;
    for (const line of log.entries.occupied()) {
      log.read(line, this.entry);
      const position = this.entry.header[1] >>> 2;
      if (position % log.capacity === line) head = Math.max(head, position + 1);
    }
    Object.assign(log.ends, { head, tail: Math.max(0, head - log.capacity) });
  }

  private hear(node: number, head: number): void {
    this.state.heard[node] = Math.max(this.state.heard[node], head);
  }
}
