/** Places a machine's parts in a rectangle of pixels. Each topology is one function. */
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import { gridOf } from '../../src-sim/network/grid.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Layout {
  caption: string;
  /** One for each core. */
  nodes: Box[];
  /** SVG paths, in the order of the network's links. */
  links: string[];
  /** Absent where memory is spread over the nodes. */
  memory?: Box;
}

const LARGEST_NODE = { width: 240, height: 170 };
const MEMORY_HEIGHT = 28;
/** East, west, south and north. */
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** Equal cells in rows, centred in the space, with a node in the middle of each. */
function cellsOf(columns: number, rows: number, width: number, height: number): { cell: Box; node: Box }[] {
  const across = Math.min(width / columns, 1.25 * LARGEST_NODE.width);
  const down = Math.min(height / rows, 1.5 * across, 1.35 * LARGEST_NODE.height);
  const node = {
    width: Math.min(across * (rows === 1 ? 0.9 : 0.7), LARGEST_NODE.width),
    height: Math.min(down * 0.68, across * 1.1, LARGEST_NODE.height),
  };
  return Array.from({ length: columns * rows }, (_, place) => {
    const x = (width - columns * across) / 2 + (place % columns) * across;
    const y = (height - rows * down) / 2 + Math.floor(place / columns) * down;
    return {
      cell: { x, y, width: across, height: down },
      node: { x: x + (across - node.width) / 2, y: y + (down - node.height) / 2, ...node },
    };
  });
}

function bus(cores: number, width: number, height: number): Layout {
  const rows = Math.ceil(Math.sqrt(cores / 4));
  const columns = Math.ceil(cores / rows);
  const drop = MEMORY_HEIGHT / 2;
  const places = cellsOf(columns, rows, width - 4, height - MEMORY_HEIGHT - drop - 2).slice(0, cores);
  const [first, last] = [places[0].cell, places[cores - 1].cell];
  const bottom = last.y + last.height;
  const taps = places.map(
    ({ cell, node }) =>
      `M${cell.x + cell.width / 2} ${node.y + node.height}V${cell.y + cell.height}` +
      `M${first.x + 2} ${cell.y + cell.height}H${first.x + columns * first.width}`,
  );
  const spine = `M${first.x + 2} ${first.y + first.height}V${bottom}M${width / 2 - 2} ${bottom}v${drop}`;
  return {
    caption: 'Shared bus',
    nodes: places.map(({ node }) => node),
    links: [taps.join('') + spine],
    memory: { x: width / 2 - 92, y: bottom + drop, width: 180, height: MEMORY_HEIGHT },
  };
}

/** A link is drawn from its switch to halfway to the next, so the two directions of a hop meet in the middle. */
function torus(cores: number, width: number, height: number): Layout {
  const { columns, rows } = gridOf(cores);
  const places = cellsOf(columns, rows, width, height);
  return {
    caption: `${columns} × ${rows} torus, memory at every node`,
    nodes: places.slice(0, cores).map(({ node }) => node),
    links: places.flatMap(({ cell }) =>
      DIRECTIONS.map(([east, south]) => {
        const [x, y] = [cell.width / 2, cell.height / 2];
        return (east ? columns : rows) > 1 ? `M${cell.x + x} ${cell.y + y}l${east * x} ${south * y}` : '';
      }),
    ),
  };
}

export function layoutOf({ cores, coherence }: MachineConfig, width: number, height: number): Layout {
  return (coherence.kind === 'snooping' ? bus : torus)(cores, width, height);
}
