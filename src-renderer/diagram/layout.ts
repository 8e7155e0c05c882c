/** Places a machine's parts in a rectangle of pixels. Each shape of network is one function in `layouts`. */
import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
import { gridOf, seatOf } from '../../src-sim/network/grid.ts';
import type { Topology } from '../../src-sim/network/topology.ts';
import { drawBuses } from './layouts/bus.ts';
import type { Box, Drawing } from './layouts/geometry.ts';
import { drawGrid } from './layouts/grid.ts';
import { drawTree } from './layouts/tree.ts';

export interface Layout extends Drawing {
  /** The shared cache and main memory. Absent where there is only memory, spread over the nodes. */
  home?: Box;
}

const DRAW = { bus: drawBuses, tree: drawTree, crossbar: drawTree, mesh: drawGrid, torus: drawGrid };
const HOME = { width: 400, height: 24 };

export function layoutOf(
  { cores, harts, llc }: MachineConfig,
  topology: Topology,
  width: number,
  height: number,
): Layout {
  const isBus = topology.kind === 'bus';
  const hasHome = isBus || llc.size > 0;
  const footer = hasHome ? HOME.height + (isBus ? 0 : 2) : 0;
  const space = { x: 2, y: 2, width: width - 4, height: height - 2 - footer };
  const span = Math.min(width, llc.size > 0 ? HOME.width : HOME.width / 2);
  const drawing = DRAW[topology.kind](topology, cores, space, (node) => seatOf(node, cores, harts));
  const home = {
    x: (width - span) / 2,
    y: drawing.bottom + footer - HOME.height,
    width: span,
    height: HOME.height,
  };
  return { ...drawing, home: hasHome ? home : undefined };
}

export function captionOf({ kind, links }: Topology, { cores, network }: MachineConfig): string {
  if (kind === 'bus') return links.length === 1 ? 'Shared bus' : `${links.length} buses`;
  if (kind === 'crossbar') return 'Crossbar';
  if (kind === 'tree') return `Tree, fan-out ${network.fanOut}`;
  const { columns, rows } = gridOf(cores);
  return `${columns} × ${rows} ${kind}${kind === 'torus' ? ', arrows wrap around' : ''}`;
}
