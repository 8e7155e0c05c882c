import type { Layout, Link } from './topology.ts';

/** The squarest grid that holds the nodes. Places left over in the last row have a switch and no node. */
export function gridOf(nodes: number): { columns: number; rows: number } {
  let rows = Math.floor(Math.sqrt(nodes));
  for (let exact = rows; 3 * exact * exact >= nodes; exact--) {
    if (nodes % exact === 0) return { columns: nodes / exact, rows: exact };
  }
  const columns = Math.ceil(nodes / rows);
  rows = Math.ceil(nodes / columns);
  return { columns, rows };
}

/** A node's place in an order that puts each hart's replicas right after its first core. */
export function seatOf(node: number, nodes: number, harts = nodes): number {
  const copies = Math.floor(nodes / harts);
  return node < copies * harts ? (node % harts) * copies + Math.floor(node / harts) : node;
}

/** A mesh or torus. Messages go the shorter way along the row, then along the column. Replicas sit beside their harts. */
export function gridLayout(nodes: number, wraps: boolean, harts?: number): Layout {
  const { columns, rows } = gridOf(nodes);
  const seats = Array.from({ length: columns * rows }, (_, vertex) => seatOf(vertex, nodes, harts));
  const axes = [
    { half: 'east-west', length: columns, stride: 1, names: ['east', 'west'] },
    { half: 'north-south', length: rows, stride: columns, names: ['south', 'north'] },
  ] as const;
  const placeOn = ({ length, stride }: (typeof axes)[number], vertex: number): number =>
    Math.floor(seats[vertex] / stride) % length;
  const links: Link[] = [];
  const numbers = new Map<string, number>();
  for (let from = 0; from < columns * rows; from++) {
    for (const axis of axes) {
      [1, -1].forEach((step, way) => {
        const place = placeOn(axis, from);
        const next = (place + step + axis.length) % axis.length;
        if (next === place || (!wraps && next !== place + step)) return;
        const name = `${from} ${axis.names[way]}`;
        numbers.set(
          name,
          links.push({
            name,
            from,
            to: seats.indexOf(seats[from] + (next - place) * axis.stride),
            half: axis.half,
          }) - 1,
        );
      });
    }
  }
  function route(at: number, to: number): number[] {
    const path: number[] = [];
    for (const axis of axes) {
      while (placeOn(axis, at) !== placeOn(axis, to)) {
        const ahead = placeOn(axis, to) - placeOn(axis, at);
        const isForward = wraps ? 2 * ((ahead + axis.length) % axis.length) <= axis.length : ahead > 0;
        path.push(numbers.get(`${at} ${axis.names[isForward ? 0 : 1]}`) ?? 0);
        at = links[path[path.length - 1]].to;
      }
    }
    return path;
  }
  return { vertices: columns * rows, links, route };
}
