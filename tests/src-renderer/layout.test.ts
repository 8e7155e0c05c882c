import { expect, it } from 'vitest';
import { layoutOf } from '../../src-renderer/diagram/layout.ts';
import { gridOf } from '../../src-sim/network/torus.ts';

const [WIDTH, HEIGHT] = [660, 240];
const COUNTS = [1, 2, 3, 4, 7, 16, 61, 64, 256];
const layout = (kind, cores) => layoutOf({ cores, coherence: { kind } }, WIDTH, HEIGHT);
const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it.each(['snooping', 'directory'])('keeps the parts of a %s machine apart and in view', (kind) => {
  for (const cores of COUNTS) {
    const { nodes, memory } = layout(kind, cores);
    const boxes = memory ? [...nodes, memory] : nodes;
    expect(nodes).toHaveLength(cores);
    expect(
      boxes.filter(({ x, y, width, height }) => x < 0 || y < 0 || x + width > WIDTH || y + height > HEIGHT),
    ).toEqual([]);
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  }
});

it('draws one path for each link that the network reports', () => {
  for (const cores of COUNTS) {
    const { columns, rows } = gridOf(cores);
    expect(layout('directory', cores).links).toHaveLength(4 * columns * rows);
    expect(layout('snooping', cores).links).toHaveLength(1);
  }
});
