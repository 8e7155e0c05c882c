import type { AddressMap } from '../memory/address-map.ts';
import { PAGE } from '../memory/placement.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { Program } from './program.ts';

/** The memory above a program's last segment. */
export class Heap {
  readonly start: number;
  readonly limit: number;
  private readonly state: { end: number };

  constructor(state: StateRegistry, program: Program, map: AddressMap) {
    const last = program.end - 1;
    const region = map.regions.find(({ start, end }) => last >= start && last < end);
    this.start = Math.ceil(program.end / 16) * 16;
    // The limit has to fit in a word.
    this.limit = Math.min(region?.end ?? this.start, 2 ** 32 - PAGE);
    this.state = state.data('program break', { end: this.start });
  }

  /** Linux's brk: returns the break, moved if it could be. */
  moveBreak(wanted: number): number {
    if (wanted >= this.start && wanted <= this.limit) this.state.end = wanted;
    return this.state.end;
  }
}
