import type { Topology } from '../../../src-sim/network/topology.ts';
import {
  bottomOf,
  type Box,
  cellsOf,
  centreOf,
  type Drawing,
  LARGEST_NODE,
  ranksOf,
  type Seating,
} from './geometry.ts';

const WIDEST_PITCH = 8;
const TALLEST_NODE = 150;

/** Each bus runs under every row of nodes, down the left side, and to the memory below. */
export function drawBuses({ links }: Topology, cores: number, space: Box, seatOf: Seating): Drawing {
  const { columns, rows } = ranksOf(cores);
  const buses = links.length;
  const pitch = Math.min(WIDEST_PITCH, (0.45 * space.height) / rows / (buses + 1));
  const band = pitch * (buses + 1);
  const inner = { ...space, x: space.x + band, width: space.width - 2 * band, height: space.height - 6 };
  const cells = cellsOf(
    columns,
    rows,
    inner,
    Math.min(1.2, (TALLEST_NODE * columns) / Math.min(inner.width, columns * LARGEST_NODE.width)) +
      (band * columns) / inner.width,
  ).slice(0, cores);
  const bottom = Math.min(bottomOf(space), bottomOf(cells[cores - 1]) + 2 * WIDEST_PITCH);
  const nodes = cells.map(({ x, y, width, height }) => ({
    x: x + 0.05 * width,
    y,
    width: 0.9 * width,
    height: height - band,
  }));
  const spread = Math.min(pitch, (0.8 * nodes[0].width) / buses);
  const paths = links.map((_, bus) => {
    const offset = (bus - (buses - 1) / 2) * spread;
    const railOf = (node: Box): number => bottomOf(node) + pitch * (bus + 1);
    const left = cells[0].x - pitch * (bus + 0.5);
    const right = cells[0].x + columns * cells[0].width;
    const last = railOf(nodes[cores - 1]);
    return [
      ...nodes.map((node) => `M${centreOf(node) + offset} ${bottomOf(node)}V${railOf(node)}`),
      ...nodes.filter((_, core) => core % columns === 0).map((node) => `M${left} ${railOf(node)}H${right}`),
      `M${left} ${railOf(nodes[0])}V${last}`,
      `M${centreOf(space) + offset} ${last}V${bottom}`,
    ].join('');
  });
  return {
    nodes: nodes.map((_, core) => nodes[seatOf(core)]),
    links: paths,
    switches: [],
    stubs: '',
    pitch,
    bottom,
  };
}
