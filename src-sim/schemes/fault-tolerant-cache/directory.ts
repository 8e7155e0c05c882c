import type { Wires } from '../../core/wires.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { LineState } from '../../memory/protocol.ts';
import type { TagLogic } from '../../memory/tag-logic.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { ErrorFlag } from './error-flag.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { SnoopRecord } from './snoop-record.ts';
import { TagPort } from './tag-port.ts';

const hasSeveral = (lines: number): boolean => (lines & (lines - 1)) !== 0;

/** The thesis calls a cache's tags its directory. This is one data cache's, with its ports and its checks. */
export class CacheDirectory implements TagLogic {
  /** The arrival of the snoop that is being acted on, until it has been recorded. */
  arrival: number | undefined = undefined;
  isSnooping = false;
  readonly purged: DenseArray;
  private readonly processor: TagPort;
  /** The same as `processor` where there is a single port. */
  private readonly snooper: TagPort;
  private readonly victimLines: Wires;
  private readonly writeLines: Wires;
  private readonly snoops: SnoopRecord;
  private readonly flag: ErrorFlag;
  /** The address bits in which a snoop must match an access to hold it up, if any snoop does. */
  private readonly blocking: number | undefined;
  /** The last lookup went through wires that a shortcut would pass by. */
  private wasPlain = true;
  private readonly lateBy: Int32Array;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly core: number,
    private readonly cache: Cache,
  ) {
    const { state, units, id } = ports;
    const { tagPorts, conflict } = settings;
    const beside = (name: string, width: number, help: string): DenseArray =>
      state.beside(cache.tags, { name: `${id}.${name}`, width, help }) as DenseArray;
    this.purged = beside('purge', 1, 'The purge bit of each data cache tag.');
    const copy =
      tagPorts === 'duplicate'
        ? beside('copy', cache.tags.width, "The snoop port's copy of each tag.")
        : cache.tags;
    if (copy !== cache.tags) this.mirror(copy);
    const port = (tags: DenseArray, whose: 'processor' | 'snoop'): TagPort =>
      new TagPort(ports, core, cache, tags, this.purged.bytes, whose);
    this.processor = port(cache.tags, 'processor');
    this.snooper = tagPorts === 'single' ? this.processor : port(copy, 'snoop');
    this.victimLines = units.wires(core, {
      name: 'tags.victim',
      help: 'The victim-select line of each way, in the next refill; 0 selects.',
      lines: cache.ways,
    });
    this.writeLines = units.wires(core, {
      name: 'tags.write',
      help: 'The bits of the next tag, on their way into its cells.',
      lines: cache.tags.width,
    });
    this.snoops = new SnoopRecord(state, core);
    this.lateBy = state.numbers(`refill retries ${core}`, new Int32Array(1));
    this.flag = new ErrorFlag(ports, core);
    this.blocking =
      tagPorts === 'single' ? 0 : conflict === 'row' ? cache.setMask << cache.lineBits : undefined;
    this.counts = ports.statistics.declare(STATISTICS);
  }

  isUsable(slot: number): boolean {
    return this.purged.bytes[slot] === 0;
  }

  installed(): number {
    const cycles = this.lateBy[0];
    this.lateBy[0] = 0;
    return cycles;
  }

  isQuiet(): boolean {
    const isFree = this.blocking === undefined || this.snoops.isOverBy(this.ports.now());
    return isFree && this.wasPlain && this.processor.isPlain && this.snooper.isPlain && this.flag.isClear;
  }

  match(address: number): number {
    const { ports, processor, core } = this;
    if (this.isSnooping) return this.snoop(address);
    // A scheme's walk or flush is no cache cycle.
    if (ports.actingCore() !== core) return this.cache.find(address);
    if (this.blocking !== undefined) ports.stall(this.waitFor(address, this.blocking, ports.now()));
    this.wasPlain = processor.isPlain && this.snooper.isPlain;
    for (;;) {
      const low = processor.compare(address);
      const problem = this.checkMatch(address, low);
      // Nothing comes of a cycle that ends in FAULT, so the way that it chose is not used.
      if (!this.flag.clock(problem))
        return problem ? this.cache.find(address) : processor.slotOf(address, low);
      ports.stall(1);
    }
  }

  /** Cycles for which a miss waits, because a snoop is changing its line or its victim. The snoop goes first. */
  conflictOf(block: number, time: number): number {
    const { cache } = this;
    if (this.blocking !== undefined || this.snoops.isOverBy(time)) return 0;
    const victim = cache.addressAt(cache.victimFor(block));
    return this.waitFor(block, -cache.line, time) || this.waitFor(victim, -cache.line, time);
  }

  /** Section 5.2.1: choose a victim, write the tag, and compare its cells with the address register. */
  refill(address: number, empty: (slot: number) => void): number {
    const { cache, flag } = this;
    for (let retries = 0; ; retries++) {
      const chosen = cache.victimFor(address);
      if (!this.isUsable(chosen)) {
        flag.fault(`every way of set ${Math.floor(chosen / cache.ways)} is purged`);
        return (empty(chosen), chosen);
      }
      const [slot, problem] = this.write(address, chosen, empty);
      if (flag.clock(problem)) continue;
      this.lateBy[0] = retries;
      if (problem === undefined) return slot;
      const other = cache.victimFor(address);
      return (empty(other), other);
    }
  }

  private write(address: number, chosen: number, empty: (slot: number) => void): [number, string?] {
    const { cache, settings } = this;
    const first = chosen - (chosen % cache.ways);
    const low = ~this.victimLines.carry(~(1 << (chosen - first)));
    if (low === 0) return [chosen, 'no way was selected for a refill'];
    if (hasSeveral(low) && settings.victimCheck === 'on' && cache.ways > 2)
      return [chosen, 'several ways were selected for a refill'];
    const slot = first + 31 - Math.clz32(low & -low);
    // Only one victim can be written back. Any other is simply overwritten.
    for (let other = slot + 1; other < first + cache.ways; other++)
      if ((low >> (other - first)) & 1) cache.setState(other, LineState.Invalid);
    empty(slot);
    const tag = address >>> cache.tagShift;
    cache.tags.set(slot, this.writeLines.carry(tag));
    if (settings.refillCheck === 'off' || (cache.tags.get(slot) === tag && this.isUsable(slot)))
      return [slot];
    const where = `set ${first / cache.ways} way ${slot - first}`;
    if (settings.selfPurge === 'on' && cache.ways > 1 && this.isUsable(slot)) {
      this.purged.set(slot, 1);
      this.counts.purges[this.core]++;
      this.ports.show({
        cycle: this.ports.now(),
        core: this.core,
        label: 'purge',
        text: `${where} is purged`,
      });
    }
    return [slot, `the tag in ${where} did not read back`];
  }

  /** The comparator checker is off during a snoop. A single port has only a checker of its match lines. */
  private checkMatch(address: number, low: number): string | undefined {
    const { snooper, processor } = this;
    if (this.settings.comparatorCheck === 'off') return undefined;
    if (snooper === processor) return hasSeveral(low) ? 'several ways matched' : undefined;
    const now = this.ports.now();
    if (this.snoops.freeAt(now) > now) return undefined;
    return snooper.compare(address) === low ? undefined : "the two ports' match lines differ";
  }

  private snoop(address: number): number {
    const { snooper, arrival, blocking } = this;
    const slot = snooper.slotOf(address, snooper.compare(address));
    if (arrival === undefined) return slot;
    this.arrival = undefined;
    this.counts.snoops[this.core]++;
    this.snoops.add(arrival, slot >= 0 && snooper === this.processor ? 2 : 1, address);
    if (blocking !== undefined) this.cache.dropShortcuts();
    return slot;
  }

  private waitFor(address: number, mask: number, time: number): number {
    const cycles = this.snoops.freeAt(time, address, mask) - time;
    this.counts.blocked[this.core] += cycles;
    return cycles;
  }

  /** Whatever is written into the tags goes into the copy too. */
  private mirror(copy: DenseArray): void {
    const { tags } = this.cache;
    const nothing = (): void => undefined;
    const written = (slot: number): void => copy.write(slot, 0, tags.stride, tags.bytes, tags.offsetOf(slot));
    tags.watchers = [
      ...tags.watchers,
      {
        reading: (slot) => copy.reading(slot),
        writing: nothing,
        written,
        isQuiet: (slot) => copy.isQuiet(slot),
      },
    ];
  }
}
