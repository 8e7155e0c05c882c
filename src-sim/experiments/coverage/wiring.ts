/** Whether a network still joins all its nodes when links and switches have died. */
import type { Fault } from '../../faults/fault.ts';
import type { MachineConfig } from '../../machine/parameters.ts';
import { type Link, topologiesOf } from '../../network/topology.ts';
import type { Fix } from './fixing.ts';

export const isWiring = ({ site }: Pick<Fault, 'site'>): boolean =>
  site === 'link.dead' || site === 'switch.dead';

export const hasGrid = (machine: MachineConfig): boolean =>
  topologiesOf(machine).some(({ links }) => links.some(({ half }) => half));

function kills({ site, index = 0, half }: Fault, link: Link, number: number): boolean {
  if (site === 'link.dead') return index === number;
  return (link.from === index || link.to === index) && (!half || link.half === half);
}

/** Whether every node can be reached from node 0, along the links or else against them. */
function reachesAll(links: Link[], nodes: number, start: 'from' | 'to', end: 'from' | 'to'): boolean {
  const leaving = Map.groupBy(links, (link) => link[start]);
  const reached = new Set([0]);
  for (const vertex of reached) for (const link of leaving.get(vertex) ?? []) reached.add(link[end]);
  return [...reached].filter((vertex) => vertex < nodes).length === nodes;
}

export function isCut(machine: MachineConfig, faults: readonly Fault[]): boolean {
  const deaths = faults.filter(isWiring);
  let first = 0;
  return topologiesOf(machine).some(({ kind, links }) => {
    const alive = links.filter((link, number) => !deaths.some((fault) => kills(fault, link, first + number)));
    first += links.length;
    if (kind === 'bus') return alive.length === 0;
    return !reachesAll(alive, machine.cores, 'from', 'to') || !reachesAll(alive, machine.cores, 'to', 'from');
  });
}

/** Changes that give a network more ways round, the smallest first. */
export function sturdierNetworks({ network }: MachineConfig): Fix[] {
  const buses = { 'machine.network.buses': network.buses + 1 };
  return [
    buses,
    { 'machine.network.topology': 'torus' },
    { 'machine.network.data': 'torus' },
    { 'machine.network.topology': 'bus', ...buses },
  ];
}

/** Whether the machine has the link or switch that a fault names. */
export function hasWiringOf(machine: MachineConfig, { site, index = 0, half }: Fault): boolean {
  const links = topologiesOf(machine).flatMap((topology) => topology.links);
  if (site === 'link.dead') return index < links.length;
  return links.some((link) => link.from === index && (!half || link.half === half));
}
