import type { Machine } from '../machine/machine.ts';
import type { Fault } from './fault.ts';
import { type Site, storageOf } from './sites.ts';

/** Gives a whole number from 0 to `bound` - 1. */
export type Draw = (bound: number) => number;

/** Main memory and its tables are sampled over the pages that have been written. */
function drawEntry(machine: Machine, site: Site, draw: Draw): number {
  if (site.kind !== 'storage' || !storageOf(machine, site.id).isByBlock) return draw(site.entries);
  const { blocks } = machine.hierarchy.memory;
  const pages: number[] = [];
  for (let entry = blocks.nextPresent(0); entry >= 0; entry = blocks.nextPresent(entry + blocks.pageEntries))
    pages.push(entry);
  return pages[draw(pages.length)] + draw(blocks.pageEntries);
}

/** A fault with the core, entry and bit that `given` leaves open drawn uniformly. */
export function completeFault(machine: Machine, site: Site, given: Fault, draw: Draw): Fault {
  const fault = { ...given };
  const width = fault.unit !== undefined && fault.unit !== 'fpu' ? 32 : site.width;
  if (site.isPerCore) fault.core ??= draw(machine.cores.length);
  if (site.entries > 1 && fault.address === undefined) fault.index ??= drawEntry(machine, site, draw);
  if (width > 0 && fault.net === undefined) fault.bit ??= draw(Math.max(1, width - (fault.width ?? 1) + 1));
  return fault;
}
