export interface Region {
  start: number;
  end: number;
}

/** The addresses that have memory behind them. */
export class AddressMap {
  constructor(readonly regions: Region[]) {}

  /** Before the machine starts. Returns false if some of it is taken. */
  add(region: Region): boolean {
    const isFree = this.regions.every(({ start, end }) => end <= region.start || start >= region.end);
    return isFree && this.regions.push(region) > 0;
  }

  contains(address: number, length = 1): boolean {
    const start = address >>> 0;
    for (const region of this.regions) {
      if (start < region.start || start >= region.end) continue;
      const rest = start + length - region.end;
      return rest <= 0 || (region.end < 2 ** 32 && this.contains(region.end, rest));
    }
    return false;
  }
}
