/** What is inside each node. */
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import { formatSize, plural } from '../../src-sim/text.ts';

export interface NodeUnit {
  /** The prefix of its statistics. */
  id: string;
  name: string;
  /** For a box that has no room for the name. */
  initials: string;
  capacity: string;
}

/** From the core outward. */
export function unitsOf({ consistency, storeBuffer, l1i, l1d, victim, l2 }: MachineConfig): NodeUnit[] {
  const unit = (id: string, name: string, capacity: string, initials = name): NodeUnit => ({
    id,
    name,
    initials,
    capacity,
  });
  return [
    consistency === 'tso' && unit('store-buffer', 'Buffer', plural(storeBuffer.entries, 'store'), 'SB'),
    unit('l1i', 'L1I', formatSize(l1i.size)),
    unit('l1d', 'L1D', formatSize(l1d.size)),
    victim.entries > 0 && unit('victim', 'Victim', plural(victim.entries, 'line'), 'VC'),
    l2.size > 0 && unit('l2', 'L2', formatSize(l2.size)),
  ].filter((part) => part !== false);
}

/** The most instructions that a core can keep up in a cycle. */
export const peakIpcOf = ({ core }: MachineConfig): number =>
  core.model === 'in-order' ? 1 : Math.min(core.width, core.issueWidth, core.retireWidth);
