import { MemoryDriver, topologiesOf, resolveExperiment } from '#simulator';
import { expect, it } from 'vitest';

const lines = (...numbers) => numbers.map((number) => 0x1000 + 64 * number);

function missesOf(machine, addresses) {
  const driver = new MemoryDriver({ cores: 1, ...machine });
  return driver.measure(() => addresses.forEach((address) => driver.load(0, address)))('coherence.requests');
}

it('LRU keeps a line that is used again, FIFO does not, and random sometimes does', () => {
  const pattern = Array.from({ length: 100 }, (_, i) => lines(0, i + 1)).flat();
  const [lru, fifo, random] = ['lru', 'fifo', 'random'].map((replacement) =>
    missesOf({ l1d: { size: 128, ways: 2, replacement } }, pattern),
  );
  expect([lru, fifo]).toEqual([101, 150]);
  expect(random).toBeGreaterThan(120);
  expect(random).toBeLessThan(165);
  expect(random).not.toBe(fifo);
});

it('an exclusive L2 adds its capacity to the L1, and an inclusive one does not', () => {
  const pattern = Array.from({ length: 60 }, (_, i) => lines(i % 6)[0]);
  const misses = (inclusion) =>
    missesOf({ l1d: { size: 128, ways: 2 }, l2: { size: 256, ways: 4, inclusion } }, pattern);
  expect([misses('exclusive'), misses('inclusive')]).toEqual([6, 60]);
});

it('one miss in a long L2 line serves the short L1 lines within it', () => {
  expect(missesOf({ l1d: { line: 16 }, l2: { size: '64 KiB', line: 128 } }, lines(0, 0.25, 1, 1.75, 2))).toBe(
    2,
  );
});

it.each([
  ['through', 7],
  ['back', 0],
])('a write-%s L1 leaves %i in the L2 after a store of 7', (write, below) => {
  const driver = new MemoryDriver({ cores: 2, l1d: { write }, l2: { size: '64 KiB' } });
  driver.store(0, 0x1000, 7);
  const l2 = driver.hierarchy.nodes[0].outer.front;
  expect([l2.data.field(l2.find(0x1000), 0, 8), driver.load(1, 0x1000)]).toEqual([below, 7]);
});

it.each([
  ['inclusive', 4],
  ['non-inclusive', 3],
])('a %s shared cache smaller than the L1 makes it miss %i times on three lines', (inclusion, misses) => {
  expect(missesOf({ llc: { size: 128, ways: 2, inclusion } }, lines(0, 1, 2, 0))).toBe(misses);
});

it('the prefetcher follows interleaved strides, up and down', () => {
  const driver = new MemoryDriver({ cores: 1, prefetcher: { kind: 'stride' } });
  const grown = driver.measure(() => {
    for (let i = 0; i < 100; i++) for (const address of lines(3 * i, 9000 - 5 * i)) driver.load(0, address);
  });
  expect([grown('prefetch.useful'), grown('prefetch.issued')]).toEqual([2 * 97, 2 * (97 + 4)]);
});

it.each([
  ['torus', 16, 64, 4],
  ['mesh', 16, 48, 6],
  ['mesh', 7, 20, 4],
  ['crossbar', 16, 32, 2],
  ['tree', 16, 40, 4],
  ['tree', 17, 48, 6],
])(
  'a %s of %i nodes has %i links, and unbroken routes of at most %i hops',
  (topology, cores, count, diameter) => {
    const { machine } = resolveExperiment({
      workload: 'fft',
      machine: { cores, coherence: { kind: 'directory' }, network: { topology } },
    });
    const [{ links, route }] = topologiesOf(machine);
    const pairs = Array.from({ length: cores ** 2 }, (_, i) => [i % cores, Math.floor(i / cores)]);
    const arrival = (from, to) =>
      route(from, to).reduce((at, link) => (links[link].from === at ? links[link].to : NaN), from);
    expect(pairs.filter(([from, to]) => arrival(from, to) !== to)).toEqual([]);
    expect([links.length, Math.max(...pairs.map((pair) => route(...pair).length))]).toEqual([
      count,
      diameter,
    ]);
  },
);

it.each([
  [{ l1d: { write: 'through' } }, /needs an inclusive private L2.*machine.l2.size/],
  [{ l2: { size: '64 KiB', line: 32 } }, /l2.line: .*use 64 or more/],
  [{ l2: { size: '64 KiB', line: 128 }, llc: { size: '1 MiB' } }, /llc.line: .*use 128 or more/],
  [{ llc: { size: '3 MiB' } }, /llc.size: .*cannot be built/],
  [{ network: { topology: 'mesh' } }, /cannot order broadcasts/],
  [{ coherence: { kind: 'directory', protocol: 'mosi', forwarding: 'home' } }, /msi or mesi/],
  [{ cores: 256, l2: { size: '16 MiB' } }, /over the limit/],
])('refuses the machine %j', (machine, message) => {
  expect(() => resolveExperiment({ workload: 'fft', machine })).toThrow(message);
});
