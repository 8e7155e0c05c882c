/** Faults in a netlist. Each is written as a net's name and what befalls it, such as `ru2.p0 stuck-at-1`. */
import { matchName, quoted } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { arityOf, type Bus, type Gate, HIGH, memoised, type Netlist } from './netlist.ts';
import { cellOf, faultyCell } from './transistors/cells.ts';
import { defectsOf, readDefect } from './transistors/defects.ts';

/** Some nets take values that truth tables give, over the values that the `sources` should have had. */
export interface NetFault {
  name: string;
  /** Where it is. */
  net: number;
  sources: Bus;
  forces: { net: number; table: number }[];
  /** A table of the cases in which nobody can say what the nets carry. */
  unknown: number;
}

export const NET_MODELS = ['stuck-at', 'inverted', 'bridge', 'transistor'] as const;
export type NetModel = (typeof NET_MODELS)[number];

const SIMPLE = { 'stuck-at-0': 0, 'stuck-at-1': 1, inverted: 0b01 };
const STUCK = ['stuck-at-0', 'stuck-at-1'];
const BRIDGES = { 'and-bridge': 0b1000, 'or-bridge': 0b1110 };
/** For each input of a cell, the table that leaves it as it is. */
const UNCHANGED = [0xaa, 0xcc, 0xf0];
/** How far along a block a net looks for one to be bridged to. */
const REACH = 16;

const keysOf = <Key extends string>(record: Record<Key, unknown>): Key[] => Object.keys(record) as Key[];

export function simpleFault({ nets }: Netlist, net: number, kind: keyof typeof SIMPLE): NetFault {
  const forces = [{ net, table: SIMPLE[kind] }];
  return {
    name: `${nets[net].name} ${kind}`,
    net,
    sources: kind === 'inverted' ? [net] : [],
    forces,
    unknown: 0,
  };
}

function bridge({ nets }: Netlist, net: number, other: number, kind: keyof typeof BRIDGES): NetFault {
  const forces = [net, other].map((one) => ({ net: one, table: BRIDGES[kind] }));
  return {
    name: `${nets[net].name} ${kind} ${nets[other].name}`,
    net,
    sources: [net, other],
    forces,
    unknown: 0,
  };
}

/** A gate of a user's circuit with more inputs than any cell has none. */
function hasCell({ nets }: Netlist, net: number): boolean {
  const { kind, inputs, transistors } = nets[net];
  return (
    transistors > 0 &&
    inputs.every((input) => nets[input].block >= 0 || nets[input].inputs.length === 0) &&
    arityOf(kind) > 0
  );
}

/** A short that overpowers an input's driver changes that net for all its readers, unless that would close a loop. */
export function transistorFault(netlist: Netlist, net: number, written: string): NetFault {
  const { kind, inputs, name } = netlist.nets[net];
  if (!hasCell(netlist, net))
    throw new InputError(
      `${name} is not driven by a single cell, so it has no transistors; choose another net`,
    );
  const defect = readDefect(cellOf(kind), written);
  const { output, inputs: tables, unknown } = faultyCell([kind, defect]);
  const mask = (1 << (1 << inputs.length)) - 1;
  const dragged = inputs.flatMap((input, i) =>
    tables[i] === (UNCHANGED[i] & mask) ||
    netlist.nets[input].block < 0 ||
    inputs.some((other, k) => k !== i && other > HIGH && other >= input && netlist.areInSeries(input, other))
      ? []
      : { net: input, table: tables[i] },
  );
  return {
    name: `${name} ${defect}`,
    net,
    sources: inputs,
    forces: [...dragged, { net, table: output }],
    unknown,
  };
}

/** There is no layout, so a net's neighbour is the next one in its block that closes no loop. */
function neighbourOf(netlist: Netlist, place: number): number | undefined {
  const { sites, nets } = netlist;
  const net = sites[place];
  return sites
    .slice(place + 1, place + 1 + REACH)
    .find((other) => nets[other].block === nets[net].block && !netlist.areInSeries(net, other));
}

/** Every fault of a model. There can be millions, so each is named only when it is asked for. */
export function listFaults(
  netlist: Netlist,
  model: NetModel,
): { count: number; at(place: number): { name: string; block: number } } {
  const { nets, sites } = netlist;
  const defects = memoised((kind: Gate) => defectsOf(cellOf(kind)));
  const kinds = sites.map((net, place): string[] => {
    if (model === 'stuck-at') return STUCK;
    if (model === 'inverted') return [model];
    if (model === 'transistor') return hasCell(netlist, net) ? defects(nets[net].kind) : [];
    const other = neighbourOf(netlist, place);
    return other === undefined ? [] : keysOf(BRIDGES).map((kind) => `${kind} ${nets[other].name}`);
  });
  let count = 0;
  const ends = kinds.map(({ length }) => (count += length));
  return {
    count,
    at(place) {
      let [site, last] = [0, sites.length - 1];
      while (site < last) {
        const middle = (site + last) >> 1;
        if (ends[middle] > place) last = middle;
        else site = middle + 1;
      }
      const { name, block } = nets[sites[site]];
      return { name: `${name} ${kinds[site].at(place - ends[site])}`, block };
    },
  };
}

export function readNetFault(netlist: Netlist, written: string): NetFault {
  const [name, ...words] = written.trim().split(/\s+/);
  const net = netlist.netOf(name);
  const simple = matchName(words.join(''), keysOf(SIMPLE));
  if (simple) return simpleFault(netlist, net, simple);
  if (/^[np]\d+$/i.test(words[0] ?? '')) return transistorFault(netlist, net, words.join(' '));
  const kind = matchName(words.slice(0, -1).join(''), keysOf(BRIDGES));
  if (!kind) {
    throw new InputError(
      `${quoted(written)} is not a fault; after the net write stuck-at-0, stuck-at-1, inverted, and-bridge NET, or-bridge NET, or a defect such as n1 stuck-on`,
    );
  }
  const other = netlist.netOf(words[words.length - 1]);
  if (!netlist.areInSeries(net, other)) return bridge(netlist, net, other, kind);
  throw new InputError(
    'one of those nets depends on the other, so the bridge would close a loop; choose another',
  );
}
