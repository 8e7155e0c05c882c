import { describe, expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../support/assembly.ts';
import { run, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

/** Core 1 caches x = 1. At about cycle 6,000 core 0 writes 2; core 1 reads it at 7,500 and at 12,000, and prints both. */
const sharing = () =>
  assemble(`
    j start
    .balign 256
    start: csrr s0, mhartid; la s1, x; li t0, 1; bgt s0, t0, 2f
    lw t0, 0(s1); ${wait(5700)}; bnez s0, 1f
    li t0, 2; sw t0, 0(s1)
    2: wfi
    1: ${wait(1500)}; lw s2, 0(s1); ${wait(4500)}; lw s3, 0(s1); print s2; print s3; exit zero
    .data; .balign 256; .zero 128; x: .word 1`);

const strike = (kind, fault) =>
  run(sharing(), {
    machine: { l1i: { line: 256 }, coherence: { kind } },
    faults: [{ cycle: 3000, ...fault }],
  });
const [FRESH, STALE, LATE] = ['2\n2\n', '1\n1\n', '1\n2\n'];

describeWith([CROSS_GCC], 'a faulty message', () => {
  it.each([
    ['snooping', { site: 'message.drop', core: 1 }, 'sdc', STALE],
    ['snooping', { site: 'message.drop', core: 2 }, 'masked', FRESH],
    ['snooping', { site: 'message.misroute', core: 1, to: 3 }, 'sdc', STALE],
    ['snooping', { site: 'message.corrupt', core: 1, bit: 20 }, 'sdc', STALE],
    ['snooping', { site: 'message.delay', core: 1, delay: 3000 }, 'sdc', LATE],
    ['snooping', { site: 'message.delay', delay: 3000 }, 'sdc', LATE],
    ['snooping', { site: 'message.reorder', core: 1, delay: 3000 }, 'sdc', LATE],
    ['snooping', { site: 'controller.skip', core: 1 }, 'sdc', STALE],
    ['directory', { site: 'controller.skip', core: 1 }, 'sdc', STALE],
    ['directory', { site: 'message.corrupt', bit: 64 + 2 }, 'sdc', '6\n6\n'],
    ['directory', { site: 'message.duplicate', leg: 'data' }, 'masked', FRESH],
    ['directory', { site: 'message.delay', leg: 'acknowledgement', delay: 3000 }, 'masked', FRESH],
    ['directory', { site: 'memory.dead', core: 2 }, 'sdc', STALE],
    ['directory', { site: 'switch.dead', index: 2 }, 'sdc', STALE],
    ['directory', { site: 'message.delay', leg: 'forward', delay: 3000 }, 'masked', FRESH],
    ['directory', { site: 'message.drop', leg: 'recall' }, 'not-injected', FRESH],
    ['directory', { site: 'message.drop', leg: 'invalidation', index: 1 }, 'not-injected', FRESH],
  ])('under %s coherence, %j is %s', (kind, fault, outcome, output) => {
    expect(strike(kind, fault)).toMatchObject({ outcome, output });
  });

  it.each([
    [
      { site: 'message.drop', leg: 'data' },
      /core 1 is waiting at .* for the data of block .*\(x\) \(home node 2, owned by no cache\)/,
    ],
    [{ site: 'message.misroute', leg: 'request', core: 2, index: 1 }, /core 1 is waiting .* owned by core 0/],
    [{ site: 'core.dead', core: 1 }, /core 1 is dead/],
    [
      { site: 'memory.dead', core: 2, cycle: 0 },
      /cores 0, 1, 2 and 3 are waiting .* the instructions of .*home node 2/,
    ],
    [{ site: 'node.dead', core: 1 }, /core 1 is dead; core 0 is waiting .* 1 acknowledgement/],
  ])('%j is a deadlock, seen at once, and the result says who waits for what', (fault, detail) => {
    const result = strike('directory', fault);
    expect(result.faults[0].struck).not.toBeNull();
    expect(result.outcome).toBe('hang');
    expect(result.detail).toMatch(detail);
    expect(result.cycles).toBeLessThan(14_000);
  });
});

describe('on a real workload', () => {
  const TORUS = { cores: 9, coherence: { kind: 'directory' }, network: { switches: 'split' } };
  const bank = (machine, ...faults) =>
    run('bank', { machine, faults: faults.map((fault) => ({ cycle: 60_000, ...fault })) });

  it.each([
    [TORUS, { site: 'link.dead', index: 0 }, ['0 east']],
    [TORUS, { site: 'switch.dead', index: 4, half: 'east-west' }, ['3 east', '4 east', '4 west', '5 west']],
    [{ network: { buses: 2 } }, { site: 'link.dead', index: 1 }, ['bus 1']],
  ])('routes go around the damage of %j %j', (machine, fault, dead) => {
    const { outcome, links, stats, reference, cycles } = bank(machine, fault);
    expect([outcome, stats['traffic.lost']]).toEqual(['masked', 0]);
    expect(links.filter(({ isDead }) => isDead).map(({ name }) => name)).toEqual(dead);
    expect(cycles).not.toBe(reference.cycles);
    expect(links.reduce((sum, { bytes }) => sum + bytes, 0)).toBe(stats['traffic.byteHops']);
  });

  it('messages are lost until routes know of the damage', () => {
    const slow = { ...TORUS, network: { switches: 'split', rerouteLatency: 5000 } };
    const { outcome, stats } = bank(slow, { site: 'switch.dead', index: 4, half: 'east-west' });
    expect([outcome, stats['traffic.lost'] > 0]).toEqual(['hang', true]);
  });

  it.each([
    {},
    { coherence: { kind: 'directory', protocol: 'moesi' }, l1d: { size: '1 KiB' } },
    {
      coherence: { kind: 'directory', forwarding: 'home' },
      l1d: { size: '1 KiB' },
      l2: { size: '4 KiB' },
      llc: { size: '16 KiB' },
    },
    {
      consistency: 'tso',
      core: { model: 'out-of-order' },
      prefetcher: { kind: 'stride' },
      l1d: { size: '1 KiB' },
    },
  ])('whole messages that are only late do no harm on %j', (machine) => {
    const { outcome, detail, faults } = bank(machine, {
      site: 'message.delay',
      delay: 300,
      meanInterval: 500,
      cycle: 0,
    });
    expect([outcome, detail]).toEqual(['masked', '']);
    expect(faults[0].strikes).toBeGreaterThan(100);
  });

  it('a dead memory really loses its bytes', () => {
    const live = start('bank');
    const { blocks } = live.simulation.machine.hierarchy.memory;
    const areEmpty = () =>
      [0, 1, 2, 3].map((node) => blocks.copyOf(0x8000_0000 / 64 + node).every((byte) => byte === 0));
    live.inject({ site: 'memory.dead', core: 2 });
    expect(areEmpty()).toEqual([false, false, true, false]);
  });
});

describeWith([CROSS_GCC], 'a deadlock in which cores spin', () => {
  const lock = (body) =>
    assemble(`
      csrr s0, mhartid; la s1, lock; li s2, 1
      again: amoswap.w t0, s2, (s1); beqz t0, 1f
      2: ${body}; j again
      1: ${wait(200_000)}; sw zero, 0(s1); exit zero
      .data; .balign 64; lock: .word 0`);

  it.each(['nop', 'lw t0, 0(s1); bnez t0, 2b', 'sw s0, -4(sp)'])(
    'is recognised long before the budget, with `%s` in the loop',
    (body) => {
      const { outcome, detail, cycles } = run(lock(body), {
        faults: [{ site: 'core.dead', core: 0, cycle: 5000 }],
      });
      expect([outcome, detail]).toEqual([
        'hang',
        expect.stringMatching(/deadlock: core 0 is dead; .*spinning at/),
      ]);
      expect(cycles).toBeLessThan(60_000);
    },
  );

  it.each([
    ['a counter', 'li t0, 100000; 1: addi t0, t0, -1; bnez t0, 1b'],
    [
      'a counter in memory',
      'li t1, 50000; 1: lw t0, -4(sp); addi t0, t0, 1; sw t0, -4(sp); slt t0, t0, t1; bnez t0, 1b',
    ],
    ['the clock', 'li t1, 300000; 1: rdcycle t0; slt t0, t0, t1; bnez t0, 1b'],
    ['the timer', 'li t1, 3000; li t2, 0x0200bff8; 1: lw t0, 0(t2); slt t0, t0, t1; bnez t0, 1b'],
  ])('is not seen in a loop that waits on %s', (_, loop) => {
    expect(run(assemble(`${loop}; exit zero`)).outcome).toBe('completed');
  });
});
