import { CATALOGUE } from '#simulator';
import { describe, expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, isAtLeast, seedAt, seeds } from '../../../support/effort.ts';
import { fitted } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, outputOf, run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { campaignOn, pair, settleAll, SMALL_CACHES } from '../../experiments/campaign/programs.ts';
import { EXIT, load, PRINT, script } from '../recovery/stage.ts';
import { expectCoverage, expectUnchangedBySnapshots } from '../targets.ts';
import { REDUNDANCY, redundantMachine, redundantTrials } from './experiments.ts';
import { staged } from './stage.ts';

const IDS = Object.keys(REDUNDANCY);
const HARTS = [undefined, 1, 2, 3, 8];

function expectAsUnprotected(workload, written) {
  const result = run(workload, written);
  expect(result, workload).toMatchObject({
    outcome: 'completed',
    alarms: 0,
    recoveries: 0,
    output: outputOf(workload),
  });
  expect(new Set(cyclesByCore(result))).toEqual(new Set([result.cycles]));
}

describe.each(IDS)('%s', (id) => {
  it('runs a workload with locks on two harts of its preset', () => {
    expectAsUnprotected('bank', { preset: id, machine: { cores: 2 } });
  });

  it.each(HARTS)('on its preset with %s harts, workloads print what they do unprotected', FULL, (cores) => {
    const isTurn = (index) =>
      isAtLeast('soak') || (index + IDS.indexOf(id)) % 12 === 2 * HARTS.indexOf(cores);
    for (const { id: workload } of CATALOGUE.workloads.filter((_, index) => isTurn(index)))
      expectAsUnprotected(workload, { preset: id, machine: { cores } });
  });

  it('is unchanged by snapshots', FULL, () => {
    for (const seed of seeds({ quick: 1, soak: 6 })) {
      const random = randomFrom(seed);
      const stride = (_, whole) => 1 + random.below(whole.cycles / 2);
      expectUnchangedBySnapshots('fft', redundantMachine(id, random), stride);
    }
  });
});

describeWith([CROSS_GCC], 'on random machines', () =>
  describe.each(IDS)('%s', (id) => {
    const { sites, ends, deathEnds } = REDUNDANCY[id];
    const endsAs =
      (outcome) =>
      ({ target, struck }) => {
        expect(target.clean, JSON.stringify(target.written)).toMatchObject({
          outcome: 'completed',
          alarms: 0,
        });
        return target.expect(['masked', 'not-injected', outcome], [struck]).outcome === outcome;
      };

    it('lets no transient fault in a core corrupt a result', () => {
      const wanted = byEffort({
        quick: { acted: 3, harmful: 1 },
        full: { acted: 30, harmful: 10 },
        soak: { acted: 700, harmful: 200 },
      });
      expectCoverage(redundantTrials(id, seedAt(0), sites), wanted, endsAs(ends));
    });

    it(`finds a dead core, and ends as ${deathEnds}`, FULL, () => {
      const wanted = byEffort({ quick: { acted: 8, harmful: 4 }, soak: { acted: 100, harmful: 40 } });
      expectCoverage(redundantTrials(id, seedAt(0), ['core.dead']), wanted, endsAs(deathEnds));
    });
  }),
);

it("REDAC gets past an atomic when the loads after it evict each other's lines", FULL, () => {
  const machine = {
    cores: 1,
    consistency: 'tso',
    l1d: { size: 64, line: 32, ways: 1 },
    victim: { entries: 0 },
  };
  const written = fitted({ machine, schemes: ['redac'], limits: { cycles: 1e8, instructions: 2e7 } });
  expect(run('bank', written)).toMatchObject({ outcome: 'completed', output: outputOf('bank') });
});

/** Each hart adds to one word by `lr.w`, to another under a spin lock, and to a third with no lock at all. */
const racing = (harts) =>
  assemble(`
    la s0, words; li s1, 12
    again: lr.w t0, (s0); addi t0, t0, 1; sc.w t1, t0, (s0); bnez t1, again
    addi s2, s0, 4; li t2, 1
    spin: lw t0, (s2); bnez t0, spin; amoswap.w.aq t0, t2, (s2); bnez t0, spin
    lw t0, 8(s0); addi t0, t0, 1; sw t0, 8(s0); fence rw, w; sw zero, (s2)
    lw t0, 256(s0); addi t0, t0, 1; sw t0, 256(s0)
    addi s1, s1, -1; bnez s1, again
    addi s2, s0, 512; amoadd.w zero, t2, (s2)
    csrr t0, mhartid; bnez t0, park
    li t1, ${harts}; 1: lw t0, (s2); bne t0, t1, 1b
    lw t0, (s0); print t0; lw t0, 8(s0); print t0; exit zero
    park: wfi; j park
    .data; .balign 256; words: .space 1024`);

