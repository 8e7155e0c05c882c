import { choice, group, integer, latency, size, type Values } from '../declarations/parameters.ts';

const TOPOLOGIES = { bus: 'Bus', tree: 'Broadcast tree', crossbar: 'Crossbar', mesh: 'Mesh', torus: 'Torus' };
export type TopologyKind = keyof typeof TOPOLOGIES;

const WIDTH = size({
  label: 'Width',
  min: 1,
  max: 512,
  default: 16,
  advanced: true,
  help: 'Bytes that a bus or link carries in each period.',
});

export const NETWORK_PARAMETERS = group(
  { label: 'Network', help: 'What joins the nodes.' },
  {
    topology: choice({
      label: 'Topology',
      options: { auto: 'To suit the coherence', ...TOPOLOGIES },
      default: 'auto',
      help: 'Left to itself, a bus for snooping and a torus for a directory.',
    }),
    data: choice({
      label: 'Data network',
      options: { same: 'The same network', ...TOPOLOGIES },
      default: 'same',
      advanced: true,
      help: 'A second network, for data, writebacks and acknowledgements.',
    }),
    buses: integer({
      label: 'Buses',
      unit: 'buses',
      min: 1,
      max: 16,
      default: 1,
      advanced: true,
      help: 'Parallel buses, over which blocks are interleaved.',
    }),
    fanOut: integer({
      label: 'Fan-out',
      unit: 'children',
      min: 2,
      max: 16,
      default: 4,
      advanced: true,
      help: 'Children of each switch of a tree.',
    }),
    width: WIDTH,
    dataWidth: {
      ...WIDTH,
      label: 'Data width',
      help: 'The same, for the data network.',
      when: { path: 'network.data', isNot: 'same' },
    },
    period: latency(
      'Period',
      1,
      'Core cycles in which a bus or link carries its width; 32 bytes in 5 cycles is 6.4 GB/s at 1 GHz.',
      { max: 100 },
    ),
    busLatency: latency('Bus latency', 6, 'Cycles for arbitration and propagation on a bus.', { min: 0 }),
    hopLatency: latency('Hop latency', 3, 'Cycles through one switch and link.', { min: 0 }),
    header: size({
      label: 'Header',
      min: 1,
      max: 64,
      default: 8,
      advanced: true,
      help: 'Bytes in a message beyond the data that it carries.',
    }),
    switches: choice({
      label: 'Switches',
      options: { whole: 'Whole', split: 'Split into halves' },
      default: 'whole',
      advanced: true,
      help: 'In a mesh or torus, split switches have an east-west and a north-south half, and a node survives the loss of one.',
    }),
    rerouteLatency: latency(
      'Rerouting',
      0,
      'Cycles after a link or switch dies until routes avoid it; messages sent over it meanwhile are lost.',
      { min: 0, max: 1e9 },
    ),
  },
);

export type NetworkConfig = Values<typeof NETWORK_PARAMETERS.fields>;
