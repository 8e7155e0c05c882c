import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { LineState } from '../../memory/protocol.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { l0Shape } from '../decoupling/settings.ts';
import type { Settings } from './settings.ts';

/** The lead's cache, which never writes back. In parallel look-ahead a line may have a second version, the child's. */
export class VersionedL0 {
  readonly cache: Cache;
  /** 1 for a child's version. */
  private readonly versions: DenseArray | undefined;
  /** With `stale: timer`, 1 for a line that was used since the last tick. */
  private readonly recent: DenseArray | undefined;
  /** With `versioning: detect`, a bit for each word that the child has read from its parent, and for each that it has written. */
  private readonly exposed: DenseArray | undefined;
  private readonly covered: DenseArray | undefined;
  private readonly line: Uint8Array;

  constructor({ state, speculation }: Ports, core: number, settings: Settings) {
    const cache = (this.cache = speculation.cache('look-ahead.l0', 'L0', core, l0Shape(settings)));
    const declare = (part: string, width: number, what: string): DenseArray =>
      state.array({
        name: `look-ahead.l0.${part}`,
        core,
        entries: cache.slots,
        width,
        help: `For each L0 line, ${what}.`,
      });
    const versioning = settings.parallel === 'on' ? settings.versioning : 'none';
    if (versioning !== 'none') this.versions = declare('version', 1, "whether it is the child's");
    if (versioning === 'detect')
      this.exposed = declare('read', cache.line / 4, 'the words that the child has read and not written');
    if (versioning === 'detect')
      this.covered = declare('written', cache.line / 4, 'the words that the child has written');
    if (settings.stale === 'timer')
      this.recent = declare('recent', 1, 'whether it was used since the last tick');
    this.line = new Uint8Array(cache.line);
  }

  /** The slot of the newest version that is not younger than the reader, or -1. */
  find(address: number, isChild: boolean): number {
    const slot = this.cache.lookup(address);
    if (slot < 0 || !this.versions) return slot;
    const own = isChild ? this.versionOf(slot, 1) : -1;
    return own >= 0 ? own : this.versionOf(slot, 0);
  }

  fill(address: number, bytes: Uint8Array, time: number, version = 0): number {
    const { cache } = this;
    const slot = cache.victimFor(address);
    cache.setState(slot, LineState.Invalid);
    cache.data.write(slot, 0, cache.line, bytes);
    cache.install(slot, address, LineState.Shared, time);
    this.versions?.set(slot, version);
    this.exposed?.set(slot, 0);
    this.covered?.set(slot, 0);
    return slot;
  }

  read(
    slot: number,
    address: number,
    length: number,
    isChild: boolean,
    target: Uint8Array,
    at: number,
  ): void {
    const { exposed, covered } = this;
    this.cache.data.read(slot, address & (this.cache.line - 1), length, target, at);
    this.use(slot);
    if (isChild && exposed && covered)
      exposed.set(slot, exposed.get(slot) | (this.wordsOf(address, length) & ~covered.get(slot)));
  }

  /** A child's first write copies the line. Returns whether a parent's has come too late for a read of its child's. */
  write(
    found: number,
    address: number,
    length: number,
    isChild: boolean,
    bytes: Uint8Array,
    at: number,
  ): boolean {
    const { cache, exposed, covered } = this;
    const slot = isChild && this.versions?.get(found) === 0 ? this.copyForChild(found, address) : found;
    cache.data.write(slot, address & (cache.line - 1), length, bytes, at);
    this.use(slot);
    if (!exposed || !covered) return false;
    const words = this.wordsOf(address, length);
    if (isChild) covered.set(slot, covered.get(slot) | words);
    return !isChild && ((exposed.get(slot) | exposed.get(this.find(address, true))) & words) !== 0;
  }

  drop(address: number, isChild: boolean): void {
    const slot = this.find(address, isChild);
    if (slot >= 0) this.cache.setState(slot, LineState.Invalid);
  }

  /** A child's lines supersede its parent's if it merges, and are dropped if not. */
  endChild(isMerged: boolean): void {
    const { cache, versions } = this;
    for (const slot of versions?.occupied() ?? []) {
      const isValid = cache.stateAt(slot) !== LineState.Invalid;
      const loser = !isMerged ? slot : isValid ? this.versionOf(cache.find(cache.addressAt(slot)), 0) : -1;
      if (loser >= 0) cache.setState(loser, LineState.Invalid);
      versions?.set(slot, 0);
    }
    this.exposed?.clear();
    this.covered?.clear();
  }

  /** Drops all but a child's lines. */
  reset(): void {
    this.cache.clear((slot) => this.versions?.get(slot) === 1);
  }

  /** Drops the lines that have not been used since the last time. */
  tick(): void {
    this.cache.clear((slot) => this.recent?.get(slot) === 1);
    this.recent?.clear();
  }

  private use(slot: number): void {
    this.cache.touch(slot);
    this.recent?.set(slot, 1);
  }

  private copyForChild(slot: number, address: number): number {
    const { cache, line } = this;
    cache.touch(slot);
    cache.data.read(slot, 0, line.length, line);
    return this.fill(address, line, cache.readyAt[slot], 1);
  }

  /** `first` is the lowest way that holds the line. */
  private versionOf(first: number, version: number): number {
    const { cache } = this;
    const address = cache.addressAt(first);
    for (let slot = first; slot <= (first | (cache.ways - 1)); slot++)
      if (
        this.versions?.get(slot) === version &&
        cache.addressAt(slot) === address &&
        cache.stateAt(slot) !== LineState.Invalid
      )
        return slot;
    return -1;
  }

  private wordsOf(address: number, length: number): number {
    const offset = address & (this.cache.line - 1);
    return (-1 << (offset >> 2)) & (-1 >>> (31 - ((offset + length - 1) >> 2)));
  }
}
