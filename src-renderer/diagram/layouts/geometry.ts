export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One network, with the nodes that it joins, in pixels. */
export interface Drawing {
  /** One for each core. */
  nodes: Box[];
  /** SVG paths, in the order of the topology's links. */
  links: string[];
  switches: (Box & { vertex: number })[];
  /** An SVG path of the wires that are not links, such as from a node to its switch. */
  stubs: string;
  /** The least distance between links that run side by side. */
  pitch: number;
  /** How far down the drawing reaches. */
  bottom: number;
}

/** A node's place among those drawn, so that partners stand together. */
export type Seating = (node: number) => number;

export const LARGEST_NODE = { width: 240, height: 190 };

/** Equal cells in rows, centred in the space. `aspect` bounds a cell's height by its width. */
export function cellsOf(columns: number, rows: number, space: Box, aspect = 1.5): Box[] {
  const width = Math.min(space.width / columns, 1.2 * LARGEST_NODE.width);
  const height = Math.min(space.height / rows, aspect * width, 1.2 * LARGEST_NODE.height);
  return Array.from({ length: columns * rows }, (_, place) => ({
    x: space.x + (space.width - columns * width) / 2 + (place % columns) * width,
    y: space.y + (space.height - rows * height) / 2 + Math.floor(place / columns) * height,
    width,
    height,
  }));
}

/** Rows and columns for nodes whose network gives them no place, about four times as wide as high. */
export function ranksOf(nodes: number): { columns: number; rows: number } {
  const rows = Math.ceil(Math.sqrt(nodes / 4));
  return { columns: Math.ceil(nodes / rows), rows };
}

export const centreOf = ({ x, width }: Box): number => x + width / 2;
export const bottomOf = ({ y, height }: Box): number => y + height;
