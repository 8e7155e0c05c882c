import { CATALOGUE, InvalidExperiment } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { byEffort, sampleOf, seeds } from '../../support/effort.ts';
import { fitted, randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { REDUNDANCY } from '../schemes/redundancy/experiments.ts';

const MACHINES = byEffort({ quick: 1, full: 4, soak: 40 });
const ROUNDS = 8;

const RESERVE = 'take: lr.w.aqrl t0, (s0); bnez t0, take; sc.w.rl t1, t2, (s0); bnez t1, take';
const SWAP = 'take: amoswap.w.aq t0, t2, (s0); bnez t0, take';
const [SWAP_OUT, STORE_OUT] = ['amoswap.w.rl zero, zero, (s0)', 'fence rw, w; sw zero, (s0)'];
/** How a lock is taken and given back. None backs off, so only fair arbitration lets its owner through. */
const LOCKS = [
  [RESERVE, SWAP_OUT],
  [RESERVE, SWAP_OUT],
  [RESERVE, STORE_OUT],
  [RESERVE, STORE_OUT],
  [SWAP, SWAP_OUT],
  [SWAP, STORE_OUT],
  [
    'addi s3, s0, 4; amoadd.w t3, t2, (s3); take: lw t0, (s0); bne t0, t3, take; fence r, rw',
    'addi t3, t3, 1; fence rw, w; sw t3, (s0)',
  ],
];

/** Rare seeds whose timing starves a hart unless every queue is fair. */
const HARD = {
  reunion: [13, 55, 73, 210],
  dcc: [6, 11, 31, 51, 59, 146],
  'parallel-tlr': [5, 18, 45],
  redac: [20],
  revive: [24, 36],
  'undo-log': [51],
};

const counting = (harts, [take, give], counter) =>
  assemble(`
    la s0, words; li s1, ${ROUNDS}; li t2, 1
    again: ${take}
    lw t0, ${counter}(s0); addi t0, t0, 1; sw t0, ${counter}(s0); ${give}
    addi s1, s1, -1; bnez s1, again
    addi s2, s0, 512; amoadd.w zero, t2, (s2)
    csrr t0, mhartid; bnez t0, park
    li t1, ${harts}; 1: lw t0, (s2); bne t0, t1, 1b
    lw t0, ${counter}(s0); print t0; exit zero
    park: wfi; j park
    .data; .balign 256; words: .space 1024`);

function experimentOf(id, seed, cores, random) {
  const schemes = id ? [{ id, ...REDUNDANCY[id]?.settings(random) }] : [];
  for (let isOnPreset = seed % 2 === 1 && REDUNDANCY[id]; ; isOnPreset = false) {
    try {
      return fitted(
        isOnPreset
          ? {
              preset: id,
              machine: { cores, quantum: random.pick([1, 10, 100]), memory: { jitter: 4 } },
              schemes,
            }
          : { machine: { ...randomMachine(random), cores }, schemes },
      );
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

function expectProgress(id, seed) {
  const random = randomFrom(seed);
  const cores = 2 + (seed % 7);
  const elf = counting(cores, random.pick(LOCKS), random.pick([8, 256]));
  const written = {
    ...experimentOf(id, seed, cores, random),
    seed,
    workload: { harts: 'all' },
    limits: { cycles: 6e6 },
  };
  expect(run(elf, written), JSON.stringify(written)).toMatchObject({
    outcome: 'completed',
    alarms: 0,
    output: `${ROUNDS * cores}\n`,
  });
}

/** Each hart reserves a word of its own, and all those words fall into one set of a 512-byte shared cache. */
const apart = () =>
  assemble(`
    la s0, words; csrr t0, mhartid; slli t0, t0, 9; add s2, s0, t0; li s1, 50
    again: lr.w t0, (s2); addi t0, t0, 1; sc.w t1, t0, (s2); bnez t1, again
    bne t0, s1, again
    addi s2, s0, 64; li t2, 1; amoadd.w zero, t2, (s2)
    csrr t0, mhartid; bnez t0, park
    li t1, 4; 1: lw t0, (s2); bne t0, t1, 1b
    exit zero
    park: wfi; j park
    .data; .balign 512; words: .space 2048`);

describeWith([CROSS_GCC], 'reserved lines that recall each other', () => {
  it.each(['parity', 'lockstep', 'reunion', 'redac'])('stop no hart under %s', (id) => {
    for (const seed of seeds({ quick: 3 * MACHINES })) {
      const random = randomFrom(seed);
      const machine = {
        cores: 4,
        l1d: { size: 256, line: 16, ways: 2 },
        llc: { size: 512, line: 16, ways: 1, banks: 1, inclusion: 'inclusive' },
        memory: { latency: random.pick([0, 20, 100]) },
      };
      const schemes = [{ id, ...REDUNDANCY[id]?.settings(random) }];
      const written = {
        ...fitted({ machine, schemes }),
        workload: { harts: 'all' },
        limits: { cycles: 6e6 },
      };
      expect(run(apart(), written).outcome, JSON.stringify(written)).toBe('completed');
    }
  });
});

describeWith([CROSS_GCC], 'spin locks on 2 to 8 harts', () => {
  it('get on, unprotected', () => {
    for (const seed of seeds({ quick: 15 * MACHINES })) expectProgress(undefined, seed);
  });

  it.each(CATALOGUE.schemes.map(({ id }) => id))('get on under %s', (id) => {
    for (const seed of [...seeds({ quick: MACHINES }), ...sampleOf(HARD[id] ?? [], 6)])
      expectProgress(id, seed);
  });
});