/** Counts 20 timer interrupts and an illegal instruction in a handler, and reads the clock. */
const interrupted = () =>
  assemble(`
    la t0, handler; csrw mtvec, t0; li s1, 0x2004000; li s2, 0x200bff8; sw zero, 4(s1); li t0, 0x80; csrw mie, t0
    .word 0; csrsi mstatus, 8
    li t1, 10; 1: addi s4, s4, 1; blt s0, t1, 1b
    li t1, 20; 2: wfi; blt s0, t1, 2b
    csrci mstatus, 8; rdcycle t0; csrw mtvec, zero; print s0; print s3; exit zero
    handler: csrr t3, mcause; bltz t3, timer; addi s3, s3, 1; csrr t3, mepc; addi t3, t3, 4; csrw mepc, t3; mret
    timer: addi s0, s0, 1; lw t3, (s2); addi t3, t3, 60; sw t3, (s1); mret`);

describeWith([CROSS_GCC], 'redundant cores', () => {
  it.each(IDS)('under %s, racing harts get on, whatever the timing', (id) => {
    for (const seed of seeds({ quick: 2, full: 14, soak: 112 })) {
      const random = randomFrom(seed);
      const cores = 2 + (seed % 7);
      const machine = {
        cores,
        quantum: random.pick([1, 10, 100]),
        consistency: random.pick(['sc', 'tso']),
        core: { model: random.pick(['in-order', 'out-of-order']) },
        memory: { jitter: 30 },
      };
      const fit = fitted({ machine, schemes: [{ id, ...REDUNDANCY[id].settings(random) }] });
      const written = { ...fit, seed, workload: { harts: 'all' }, limits: { cycles: 2e7 } };
      expect(run(racing(cores), written), JSON.stringify(written)).toMatchObject({
        outcome: 'completed',
        output: `${12 * cores}\n${12 * cores}\n`,
      });
    }
  });

  it.each(IDS)('under %s, an atomic that overwrites its own operand stores no wrong one unnoticed', (id) => {
    const roles = {
      0: { 10: 'la t0, x; li t1, 4; nop; here: nop; amoswap.w t1, t1, (t0)' },
      1: { 9000: `${load('x')}; ${PRINT}; ${EXIT}` },
    };
    const view = staged(script(roles, { x: 0 }), { id }, fitted({ machine: {}, schemes: [id] }).machine);
    // A flip in the mute leaves the vocal right, so only its detection shows.
    expect(view.at('here', 2).strike({ site: 'core.register', core: 2, index: 6, bit: 0 }).end()[0]).toBe(
      REDUNDANCY[id].ends,
    );
  });

  it.each(IDS)('under %s, a write that has become another kind is noticed', (id) => {
    const machine = fitted({ machine: { consistency: 'tso' }, schemes: [id] }).machine;
    for (const [write, bit] of [
      ['amoswap.w zero, zero, (t0)', 27],
      ['sw zero, (t0)', 13],
    ]) {
      const roles = {
        0: { 10: `la t0, x; nop; here: ${write}; fence` },
        1: { 9000: `${load('x')}; ${PRINT}; ${EXIT}` },
      };
      const view = staged(script(roles, { x: 0x1234 }), { id }, machine).at('here');
      expect(view.strike({ site: 'core.instruction', bit }).end()[0], write).toBe(REDUNDANCY[id].ends);
    }
  });

  it.each(IDS)('under %s, an atomic whose result goes to another register is noticed in time', (id) => {
    const roles = { 0: { 10: `la t0, x; nop; here: amoswap.w s0, zero, (t0); ${PRINT}; ${EXIT}` } };
    const view = staged(script(roles, { x: 0x1234 }), { id }, fitted({ machine: {}, schemes: [id] }).machine);
    expect(view.at('here').strike({ site: 'core.instruction', bit: 8 }).end()[0]).toBe(REDUNDANCY[id].ends);
  });

  it.each(IDS)('under %s, traps and interrupts reach all replicas alike', (id) => {
    for (const model of ['in-order', 'out-of-order'])
      expect(run(interrupted(), fitted({ machine: { core: { model } }, schemes: [id] }))).toMatchObject({
        outcome: 'completed',
        output: '20\n1\n',
        alarms: 0,
      });
  });

  it.each(IDS)(
    'under %s, acceleration changes no trial, and a fault that changes nothing is masked',
    FULL,
    (id) => {
      const own = id === 'lockstep' || id === 'tmr' ? [] : [`${id}.*`];
      const campaign = { sites: ['core.register', 'core.result', 'l1d.data', ...own] };
      const { runner } = campaignOn(pair(), fitted({ machine: SMALL_CACHES, schemes: [id], campaign }));
      const [fast, plain] = [true, false].map((isAccelerated) =>
        settleAll(runner(isAccelerated), 48).map(({ trial }) => trial),
      );
      expect(fast).toEqual(plain);
      expect(fast.map(({ outcome }) => outcome)).toEqual(
        expect.arrayContaining(['masked', REDUNDANCY[id].ends]),
      );
    },
  );
});
