import type { BitArray } from '../../state/bit-array.ts';

/** All that can be reached from some cores. */
export function closure(seeds: readonly number[], next: (core: number) => readonly number[]): number[] {
  const members = new Set(seeds);
  for (const core of members) for (const other of next(core)) members.add(other);
  return [...members];
}

/** An array whose entries each have a bit for every core. */
export class CoreSets {
  constructor(private readonly array: BitArray) {}

  has(entry: number, core: number): boolean {
    this.array.reading(entry);
    return this.array.field(entry, core, 1) === 1;
  }

  set(entry: number, core: number, isMember = true): void {
    if (this.has(entry, core) === isMember) return;
    this.array.flip(entry, core);
    this.array.written(entry);
  }

  members(entry: number): number[] {
    return Array.from({ length: this.array.width }, (_, core) => core).filter((core) =>
      this.has(entry, core),
    );
  }

  clear(entry: number): void {
    this.array.erase(entry);
    this.array.written(entry);
  }
}
