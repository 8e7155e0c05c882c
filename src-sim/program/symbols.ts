import { hex } from '../text.ts';

export interface ProgramSymbol {
  name: string;
  address: number;
  /** 0 for a bare label. */
  size: number;
}

/** How far past a bare label an address is still named after it. */
const LABEL_REACH = 0x400;

export class SymbolTable {
  private readonly sorted: ProgramSymbol[];
  private readonly byName: Map<string, ProgramSymbol>;

  constructor(symbols: readonly ProgramSymbol[]) {
    this.byName = new Map(symbols.map((symbol) => [symbol.name, symbol]));
    // Linkers leave marks such as __global_pointer$ in the midst of data, where they would hide its name.
    const isMark = ({ name, size }: ProgramSymbol): boolean => size === 0 && name.startsWith('__');
    this.sorted = symbols
      .filter((symbol) => !isMark(symbol))
      .sort((a, b) => a.address - b.address || a.size - b.size);
  }

  get names(): string[] {
    return [...this.byName.keys()];
  }

  get isEmpty(): boolean {
    return this.byName.size === 0;
  }

  addressOf(name: string): number | undefined {
    return this.byName.get(name)?.address;
  }

  at(address: number): ProgramSymbol | undefined {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle].address <= address >>> 0) low = middle + 1;
      else high = middle;
    }
    const symbol = this.sorted[low - 1] as ProgramSymbol | undefined;
    return symbol && (address >>> 0) - symbol.address < (symbol.size || LABEL_REACH) ? symbol : undefined;
  }

  /** The bytes from a bare label to the next symbol, which is how much an assembly program has set aside there. */
  spaceAfter(label: ProgramSymbol): number {
    return (this.sorted.find(({ address }) => address > label.address)?.address ?? Infinity) - label.address;
  }

  /** The symbols of so many bytes from an address on. A bare label's size is how far it reaches. */
  within(address: number, bytes: number): ProgramSymbol[] {
    const found = new Set(Array.from({ length: bytes }, (_, offset) => this.at(address + offset)));
    return [...found].flatMap((symbol) => (symbol ? { ...symbol, size: symbol.size || LABEL_REACH } : []));
  }

  /** Such as `main+0x1c`. */
  label(address: number): string | undefined {
    const symbol = this.at(address);
    if (!symbol) return undefined;
    const offset = (address >>> 0) - symbol.address;
    return offset === 0 ? symbol.name : `${symbol.name}+${hex(offset, 1)}`;
  }

  /** Such as `0x80000f1c (main+0x1c)`. */
  describe(address: number): string {
    const label = this.label(address);
    return label ? `${hex(address)} (${label})` : hex(address);
  }
}
