import { expect, it } from 'vitest';
import { layoutOf } from '../../src-renderer/diagram/layout.ts';
import { killsOf, linksOf } from '../../src-renderer/diagram/parts.ts';
import { topologiesOf } from '../../src-sim/network/topology.ts';

const [WIDTH, HEIGHT] = [660, 240];
const COUNTS = [1, 2, 3, 4, 7, 16, 61, 64, 256];
const machineOf = (cores, network, size = 0) => ({
  cores,
  llc: { size },
  network: { data: 'same', buses: 1, fanOut: 4, switches: 'whole', ...network },
});
const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const isInView = ({ x, y, width, height }) =>
  x >= 0 && y >= 0 && width > 0 && height > 0 && x + width <= WIDTH + 1e-6 && y + height <= HEIGHT + 1e-6;

it.each([
  { topology: 'bus' },
  { topology: 'bus', buses: 16 },
  { topology: 'tree' },
  { topology: 'tree', fanOut: 2 },
  { topology: 'tree', fanOut: 3 },
  { topology: 'crossbar' },
  { topology: 'mesh' },
  { topology: 'torus' },
])('draws every link of %o once, with the parts apart and in view', (network) => {
  for (const cores of COUNTS) {
    const machine = machineOf(cores, network, cores % 2 ? 0 : 1 << 20);
    const [topology] = topologiesOf(machine);
    const { nodes, switches, home, links } = layoutOf(machine, topology, WIDTH, HEIGHT);
    const boxes = [...nodes, ...switches, ...(home ? [home] : [])];
    expect(nodes).toHaveLength(cores);
    expect(boxes.filter((box) => !isInView(box))).toEqual([]);
    const inset = boxes.map((box) => ({ ...box, width: box.width - 1e-6, height: box.height - 1e-6 }));
    expect(inset.filter((a) => inset.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    expect(new Set(links).size).toBe(topology.links.length);
    expect(links.join()).not.toMatch(/NaN|Infinity|undefined/);
  }
});

it('kills both directions of the wire that was clicked, in the network that it belongs to', () => {
  const machine = machineOf(4, { topology: 'torus', data: 'torus' });
  const names = linksOf(machine).map(({ name }) => name);
  const [, both] = killsOf(
    machine,
    { deadLinks: [] },
    { kind: 'link', number: names.indexOf('data 0 east') },
  );
  expect(both.faults.map(({ index }) => names[index])).toEqual(['data 0 east', 'data 1 west']);
});

it('offers the halves of a switch only where switches are split', () => {
  const halves = (network) =>
    killsOf(machineOf(4, network), { deadLinks: [] }, { kind: 'switch', number: 1 }).map(
      ({ faults }) => faults[0].half,
    );
  expect(halves({ topology: 'mesh', switches: 'split' })).toEqual([undefined, 'east-west', 'north-south']);
  expect(halves({ topology: 'mesh' })).toEqual([undefined]);
});
