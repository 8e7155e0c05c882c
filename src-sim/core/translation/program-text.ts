import { isCompressed } from '../../isa/fields.ts';
import { type Cache, Shortcut } from '../../memory/cache.ts';
import type { Segment } from '../../program/elf.ts';

/** Code beyond this much of a segment is interpreted. */
const MOST_BYTES = 1 << 22;

/** The program's largest executable segment as its file has it. Translations are made from this, so none goes stale. */
export class ProgramText {
  readonly start: number;
  readonly length: number;
  private readonly view: DataView;

  constructor(segments: readonly Segment[]) {
    const { runAddress = 0, bytes = new Uint8Array() } =
      segments
        .filter(({ isExecutable }) => isExecutable)
        .sort((a, b) => b.bytes.length - a.bytes.length)[0] ?? {};
    this.start = runAddress | 0;
    this.length = runAddress % 4 === 0 ? Math.min(bytes.length, MOST_BYTES) & ~3 : 0;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, this.length);
  }

  /** Whether the instruction that starts `fetched` is the one at `pc`. */
  has(pc: number, fetched: number): boolean {
    const offset = (pc - this.start) >>> 0;
    if (offset + 4 > this.length) return false;
    return ((this.view.getInt32(offset, true) ^ fetched) & (isCompressed(fetched) ? 0xffff : -1)) === 0;
  }

  /** Whether an instruction cache has a shortcut to the line of an address, and holds the file's bytes there. */
  isIn(cache: Cache, address: number): boolean {
    const { shortcuts } = cache;
    const set = ((address >>> cache.lineBits) & cache.setMask) * Shortcut.Size;
    const line = address & -cache.line;
    if (shortcuts[set + Shortcut.Unchanged] === line) return true;
    if (
      shortcuts[set + Shortcut.Read] !== line ||
      !this.matches(cache, line, shortcuts[set + Shortcut.Delta])
    )
      return false;
    shortcuts[set + Shortcut.Unchanged] = line;
    return true;
  }

  private matches(cache: Cache, line: number, delta: number): boolean {
    const first = (line - this.start) | 0;
    const end = Math.min(first + cache.line, this.length);
    for (let offset = Math.max(first, 0); offset < end; offset += 4)
      if (this.view.getInt32(offset, true) !== cache.view.getInt32((this.start + offset + delta) | 0, true))
        return false;
    return true;
  }
}
