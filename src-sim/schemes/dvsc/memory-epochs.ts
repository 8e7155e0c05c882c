import type { Ports } from '../../machine/ports.ts';
import { LegKind, Port } from '../../memory/legs.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { hex } from '../../text.ts';
import { crc16, Inform, Kind, NODE_SHIFT, Part } from './epochs.ts';
import type { Settings } from './settings.ts';

/** The bits of a block's open state. A bit for each Shared holder follows them. */
const enum Open {
  IsKnown,
  /** The Exclusive holder plus one. */
  Writer,
}

/** The memory epoch table (MET): for each block, when its last epochs ended, the hash then, and who has it open. */
export class MemoryEpochs {
  private readonly table: BitArray;
  private readonly open: BitArray;
  private readonly bits: number;
  private readonly writerBits: number;
  /** Times up to `scrubbedTo` are stored as 0. `timed` has the blocks that hold any other. */
  private readonly state: { scrubbedTo: number; timed: number[] };
  private readonly words: Int32Array;

  constructor(
    private readonly ports: Ports,
    { timestampBits }: Settings,
  ) {
    const { state, homes, config } = ports;
    const { blocks, blockSize } = homes.memory;
    this.bits = timestampBits;
    this.writerBits = Math.ceil(Math.log2(config.cores + 1));
    this.table = state.beside(blocks, {
      name: 'dvsc.met',
      width: 2 * timestampBits + 16,
      help: "Each block's latest Shared end, latest Exclusive end, and hash.",
    });
    this.open = state.beside(blocks, {
      name: 'dvsc.open',
      width: Open.Writer + this.writerBits + config.cores,
      help: 'Whether each block has an entry, and who has an epoch open on it.',
    });
    this.state = state.data('dvsc scrubbing', { scrubbedTo: 0, timed: [] });
    this.words = new Int32Array(blockSize / 4);
    ports.hookMemory({
      received: ({ port, kind, block }) =>
        void (port === Port.Home && kind === LegKind.Request && this.enter(block)),
    });
  }

  /** The three rules, for a report that leaves the window buffer (section 4.3). */
  check(report: Int32Array): void {
    const { table, bits } = this;
    const block = report[Part.Block];
    const entry = this.enter(block);
    const inform: Inform = report[Part.Kind] & Kind.InformMask;
    const isExclusive = (report[Part.Kind] & Kind.Exclusive) !== 0;
    const node = (report[Part.Kind] >>> NODE_SHIFT) % this.ports.config.cores;
    const complaint = inform === Inform.Closed ? undefined : this.complaintAbout(entry, report, isExclusive);
    if (complaint)
      return this.ports.alarm(
        `core ${node}'s ${isExclusive ? 'Exclusive' : 'Shared'} epoch for block ${hex(block)} ${complaint}`,
      );
    if (inform !== Inform.Epoch) this.setOpen(entry, node, isExclusive, inform === Inform.Open);
    if (inform === Inform.Open) return;
    if (table.field(entry, 0, bits) + table.field(entry, bits, bits) === 0) this.state.timed.push(entry);
    const which = Number(isExclusive);
    this.setEnd(entry, which, Math.max(this.endOf(entry, which), report[Part.End] >>> 0));
    if (isExclusive) table.setField(entry, 2 * bits, 16, report[Part.Hashes] >>> 16);
    table.written(entry);
  }

  /** Every epoch that is still to be reported starts at `time` or later, so earlier ends can be forgotten. */
  scrub(time: number): void {
    const { state } = this;
    const ends = state.timed.map((entry) => [this.endOf(entry, 0), this.endOf(entry, 1)]);
    state.scrubbedTo = time;
    state.timed = state.timed.filter((entry, i) => {
      ends[i].forEach((end, which) => this.setEnd(entry, which, end));
      this.table.written(entry);
      return Math.max(...ends[i]) > time;
    });
  }

  clear(): void {
    this.table.clear();
    this.open.clear();
    Object.assign(this.state, { scrubbedTo: 0, timed: [] });
  }

  /** After a rollback, a cached line's epoch is taken as announced, and its data as right. */
  adopt(report: Int32Array): void {
    const entry = this.ports.homes.memory.entryOf(report[Part.Block]);
    this.know(entry, report[Part.Hashes]);
    this.setOpen(entry, report[Part.Kind] >>> NODE_SHIFT, (report[Part.Kind] & Kind.Exclusive) !== 0, true);
  }

  /** A block's hash starts as that of memory, at its first request. */
  private enter(block: number): number {
    const { homes } = this.ports;
    const entry = homes.memory.entryOf(block);
    this.open.reading(entry);
    this.table.reading(entry);
    if (this.open.field(entry, Open.IsKnown, 1) === 1) return entry;
    homes.read(block & -homes.memory.blockSize, this.words);
    this.know(entry, crc16(new Uint8Array(this.words.buffer)));
    return entry;
  }

  private know(entry: number, hash: number): void {
    this.open.setField(entry, Open.IsKnown, 1, 1);
    this.table.setField(entry, 2 * this.bits, 16, hash);
    this.open.written(entry);
    this.table.written(entry);
  }

  private complaintAbout(entry: number, report: Int32Array, isExclusive: boolean): string | undefined {
    const { open, writerBits } = this;
    const start = report[Part.Start] >>> 0;
    if (start < this.endOf(entry, 1) || open.field(entry, Open.Writer, writerBits) !== 0)
      return 'overlaps an Exclusive one';
    let isRead = start < this.endOf(entry, 0);
    for (let bit = Open.Writer + writerBits; bit < open.width; bit += 16)
      isRead ||= open.field(entry, bit, Math.min(16, open.width - bit)) !== 0;
    if (isExclusive && isRead) return 'overlaps a Shared one';
    const [found, expected] = [report[Part.Hashes] & 0xffff, this.table.field(entry, 2 * this.bits, 16)];
    return found === expected ? undefined : `began with the hash ${hex(found, 4)}, not ${hex(expected, 4)}`;
  }

  private setOpen(entry: number, node: number, isExclusive: boolean, isOpen: boolean): void {
    if (isExclusive) this.open.setField(entry, Open.Writer, this.writerBits, isOpen ? node + 1 : 0);
    else this.open.setField(entry, Open.Writer + this.writerBits + node, 1, Number(isOpen));
    this.open.written(entry);
  }

  /** `which` is 0 for Shared and 1 for Exclusive. Ends are stored as their distance from `scrubbedTo`. */
  private endOf(entry: number, which: number): number {
    return this.state.scrubbedTo + this.table.field(entry, which * this.bits, this.bits);
  }

  private setEnd(entry: number, which: number, time: number): void {
    this.table.setField(
      entry,
      which * this.bits,
      this.bits,
      Math.min(Math.max(0, time - this.state.scrubbedTo), 2 ** this.bits - 1),
    );
  }
}
