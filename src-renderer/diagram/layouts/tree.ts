import type { Topology } from '../../../src-sim/network/topology.ts';
import { bottomOf, type Box, cellsOf, centreOf, type Drawing, ranksOf, type Seating } from './geometry.ts';

const TALLEST_LEVEL = 40;

/**
 * A tree or a crossbar. A switch is a bar over its children. Nodes stand in columns, each with a lane of its own up
 * the column's side. The lower half of a wire is the link up, and the upper half the link down.
 */
export function drawTree(
  { kind, vertices, links }: Topology,
  cores: number,
  space: Box,
  seating: Seating,
): Drawing {
  // In a tree, a node stays under its switch.
  const seatOf = (core: number): number => (kind === 'crossbar' ? seating(core) : core);
  const childrenOf = (vertex: number): number[] =>
    links.filter(({ from, to }) => to === vertex && from < to).map(({ from }) => from);
  const levelOf = (vertex: number): number => (vertex < cores ? 0 : 1 + levelOf(childrenOf(vertex)[0]));
  const levels = levelOf(vertices - 1);
  const rise = Math.min(TALLEST_LEVEL, (0.4 * space.height) / levels);
  const thickness = Math.min(10, 0.4 * rise);

  const { columns, rows } = ranksOf(cores);
  const below = { ...space, y: space.y + levels * rise, height: space.height - levels * rise };
  const cells = cellsOf(columns, rows, below);
  const gutter = rows === 1 ? 0.1 * cells[0].width : Math.min(0.45 * cells[0].width, 9 * rows);
  const pitch = rows === 1 ? 12 : gutter / rows;
  const nodes = Array.from({ length: cores }, (_, core): Box => {
    const { x, y, width, height } = cells[(seatOf(core) % rows) * columns + Math.floor(seatOf(core) / rows)];
    const gap = Math.min(8, 0.15 * height);
    return { x: x + (rows === 1 ? gutter / 2 : 0), y, width: width - gutter, height: height - gap };
  });

  /** Where each vertex's wire starts upward. */
  const feet = nodes.map((node, core) =>
    seatOf(core) % rows === 0
      ? { x: centreOf(node), y: node.y }
      : { x: node.x + node.width + pitch * (seatOf(core) % rows), y: node.y + node.height / 2 },
  );
  const switches: Drawing['switches'] = [];
  for (let vertex = cores; vertex < vertices; vertex++) {
    const places = childrenOf(vertex).map((child) => feet[child].x);
    const lip = places.length === 1 ? Math.min(6, pitch / 2) : Math.min(6, pitch / 3);
    const x = Math.min(...places) - lip;
    const y = cells[0].y - levelOf(vertex) * rise + 1;
    const bar = { vertex, x, y, width: Math.max(...places) + lip - x, height: thickness };
    switches.push(bar);
    feet.push({ x: centreOf(bar), y });
  }
  const paths = links.map(({ from, to }) => {
    const [child, parent] = [Math.min(from, to), Math.max(from, to)];
    const { x, y } = feet[child];
    const top = feet[parent].y + thickness;
    const middle = (y + top) / 2;
    if (from === parent) return `M${x} ${top}V${middle - 0.5}`;
    const side = child < cores && seatOf(child) % rows > 0 ? nodes[child].x + nodes[child].width : x;
    return `M${side} ${y}H${x}V${middle + 0.5}`;
  });
  return { nodes, links: paths, switches, stubs: '', pitch, bottom: bottomOf(cells[cells.length - 1]) };
}
