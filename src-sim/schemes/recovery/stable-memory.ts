import type { Ports } from '../../machine/ports.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import type { BitArray } from '../../state/bit-array.ts';

export const NOBODY = -1;

/** Told of each request that memory sees. `writer` has the block's uncommitted version, or is `NOBODY`. */
export type Witness = (request: Leg, isWrite: boolean, writer: number) => void;

/**
 * Memory in two banks. Main memory is the working one, and the other holds what has been committed. A block that is
 * written is listed under its first writer until that commits or aborts.
 */
export class StableMemory {
  private readonly committed: BitArray;
  /** For each block: a bit that says its newest version has reached the working bank, and above it the writer plus one. */
  private readonly marks: BitArray;
  private readonly state: { lists: number[][] };
  private readonly words: Int32Array;

  constructor(
    private readonly ports: Ports,
    witness: Witness,
  ) {
    const { state, homes, harts, id, config } = ports;
    const { blocks, blockSize } = homes.memory;
    const housing = 'memory';
    this.committed = state.beside(blocks, {
      name: `${id}.committed`,
      width: blocks.width,
      housing,
      help: 'The committed bank of main memory.',
    });
    this.marks = state.beside(blocks, {
      name: `${id}.writer`,
      width: 1 + Math.ceil(Math.log2(config.cores + 1)),
      housing,
      help: 'Whether each block has been written back, and its uncommitted writer plus one.',
    });
    this.state = state.data(`${id} block lists`, { lists: harts.all.map((): number[] => []) });
    this.words = new Int32Array(blockSize / 4);
    for (const entry of blocks.occupied()) this.copy(blocks, this.committed, entry);
    ports.hookMemory({ received: (leg) => void (leg.port === Port.Home && this.see(leg, witness)) });
  }

  writerOf(block: number): number {
    const writer = (this.marks.get(this.ports.homes.memory.entryOf(block)) >> 1) - 1;
    return writer < this.state.lists.length ? writer : NOBODY;
  }

  listedBy(cores: readonly number[]): number[] {
    return cores.flatMap((core) => this.state.lists[core]);
  }

  hasAllOf(cores: readonly number[]): boolean {
    return this.listedBy(cores).every((block) => this.marks.get(this.ports.homes.memory.entryOf(block)) & 1);
  }

  /** Copies the cores' blocks to the committed bank, or back from it. Returns when the memory has done so. */
  settle(cores: readonly number[], how: 'commit' | 'abort', time: number): number {
    const { memory, placement } = this.ports.homes;
    const [from, to] = how === 'commit' ? [memory.blocks, this.committed] : [this.committed, memory.blocks];
    let doneAt = time;
    for (const block of this.listedBy(cores)) {
      const entry = memory.entryOf(block);
      this.ports.recovery.essentially(() => this.copy(from, to, entry));
      this.marks.set(entry, 0);
      doneAt = Math.max(doneAt, memory.access(placement.homeOf(block), entry, true, time));
    }
    for (const core of cores) this.state.lists[core] = [];
    return doneAt;
  }

  private copy(from: BitArray, to: BitArray, entry: number): void {
    from.readWords(entry, 0, this.words);
    to.writeWords(entry, 0, this.words);
  }

  private see(leg: Leg, witness: Witness): void {
    const { block, requester, purpose } = leg;
    const entry = this.ports.homes.memory.entryOf(block);
    const writer = this.writerOf(block);
    if (leg.hasData && writer === leg.from) this.marks.set(entry, this.marks.get(entry) | 1);
    if (leg.kind !== LegKind.Request || purpose === Purpose.Fetch || requester >= this.state.lists.length)
      return;
    const isWrite = purpose !== Purpose.Read;
    witness(leg, isWrite, writer);
    if (!isWrite) return;
    if (writer === NOBODY) this.state.lists[requester].push(block);
    this.marks.set(entry, (requester + 1) << 1);
  }
}
