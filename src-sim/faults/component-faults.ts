import type { Machine } from '../machine/machine.ts';
import { LineState } from '../memory/protocol.ts';
import type { BitArray } from '../state/bit-array.ts';
import type { Fault } from './fault.ts';

function killCore({ cores }: Machine, id: number): void {
  cores[id].waitUntil('idle', 0);
  cores[id].suspend('dead');
}

/**
 * What a scheme keeps in that part of the node is gone with it. So are the check bits, here and in `eraseHome`: a spare
 * starts with zeros and the check bits of zeros, in which a code finds no error.
 */
function eraseHoused({ state }: Machine, node: number, housing: BitArray['housing']): void {
  for (const array of [...state.arrays.values()].flat()) {
    if (array.core === node && array.housing === housing) array.clear();
  }
}

/** The bytes are really gone, from main memory and from the shared cache. */
function eraseHome({ hierarchy: { memory, llc, fabric } }: Machine, node: number): void {
  const { blocks, blockSize } = memory;
  const isHere = (address: number): boolean => fabric.placement.homeOf(address) === node;
  for (const entry of blocks.occupied().filter((entry) => isHere(entry * blockSize))) {
    blocks.erase(entry);
    blocks.written(entry);
  }
  for (let slot = 0; llc && slot < llc.slots; slot++)
    if (isHere(llc.addressAt(slot))) llc.setState(slot, LineState.Invalid);
}

function eraseCaches({ hierarchy }: Machine, node: number): void {
  for (const cache of hierarchy.nodes[node].all) {
    for (let slot = 0; slot < cache.slots; slot++) cache.setState(slot, LineState.Invalid);
  }
}

/** Kills a part of the machine, and says which. */
export function killComponent(machine: Machine, { site, core = 0, index = 0, half }: Fault): string {
  const { links } = machine.hierarchy.networks;
  if (site === 'link.dead') {
    links[index].network.kill(links[index].number);
    return `killed the link "${links[index].name}"`;
  }
  if (site === 'switch.dead') {
    const attached = links.filter(
      (link) => (link.from === index || link.to === index) && (!half || link.half === half),
    );
    for (const { network, number } of attached) network.kill(number);
    return `killed ${half ? `the ${half} half of ` : ''}switch ${index}`;
  }
  const part = site.replace('.dead', '');
  const { dead } = machine.hierarchy.fabric;
  if (part !== 'memory') killCore(machine, core);
  if (part === 'processor' || part === 'node') {
    eraseCaches(machine, core);
    eraseHoused(machine, core, 'processor');
    dead.caches.push(core);
  }
  if (part === 'memory' || part === 'node') {
    eraseHome(machine, core);
    eraseHoused(machine, core, 'memory');
    dead.homes.push(core);
  }
  return `killed ${part === 'memory' ? 'the memory of node' : part} ${core}`;
}
