import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { sendSurely } from '../recovery/repair.ts';
import type { Layout, ParityGroup } from './layout.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** Memory that parity protects, as numbered lines on each node. */
export interface Space {
  name: string;
  words: number;
  linesPerFrame: number;
  /** Of each node, if all had an even share. */
  lines: number;
  read(node: number, line: number, words: Int32Array): void;
  write(node: number, line: number, words: Int32Array): void;
  /** Told when an update that was sent with a number reaches its holder. */
  heard?(node: number, number: number): void;
}

/** A parity update, which its sender keeps until it is acknowledged. */
interface Update {
  from: number;
  holder: number;
  entry: number;
  words: Int32Array;
  number?: number;
  isAcknowledged: boolean;
  /** The holder has seen its sequence number. */
  isApplied?: boolean;
}

const xorInto = (target: Int32Array, source: Int32Array): void => {
  for (let i = 0; i < target.length; i++) target[i] ^= source[i];
};

/** The XOR, across each parity group, of one space (section 3.2.1). An update changes the parity when it arrives. */
export class DistributedParity {
  private readonly arrays: BitArray[];
  private readonly state: { updates: Record<number, Update>; next: number; doneAt: number };
  private readonly postArrival: Post<number>;
  private readonly postTimeout: Post<number>;
  private readonly scratch: Int32Array;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly layout: Layout,
    private readonly space: Space,
  ) {
    const { state, harts, config } = ports;
    this.arrays = (config.cores > 1 ? harts.all : []).map((core) =>
      state.sparse({
        name: `revive.${space.name}-parity`,
        help: `The parity that each node holds of other nodes' ${space.name}.`,
        core,
        housing: 'memory',
        width: 32 * space.words,
        entries: 2 ** 28,
        installed: Math.ceil(space.lines / (layout.membersOf(core).length - 1)),
        pageEntries: 256,
      }),
    );
    this.state = state.data(`revive ${space.name} updates`, { updates: {}, next: 0, doneAt: 0 });
    this.scratch = new Int32Array(space.words);
    this.counts = ports.statistics.declare(STATISTICS);
    this.postArrival = ports.timer(`${space.name} update`, (id: number) => this.arrive(id));
    this.postTimeout = ports.timer(`${space.name} timeout`, (node: number) =>
      ports.alarm(`a parity update from node ${node} was not acknowledged`),
    );
  }

  /** When every update so far has been acknowledged. */
  get doneAt(): number {
    return this.state.doneAt;
  }

  /** Writes a line that held `old`, from `time` on, and sends the update. Returns when that is acknowledged. */
  update(
    node: number,
    line: number,
    old: Int32Array,
    words: Int32Array,
    time: number,
    number?: number,
  ): number {
    if (this.arrays.length === 0) return time;
    const { ports, state, counts } = this;
    const { memory } = ports.homes;
    const update = this.updateOf(node, line, old, words);
    const { holder } = update;
    const reads = this.isMirror(node) ? 0 : 1;
    const arrival = ports.network.send(
      node,
      holder,
      memory.blockSize,
      reads ? memory.access(node, line, false, time) : time,
    );
    const heardAt = ports.homes.answers(holder) ? arrival : Infinity;
    const writtenAt = memory.access(
      holder,
      line,
      true,
      reads ? memory.access(holder, line, false, heardAt) : heardAt,
    );
    const acknowledgedAt = ports.network.send(holder, node, 0, writtenAt);
    counts.accesses[node] += 1 + 2 * reads;
    counts.lines[node]++;
    counts.messages[node] += 2;
    update.number = number;
    update.isAcknowledged = acknowledgedAt < Infinity;
    state.updates[state.next] = update;
    this.postArrival(arrival, state.next++);
    if (acknowledgedAt === Infinity && state.doneAt < Infinity)
      this.postTimeout(ports.now() + this.settings.timeout, node);
    state.doneAt = Math.max(state.doneAt, acknowledgedAt);
    return acknowledgedAt;
  }

  /** For the loader and for recovery, which wait for each update. Without a `time` it is free. */
  updateAtOnce(node: number, line: number, old: Int32Array, words: Int32Array, time?: number): number {
    if (this.arrays.length === 0) return time ?? 0;
    const { ports } = this;
    const { memory } = ports.homes;
    const update = this.updateOf(node, line, old, words);
    this.apply(update);
    if (time === undefined) return 0;
    const arrival = sendSurely(ports, node, update.holder, memory.blockSize, time);
    return memory.access(update.holder, line, true, memory.access(update.holder, line, false, arrival));
  }

  /** The reset of a recovery discards what is in flight. Senders that survive send it again. */
  reset(): void {
    const updates = Object.values(this.state.updates);
    this.postArrival.cancel();
    this.postTimeout.cancel();
    Object.assign(this.state, { updates: {}, doneAt: 0 });
    for (const update of this.settings.resend === 'on' ? updates : [])
      if (this.ports.homes.answers(update.from)) this.apply(update);
  }

  /** The rows of a node's cluster that have any parity. */
  rowsInUse(node: number): number {
    const members = this.layout.membersOf(node);
    const last = Math.max(...members.map((member) => this.arrays[member].occupied().at(-1) ?? -1));
    return Math.ceil((last + 1) / this.space.linesPerFrame) * members.length;
  }

  /** Makes a node's frame of a row, data or parity, from those of the other members. Returns when that is done. */
  rebuild(node: number, row: number, time: number): number {
    const { ports, layout, space, scratch } = this;
    const { memory } = ports.homes;
    const group = layout.rowOf(node, row);
    const sum = new Int32Array(space.words);
    let doneAt = time;
    for (let offset = 0; offset < space.linesPerFrame; offset++) {
      const lineOf = (member: number): number => this.firstLine(group, member) + offset;
      let gatheredAt = time;
      sum.fill(0);
      for (const member of group.members) {
        if (member === node) continue;
        ports.recovery.essentially(() => {
          if (member === group.holder) this.arrays[member].readWords(lineOf(member), 0, scratch);
          else space.read(member, lineOf(member), scratch);
        });
        xorInto(sum, scratch);
        const readAt = memory.access(member, lineOf(member), false, time);
        gatheredAt = Math.max(gatheredAt, sendSurely(ports, member, node, memory.blockSize, readAt));
      }
      this.write(group, node, offset, sum);
      doneAt = Math.max(doneAt, memory.access(node, lineOf(node), true, gatheredAt));
    }
    return doneAt;
  }

  /** Zeroes every frame of a row that holds nothing of use, which makes its parity right again. */
  giveUp(node: number, row: number): void {
    const group = this.layout.rowOf(node, row);
    for (const member of group.members) {
      for (let offset = 0; offset < this.space.linesPerFrame; offset++)
        this.write(group, member, offset, this.scratch.fill(0));
    }
  }

  private firstLine(group: ParityGroup, member: number): number {
    const frame = member === group.holder ? group.parityFrame : this.layout.frameIn(group, member);
    return frame * this.space.linesPerFrame;
  }

  private write(group: ParityGroup, member: number, offset: number, words: Int32Array): void {
    const line = this.firstLine(group, member) + offset;
    if (member === group.holder) this.arrays[member].writeWords(line, 0, words);
    else this.space.write(member, line, words);
  }

  /** Mirroring sends the new value, and needs neither old one. */
  private isMirror(node: number): boolean {
    return this.settings.protection === 'mirror' && this.layout.membersOf(node).length === 2;
  }

  private updateOf(from: number, line: number, old: Int32Array, words: Int32Array): Update {
    const { linesPerFrame } = this.space;
    const { holder, parityFrame } = this.layout.groupOf(from, Math.floor(line / linesPerFrame));
    const sent = words.slice();
    if (!this.isMirror(from)) xorInto(sent, old);
    return {
      from,
      holder,
      entry: parityFrame * linesPerFrame + (line % linesPerFrame),
      words: sent,
      isAcknowledged: false,
    };
  }

  private arrive(id: number): void {
    const update = this.state.updates[id];
    this.apply(update);
    if (update.isAcknowledged) delete this.state.updates[id];
  }

  private apply(update: Update): void {
    const { scratch } = this;
    const { holder, entry, words } = update;
    if (update.isApplied || !this.ports.homes.answers(holder)) return;
    update.isApplied = true;
    if (update.number !== undefined) this.space.heard?.(update.from, update.number);
    if (this.isMirror(holder)) scratch.fill(0);
    else this.ports.recovery.essentially(() => this.arrays[holder].readWords(entry, 0, scratch));
    xorInto(scratch, words);
    this.arrays[holder].writeWords(entry, 0, scratch);
  }
}
