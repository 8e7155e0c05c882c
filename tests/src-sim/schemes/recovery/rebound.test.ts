import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import {
  alarmAt,
  AT_ONCE,
  CHECKPOINT,
  EXIT,
  load,
  PRINT,
  repeat,
  save,
  script,
  stage,
  store,
} from './stage.ts';

const under = (settings = {}, more = {}, cores = 4) => ({
  machine: { cores, spares: 1, coherence: { kind: 'directory' } },
  schemes: [{ id: 'rebound', detectionBound: 1000, delayedWriteback: 'off', ...settings }],
  ...more,
});
const alarms = (...faults) => ({ detector: AT_ONCE, faults });
const END = { 3: { 80_000: EXIT } };
/** Stores to this many lines of `block`. */
const dirty = (count) => `la t0, block; ${repeat(count, 'sw t5, 0(t0); addi t0, t0, 64')}`;
const BLOCK = 'block: .fill 16384';

describeWith([CROSS_GCC], 'Rebound', () => {
  it("gathers the set of the paper's Figure 4", () => {
    const roles = {
      0: { 80_000: EXIT },
      1: { 14_000: `${load('b')}; ${load('c')}`, 50_000: CHECKPOINT },
      2: { 1000: store('b', 1), 4000: load('d') },
      3: { 1000: `${store('c', 1)}; ${store('e', 1)}; ${dirty(250)}` },
      4: { 1000: store('d', 1), 8000: CHECKPOINT },
      8: { 14_000: load('e'), 50_300: CHECKPOINT },
    };
    const view = stage(script(roles, { b: 0, c: 0, d: 0, e: 0 }, BLOCK), under({}, {}, 9)).until(70_000);
    expect(view.groups('checkpoint')).toEqual(['4', '123', '8']);
    expect([
      view.stat('rebound.declines', 4),
      view.stat('rebound.declines', 3),
      view.stat('rebound.busy', 8) > 0,
    ]).toEqual([1, 1, true]);
  });

  it('rolls back consumers and checkpoints producers', () => {
    const elf = (initiator) => {
      const roles = {
        0: { 1000: store('x', 1) },
        1: { 4000: load('x') },
        2: { 1000: store('y', 1) },
        ...END,
      };
      if (initiator !== undefined) roles[initiator][10_000] = CHECKPOINT;
      return script(roles, { x: 0, y: 0 });
    };
    const rolledBack = (core, settings) =>
      stage(elf(), under(settings, alarms(alarmAt(8000, core))))
        .until(20_000)
        .groups('rollback');
    expect([rolledBack(0), rolledBack(1), rolledBack(1, { scope: 'global' })]).toEqual([
      ['01'],
      ['1'],
      ['0123'],
    ]);
    expect([1, 0].map((core) => stage(elf(core), under()).until(20_000).groups('checkpoint'))).toEqual([
      ['01'],
      ['0'],
    ]);
  });

  it('forgets a last writer whose write is safe', () => {
    const elf = script(
      {
        0: { 1000: `${store('x', 1)}; ${CHECKPOINT}` },
        1: { 10_000: load('x'), 20_000: CHECKPOINT },
        ...END,
      },
      { x: 0 },
    );
    const view = stage(elf, under()).until(15_000);
    const lastWriter = view.array('rebound.last-writer').get(view.addressOf('x') >>> 6);
    expect([view.stat('rebound.noWriter'), lastWriter, view.array('rebound.producers', 1).get(0)]).toEqual([
      1, 0, 1,
    ]);
    expect([view.until(30_000).groups('checkpoint'), view.stat('rebound.declines', 0)]).toEqual([
      ['0', '1'],
      1,
    ]);
  });

  it.each(['off', 'on'])(
    'with delayed writeback %s, a checkpoint is safe a bound after its last writeback',
    (delayedWriteback) => {
      const elf = script(
        { 0: { 5000: CHECKPOINT, 10_000: `${dirty(20)}; ${CHECKPOINT}`, 50_000: 'nop' }, ...END },
        {},
        BLOCK,
      );
      const [first, second] = run(elf, under({ delayedWriteback }, alarms())).events.filter(
        ({ label }) => label === 'checkpoint',
      );
      const backTo = (cycle) =>
        stage(elf, under({ delayedWriteback }, alarms(alarmAt(cycle))))
          .until(30_000)
          .events('rollback')[0].backTo;
      expect([backTo(second.until + 900), backTo(second.until + 1100)]).toEqual([first.cycle, second.cycle]);
    },
  );

  it('stalls less with delayed writeback', () => {
    const elf = script({ 0: { 10: `${dirty(200)}; ${CHECKPOINT}`, 20_000: EXIT } }, {}, BLOCK);
    const [stopped, delayed] = ['off', 'on'].map((delayedWriteback) => run(elf, under({ delayedWriteback })));
    expect([stopped.stats['rebound.writebackDelay'] > 0, delayed.stats['rebound.writebackDelay']]).toEqual([
      true,
      0,
    ]);
    expect(delayed.cycles).toBeLessThan(stopped.cycles);
  });

  it("keeps a producer's data when its consumer rolls back, and its dependence too", () => {
    const roles = {
      0: { 1000: store('x', 5) },
      1: { 20_000: 'la t0, x; li t1, 6; sw t1, 4(t0)' },
      2: { 26_000: load('x') },
      ...END,
    };
    const view = stage(
      script(roles, { x: 0 }),
      under({}, alarms(alarmAt(23_000, 1), alarmAt(30_000, 0))),
    ).until(24_000);
    expect([view.memory('x'), view.memory('x', 4), view.copies('x')]).toEqual([5, 0, []]);
    expect(view.until(32_000).groups('rollback')).toEqual(['1', '02']);
  });

  it('keeps an error that was in a safe checkpoint before the alarm came', () => {
    const elf = script(
      {
        0: { 10: 'li s0, 6', 9000: `${save('x')}; ${CHECKPOINT}`, 15_000: `${load('x')}; ${PRINT}; ${EXIT}` },
      },
      { x: 0 },
    );
    const faults = [
      { site: 'core.register', index: 8, bit: 0, cycle: 5000 },
      { site: 'l1d.data', address: 'x', bit: 9, cycle: 14_000 },
    ];
    const { schemes, machine } = under();
    expect(run(elf, { machine, schemes: [...schemes, 'parity'], faults })).toMatchObject({
      outcome: 'sdc',
      output: '.7\n',
      recoveries: 1,
    });
  });

  it.each([
    ['the assumed detector, which is too late', [], { detector: { kind: 'assumed', latency: 5000 } }, 43],
    ['parity, which stops it', ['parity'], {}, 42],
  ])('passes on a flip in a clean exclusive line with no dependence, under %s', (_, codes, more, value) => {
    const roles = {
      0: { 1000: `${store('x', 42)}; ${CHECKPOINT}` },
      1: { 22_000: load('x'), 40_000: `${PRINT}; ${EXIT}` },
    };
    const { machine, schemes } = under();
    const faults = [{ site: 'l1d.data', address: 'x', core: 0, bit: 0, cycle: 20_000 }];
    const result = run(script(roles, { x: 0 }), {
      machine,
      schemes: [...schemes, ...codes],
      faults,
      ...more,
    });
    expect([result.output, result.recoveries]).toEqual([`.${value}\n`, 1]);
  });

  it.each([
    ['on', 42],
    ['off', 43],
  ])('with consumer tracking %s, a copy of a wrong value ends as %i', (trackConsumers, value) => {
    const roles = {
      0: { 10: 'li s0, 42', 3000: save('x') },
      1: { 6000: `${load('x')}; ${save('y')}` },
      3: { 40_000: `${load('y')}; ${PRINT}; ${EXIT}` },
    };
    const more = {
      detector: { kind: 'assumed', latency: 8000 },
      faults: [{ site: 'core.register', index: 8, bit: 0, cycle: 2000 }],
    };
    expect(run(script(roles, { x: 0, y: 0 }), under({ trackConsumers }, more)).output).toBe(`${value}\n`);
  });
});

it('checkpoints all cores at barriers when asked to', FULL, () => {
  const sizes = (barrierCheckpoint) =>
    run('grid', under({ interval: 20_000, barrierCheckpoint })).events.filter(
      ({ label, cores }) => label === 'checkpoint' && cores.length === 4,
    ).length;
  expect(sizes('on')).toBeGreaterThan(sizes('off'));
});

it('checkpoints early, and stalls, rather than overflow a small log', () => {
  const written = under({ logBytes: '8 KiB' }, alarms(alarmAt(150_000, 1)));
  expect(run('fft', { ...written, machine: { ...written.machine, l1d: { size: '1 KiB' } } }).outcome).toBe(
    'recovered',
  );
});
