import type { Machine } from '../../machine/machine.ts';
import type { Cache } from '../../memory/cache.ts';
import { PAGE } from '../../memory/placement.ts';
import { isDirty } from '../../memory/protocol.ts';

/** How a faulted machine differs from the fault-free one at the same cycle. A shift in timing shows here too. */
export interface Spread {
  cycle: number;
  /** For each core, how many of its registers and pc differ. */
  registers: number[];
  /** Of memory as a program would read it. */
  bytes: number;
  /** The symbols that hold most of them. */
  places: { symbol: string; bytes: number }[];
}

const MOST_PLACES = 6;

/** Main memory with every dirty line laid over it, by page. */
function imageOf({ hierarchy: { memory, llc, nodes } }: Machine): Map<number, Uint8Array> {
  const { blocks } = memory;
  const pages = new Map<number, Uint8Array>();
  for (
    let entry = blocks.nextPresent(0);
    entry >= 0;
    entry = blocks.nextPresent(entry + blocks.pageEntries)
  ) {
    pages.set(entry * memory.blockSize, blocks.readable(entry).slice());
  }
  const innermostLast: Cache[] = [...(llc ? [llc] : []), ...nodes.flatMap(({ all }) => [...all].reverse())];
  for (const cache of innermostLast) {
    for (let slot = 0; slot < cache.slots; slot++) {
      if (!isDirty(cache.stateAt(slot))) continue;
      const address = cache.addressAt(slot) >>> 0;
      const page = pages.get(address - (address % PAGE)) ?? new Uint8Array(PAGE);
      pages.set(address - (address % PAGE), page);
      page.set(cache.data.copyOf(slot), address % PAGE);
    }
  }
  return pages;
}

export function spreadOf(faulted: Machine, faultFree: Machine): Spread {
  const registers = faulted.cores.map(({ hart, id }) => {
    const right = faultFree.cores[id].hart;
    const floats = hart.doubles.filter(
      (_, r) =>
        hart.floatWords[2 * r] !== right.floatWords[2 * r] ||
        hart.floatWords[2 * r + 1] !== right.floatWords[2 * r + 1],
    );
    return (
      hart.x.filter((value, r) => value !== right.x[r]).length +
      floats.length +
      Number(hart.pc[0] !== right.pc[0])
    );
  });
  const [wrong, right] = [faulted, faultFree].map(imageOf);
  const zeros = new Uint8Array(PAGE);
  const bySymbol = new Map<string, number>();
  for (const start of new Set([...wrong.keys(), ...right.keys()])) {
    const [a, b] = [wrong.get(start) ?? zeros, right.get(start) ?? zeros];
    for (let at = 0; at < PAGE; at++) {
      if (a[at] === b[at]) continue;
      const symbol = faulted.program.executable.symbols.at(start + at)?.name ?? 'stack or heap';
      bySymbol.set(symbol, (bySymbol.get(symbol) ?? 0) + 1);
    }
  }
  const places = [...bySymbol]
    .map(([symbol, bytes]) => ({ symbol, bytes }))
    .sort((a, b) => b.bytes - a.bytes);
  return {
    cycle: faulted.cycle,
    registers,
    bytes: places.reduce((sum, { bytes }) => sum + bytes, 0),
    places: places.slice(0, MOST_PLACES),
  };
}
