import type { Executable } from '../../../program/elf.ts';

export const NOWHERE = -1;

/** Numbers the halfwords of a program's code, so that what is known of each instruction fits in flat tables. */
export class CodeIndex {
  readonly size: number;
  /** Three numbers for each stretch of code, the longest first: its address, its bytes and its first place. */
  private readonly ranges: Int32Array;

  constructor({ code }: Pick<Executable, 'code'>) {
    let size = 0;
    const longestFirst = code.toSorted((a, b) => b.bytes.length - a.bytes.length);
    this.ranges = Int32Array.from(
      longestFirst.flatMap(({ address, bytes: { length } }) => {
        size += (length + 1) >> 1;
        return [address, length, size - ((length + 1) >> 1)];
      }),
    );
    this.size = size;
  }

  placeOf(pc: number): number {
    const { ranges } = this;
    for (let at = 0; at < ranges.length; at += 3) {
      const offset = (pc - ranges[at]) | 0;
      if (offset >= 0 && offset < ranges[at + 1]) return ranges[at + 2] + (offset >> 1);
    }
    return NOWHERE;
  }
}
