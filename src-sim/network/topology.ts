/** The shapes of a machine's networks, from its settings alone. */
import type { MachineConfig } from '../machine/parameters.ts';
import { gridLayout } from './grid.ts';
import type { TopologyKind } from './parameters.ts';
import { treeLayout } from './tree.ts';

export const HALVES = ['east-west', 'north-south'] as const;

/** One direction of a wire between two vertices, or a bus, which has -1 at both ends. */
export interface Link {
  name: string;
  from: number;
  to: number;
  /** The halves of split switches that it joins. */
  half?: (typeof HALVES)[number];
}

export interface Layout {
  /** Node n is at vertex n. The rest are switches alone. */
  vertices: number;
  links: Link[];
  /** The links from one vertex to another while all of them work. */
  route(from: number, to: number): number[];
}

export interface Topology extends Layout {
  kind: TopologyKind;
}

type Shape = Pick<MachineConfig, 'cores' | 'harts' | 'coherence' | 'network'>;

export function requestTopology({ coherence, network }: Shape): TopologyKind {
  if (network.topology !== 'auto') return network.topology;
  return coherence.kind === 'snooping' ? 'bus' : 'torus';
}

function layoutOf(kind: TopologyKind, { cores, harts, network }: Shape): Layout {
  if (kind === 'mesh' || kind === 'torus') return gridLayout(cores, kind === 'torus', harts);
  if (kind !== 'bus') return treeLayout(cores, kind === 'tree' ? network.fanOut : cores);
  const links = Array.from({ length: network.buses }, (_, bus) => ({ name: `bus ${bus}`, from: -1, to: -1 }));
  return { vertices: 0, links, route: () => [] };
}

/** The request network, then the data network if there is one. Links are numbered through both in this order. */
export function topologiesOf(config: Shape): Topology[] {
  const { data } = config.network;
  const kinds = [requestTopology(config), ...(data === 'same' ? [] : [data])];
  return kinds.map((kind) => ({ kind, ...layoutOf(kind, config) }));
}
