import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { CoreSets } from '../recovery/core-sets.ts';
import type { Settings } from './settings.ts';

/** What a core has done since one of its checkpoints. */
export interface Interval {
  /** Never used twice, by any core. */
  number: number;
  /** Of its Dep set, and of the registers that it began with. */
  slot: number;
}

const BANKS = 4;

/** Each core's MyProducers, MyConsumers and write signature (WSIG), for each interval that could still be undone (section 4.2). */
export class DepSets {
  readonly producers: CoreSets[];
  readonly consumers: CoreSets[];
  private readonly signatures: BitArray[];
  /** For each core, from the one that begins at its newest safe checkpoint to the current one. */
  private readonly state: { intervals: Interval[][]; next: number };
  private readonly bankBits: number;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    const { state, harts, config } = ports;
    const declare = (what: string, width: number, help: string): BitArray[] =>
      harts.all.map((core) =>
        state.array({
          name: `rebound.${what}`,
          help,
          core,
          entries: settings.depSets,
          width,
          housing: 'processor',
        }),
      );
    this.producers = declare('producers', config.cores, 'The cores whose data each interval has used.').map(
      (array) => new CoreSets(array),
    );
    this.consumers = declare('consumers', config.cores, "The cores that have used each interval's data.").map(
      (array) => new CoreSets(array),
    );
    this.signatures = declare(
      'wsig',
      settings.wsigBits,
      'A Bloom filter of the lines that each interval has written.',
    );
    this.state = state.data('rebound intervals', {
      intervals: harts.all.map((number) => [{ number, slot: 0 }]),
      next: config.cores,
    });
    this.bankBits = Math.log2(settings.wsigBits / BANKS);
  }

  of(core: number): Interval[] {
    return this.state.intervals[core];
  }

  current(core: number): Interval {
    const intervals = this.of(core);
    return intervals[intervals.length - 1];
  }

  hasFree(core: number): boolean {
    return this.of(core).length < this.settings.depSets;
  }

  open(core: number): Interval {
    let slot = 0;
    while (this.of(core).some((interval) => interval.slot === slot)) slot++;
    return this.begin(core, slot);
  }

  /** Starts again from the safe checkpoint. */
  undo(core: number): Interval {
    return this.begin(core, this.of(core).splice(0)[0].slot);
  }

  noteWrite(core: number, block: number): void {
    const signature = this.signatures[core];
    const { slot } = this.current(core);
    if (this.matches(core, slot, block)) return;
    for (let bank = 0; bank < BANKS; bank++) signature.setField(slot, this.bitOf(block, bank), 1, 1);
    signature.written(slot);
  }

  /** The newest of a core's intervals that may have written a block. */
  writerOf(core: number, block: number): Interval | undefined {
    return this.of(core).findLast(({ slot }) => this.matches(core, slot, block));
  }

  private matches(core: number, slot: number, block: number): boolean {
    const signature = this.signatures[core];
    signature.reading(slot);
    for (let bank = 0; bank < BANKS; bank++)
      if (signature.field(slot, this.bitOf(block, bank), 1) === 0) return false;
    return true;
  }

  /** Each bank folds the line's number with XOR, after a shift of its own. */
  private bitOf(block: number, bank: number): number {
    const line = this.ports.homes.memory.entryOf(block);
    let folded = 0;
    for (
      let rest = bank === 0 ? line : line ^ (line >>> (2 * bank + 1)) ^ (line << bank);
      rest !== 0;
      rest >>>= this.bankBits
    )
      folded ^= rest;
    return (bank << this.bankBits) | (folded & ((1 << this.bankBits) - 1));
  }

  private begin(core: number, slot: number): Interval {
    this.producers[core].clear(slot);
    this.consumers[core].clear(slot);
    this.signatures[core].erase(slot);
    this.signatures[core].written(slot);
    this.ports.caches.reguard(core);
    this.of(core).push({ number: this.state.next++, slot });
    return this.current(core);
  }
}
