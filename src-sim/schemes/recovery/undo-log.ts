import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';

/** A block's words, followed by its address and what else a scheme says of it. */
export class LogEntry {
  readonly words: Int32Array;
  readonly data: Int32Array;
  readonly header: Int32Array;

  constructor(blockSize: number, headerWords: number) {
    this.words = new Int32Array(blockSize / 4 + headerWords);
    this.data = this.words.subarray(0, blockSize / 4);
    this.header = this.words.subarray(blockSize / 4);
  }
}

export interface LogDeclaration {
  name: string;
  help: string;
  /** Absent for one that the whole machine shares. */
  core?: number;
  capacity: number;
  housing: BitArray['housing'];
  /** Entries beyond the capacity, for transactions that are under way when it fills. */
  reserve?: number;
}

/** A circular log. Positions count up for ever; those from `tail` to before `head` are in use. */
export class UndoLog {
  readonly capacity: number;
  readonly ends: { head: number; tail: number };
  readonly entries: BitArray;

  constructor(
    private readonly ports: Ports,
    model: LogEntry,
    { name, help, core, capacity, housing, reserve = 0 }: LogDeclaration,
  ) {
    this.capacity = capacity;
    this.entries = ports.state.sparse({
      name: `${ports.id}.${name}`,
      help,
      core,
      housing,
      width: 8 * model.words.byteLength,
      entries: capacity + reserve,
      installed: capacity,
      pageEntries: 64,
    });
    this.ends = ports.state.data(`${ports.id} ${name} ends ${core}`, { head: 0, tail: 0 });
  }

  get length(): number {
    return this.ends.head - this.ends.tail;
  }

  get isFull(): boolean {
    return this.length >= this.capacity;
  }

  /** Returns false if there is no room. */
  append({ words }: LogEntry): boolean {
    if (this.length >= this.entries.entries) return false;
    this.entries.writeWords(this.ends.head++ % this.entries.entries, 0, words);
    return true;
  }

  read(position: number, { words }: LogEntry): void {
    this.ports.recovery.essentially(() => this.entries.readWords(position % this.entries.entries, 0, words));
  }

  /** Whether any entry in use passes a test, which finds it in `entry`. */
  some(entry: LogEntry, test: () => boolean): boolean {
    for (let position = this.ends.tail; position < this.ends.head; position++) {
      this.read(position, entry);
      if (test()) return true;
    }
    return false;
  }

  /** Frees the entries before a position. */
  free(position = this.ends.head): void {
    this.ends.tail = position;
  }
}
