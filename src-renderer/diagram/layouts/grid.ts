import { gridOf } from '../../../src-sim/network/grid.ts';
import type { Topology } from '../../../src-sim/network/topology.ts';
import { bottomOf, type Box, cellsOf, type Drawing, type Seating } from './geometry.ts';

const HEADINGS: Record<string, [number, number]> = {
  east: [1, 0],
  west: [-1, 0],
  south: [0, 1],
  north: [0, -1],
};
/** The room past the last row and column for the links that wrap around. */
const OVERHANG = 10;
const ARROW = 3;

/**
 * A switch sits at its node's lower right corner. A link is drawn from its switch to halfway to the next, so the two
 * directions of a hop meet in the middle. One that wraps around leaves the grid as an arrow.
 */
export function drawGrid({ kind, links }: Topology, cores: number, space: Box, seatOf: Seating): Drawing {
  const { columns, rows } = gridOf(cores);
  const margin = kind === 'torus' ? OVERHANG : 1;
  const inner = { ...space, width: space.width - margin, height: space.height - margin };
  const places = cellsOf(columns, rows, inner, 1);
  const cells = places.map((_, vertex) => places[seatOf(vertex)]);
  const { width, height } = cells[0];
  const gutter = { x: Math.min(26, 0.24 * width), y: Math.min(22, 0.32 * height) };
  const side = Math.min(12, gutter.x, gutter.y);
  const hubs = cells.map(({ x, y }) => ({ x: x + width - gutter.x / 2, y: y + height - gutter.y / 2 }));
  const nodes = cells
    .slice(0, cores)
    .map(({ x, y }) => ({ x, y, width: width - gutter.x, height: height - gutter.y }));
  const paths = links.map(({ name, from, to }) => {
    const [east, south] = HEADINGS[name.split(' ')[1]];
    const start = `M${hubs[from].x} ${hubs[from].y}`;
    const isOnward = east + south > 0;
    if (isOnward === seatOf(to) > seatOf(from))
      return `${start}l${east * (width / 2 - 1)} ${south * (height / 2 - 1)}`;
    const [cell, gap] = east ? [width, gutter.x] : [height, gutter.y];
    const reach = isOnward ? gap / 2 + OVERHANG - 2 : cell - gap / 2 - 2;
    const [x, y] = [hubs[from].x + east * reach, hubs[from].y + south * reach];
    const barb = (turn: number): string =>
      `${x - ARROW * (east + turn * south)} ${y - ARROW * (south + turn * east)}`;
    return `${start}L${x} ${y}M${barb(1)}L${x} ${y}L${barb(-1)}`;
  });
  return {
    nodes,
    links: paths,
    switches: hubs.map(({ x, y }, vertex) => ({
      vertex,
      x: x - side / 2,
      y: y - side / 2,
      width: side,
      height: side,
    })),
    stubs: nodes
      .map(
        (node, core) => `M${node.x + node.width - 3} ${bottomOf(node) - 3}L${hubs[core].x} ${hubs[core].y}`,
      )
      .join(''),
    pitch: Math.min(gutter.x, gutter.y),
    bottom: bottomOf(cells[cells.length - 1]) + margin,
  };
}
