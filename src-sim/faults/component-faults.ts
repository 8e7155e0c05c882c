import type { Machine } from '../machine/machine.ts';
import { LineState } from '../memory/protocol.ts';
import type { Fault } from './fault.ts';
import type { MessageFaults } from './message-faults.ts';

function killCore({ cores }: Machine, id: number): void {
  cores[id].waitUntil('idle', 0);
  cores[id].suspend('dead');
}

/** The bytes are really gone, from main memory and from the shared cache. */
function eraseHome({ hierarchy: { memory, llc, fabric } }: Machine, node: number): void {
  const { blocks, blockSize } = memory;
  const isHere = (address: number): boolean => fabric.placement.homeOf(address) === node;
  for (let entry = blocks.nextPresent(0); entry >= 0; entry = blocks.nextPresent(entry + 1)) {
    if (isHere(entry * blockSize))
      blocks.writable(entry).fill(0, blocks.offsetOf(entry), blocks.offsetOf(entry) + blockSize);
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
export function killComponent(
  machine: Machine,
  messages: MessageFaults,
  { site, core = 0, index = 0, half }: Fault,
): string {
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
  if (site !== 'memory.dead') killCore(machine, core);
  if (site === 'core.dead') return `killed core ${core}`;
  eraseHome(machine, core);
  messages.deafen(core, 'deafHomes');
  if (site === 'memory.dead') return `killed the memory of node ${core}`;
  eraseCaches(machine, core);
  messages.deafen(core, 'deafCaches');
  return `killed node ${core}`;
}
