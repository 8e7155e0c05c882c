/** The parts of a machine that can be pointed at, and the ways to kill each. */
import type { Fault } from '../../src-sim/faults/fault.ts';
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import { HALVES, type Link, topologiesOf } from '../../src-sim/network/topology.ts';
import type { Activity } from './activity.ts';

export interface Part {
  kind: 'core' | 'switch' | 'link';
  /** Links are numbered through both networks. */
  number: number;
}

export interface Kill {
  label: string;
  faults: Omit<Fault, 'cycle'>[];
  isDone: boolean;
}

/** The links of both networks, under the numbers and names that faults and results use. */
export function linksOf(machine: MachineConfig): (Link & { network: number })[] {
  return topologiesOf(machine).flatMap(({ links }, network) =>
    links.map((link) => ({ ...link, network, name: network > 0 ? `data ${link.name}` : link.name })),
  );
}

export const linkTitle = ({ name, from }: Link): string =>
  from < 0 ? name.charAt(0).toUpperCase() + name.slice(1) : `Link ${name}`;

export const hasHalves = (machine: MachineConfig): boolean =>
  machine.network.switches === 'split' && linksOf(machine).some(({ half }) => half);

/** Whether a switch, or one half of it, has no link left. */
export function isSwitchDead(links: Link[], dead: boolean[], vertex: number, half?: Link['half']): boolean {
  const attached = links.flatMap((link, number) =>
    (link.from === vertex || link.to === vertex) && (!half || link.half === half) ? [number] : [],
  );
  return attached.length > 0 && attached.every((number) => dead[number]);
}

function linkKills(machine: MachineConfig, { deadLinks }: Activity, number: number): Kill[] {
  const links = linksOf(machine);
  const { from, to, name, network } = links[number];
  const kill = (label: string, numbers: number[]): Kill => {
    const alive = numbers.filter((index) => !deadLinks[index]);
    return { label, faults: alive.map((index) => ({ site: 'link.dead', index })), isDone: !alive.length };
  };
  if (from < 0) return [kill('Kill the bus', [number])];
  // In a ring of two, both of the neighbour's links lead back. The one that shares this wire heads the other way.
  const heading = name.slice(name.lastIndexOf(' '));
  const back = links.findIndex(
    (link) =>
      link.network === network && link.from === to && link.to === from && !link.name.endsWith(heading),
  );
  return [kill('Kill this direction', [number]), kill('Kill both directions', [number, back])];
}

function switchKills(machine: MachineConfig, { deadLinks }: Activity, index: number): Kill[] {
  const links = linksOf(machine);
  const halves = HALVES.filter(
    (half) => hasHalves(machine) && links.some((link) => link.from === index && link.half === half),
  );
  return [undefined, ...halves].map((half) => ({
    label: half ? `Kill ${half} half` : 'Kill the switch',
    faults: [{ site: 'switch.dead', index, half }],
    isDone: isSwitchDead(links, deadLinks, index, half),
  }));
}

function coreKills(_: MachineConfig, { cores }: Activity, core: number): Kill[] {
  const { status, hasLostMemory, hasLostCaches } = cores[core];
  return [
    { label: 'Kill the core', faults: [{ site: 'core.dead', core }], isDone: status === 'dead' },
    { label: 'Kill it and its caches', faults: [{ site: 'processor.dead', core }], isDone: hasLostCaches },
    { label: 'Kill its memory', faults: [{ site: 'memory.dead', core }], isDone: hasLostMemory },
    { label: 'Kill the node', faults: [{ site: 'node.dead', core }], isDone: hasLostCaches && hasLostMemory },
  ];
}

export function killsOf(machine: MachineConfig, activity: Activity, { kind, number }: Part): Kill[] {
  return { core: coreKills, switch: switchKills, link: linkKills }[kind](machine, activity, number);
}
