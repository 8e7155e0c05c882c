import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { add, alarmAt, AT_ONCE, EXIT, load, PRINT, repeat, script, stage, store } from './stage.ts';

/** Checkpoint n is taken at cycle (n - 1) × 10,000. */
const under = (settings = {}, more = {}) => ({
  machine: { cores: 3, coherence: { kind: 'directory', protocol: 'mosi' } },
  schemes: [{ id: 'safetynet', interval: 10_000, ...settings }],
  ...more,
});
const withAlarm = (cycle) => under({}, { detector: AT_ONCE, faults: [alarmAt(cycle)] });

describeWith([CROSS_GCC], 'SafetyNet', () => {
  it("gives a block back to memory until the checkpoint after its grant is validated (the paper's Figure 3)", () => {
    const elf = script({ 0: { 60_000: EXIT }, 1: { 14_000: store('b', 1) } }, { b: 0 });
    expect(stage(elf, under()).until(18_000).owner('b')).toBe(1);
    const early = stage(elf, withAlarm(18_000)).until(18_200);
    expect([early.owner('b'), early.copies('b')]).toEqual([-1, []]);
    const late = stage(elf, withAlarm(22_000)).until(22_200);
    expect([late.owner('b'), late.copies('b')]).toEqual([1, ['1: M 1']]);
  });

  it('validates nothing that follows a request until its data has arrived', () => {
    const elf = script({ 0: { 60_000: EXIT }, 1: { 14_000: store('b', 1) } }, { b: 0 });
    const faults = [{ site: 'message.delay', leg: 'data', core: 1, cycle: 12_000, delay: 12_000 }];
    const view = stage(elf, under({ requestTimeout: 2 }, { faults }));
    expect(view.until(25_000).piece('safetynet numbers').recoveryPoint).toBe(2);
    expect(view.until(29_000).piece('safetynet numbers').recoveryPoint).toBe(3);
    expect(view.finish().outcome).toBe('masked');
  });

  it('logs a block once an interval, and not in the interval in which it came', () => {
    const stores = repeat(100, store('x', 1));
    const elf = script({ 0: { 12_000: stores, 22_000: stores, 32_000: stores, 36_000: EXIT } }, { x: 0 });
    const view = stage(elf, under());
    expect([19_000, 29_000, 39_000].map((cycle) => view.until(cycle).stat('safetynet.loggedStores'))).toEqual(
      [0, 1, 2],
    );
    expect(run(elf, under({ logFilter: 'off' })).stats['safetynet.loggedStores']).toBe(300);
  });

  it('leaves one owner, with the old value, however far a block has travelled', () => {
    const elf = script(
      {
        0: { 1000: store('x', 5), 60_000: EXIT },
        1: { 15_000: store('x', 6), 21_000: store('x', 7) },
        2: { 23_000: load('x') },
      },
      { x: 0 },
    );
    // The detector's latency keeps checkpoint 3 from being validated.
    const view = stage(
      elf,
      under({}, { detector: { kind: 'assumed', latency: 8000 }, faults: [alarmAt(18_000)] }),
    );
    expect(view.until(25_900).copies('x')).toEqual(['1: O 7', '2: S 7']);
    expect([view.until(26_200).copies('x'), view.owner('x')]).toEqual([['0: M 5'], 0]);
  });

  it('counts to 2000 once when a data message is dropped, where the bare machine hangs', () => {
    const counting = repeat(1000, add('n'));
    const elf = script(
      {
        0: { 10: `${counting}; li t2, 2000; 1: ${load('n')}; bne s0, t2, 1b; ${PRINT}; ${EXIT}` },
        1: { 10: counting },
      },
      { n: 0 },
    );
    const written = under(
      { interval: 1000 },
      { faults: [{ site: 'message.drop', leg: 'data', cycle: 3000 }] },
    );
    expect(run(elf, written)).toMatchObject({
      outcome: 'recovered',
      output: '2000\n',
      alarms: 1,
      recoveries: 1,
    });
    expect(run(elf, { ...written, schemes: [] }).outcome).toBe('hang');
  });

  it('stalls a store that finds the log full until the next checkpoint is validated', () => {
    const stores = ['x', 'y', 'z'].map((name) => store(name, 1)).join(';');
    const elf = script({ 0: { 10: stores, 12_000: `${stores}; ${EXIT}` } }, { x: 0, y: 0, z: 0 });
    const [roomy, tight] = [720, 144].map((clbBytes) => run(elf, under({ clbBytes })));
    expect(roomy.cycles).toBeLessThan(15_000);
    expect(tight.cycles).toBeGreaterThan(20_000);
    expect(tight).toMatchObject({
      outcome: 'completed',
      recoveries: 0,
      stats: { 'safetynet.loggedStores': 3 },
    });
  });

  it('lets a wrong value escape when nothing detects it', () => {
    const elf = script({ 0: { 10: 'li s0, 42', 5000: `${PRINT}; ${EXIT}` } });
    const faults = [{ site: 'core.register', index: 8, bit: 0, cycle: 3000 }];
    expect(run(elf, under({}, { faults }))).toMatchObject({ outcome: 'sdc', output: '43\n', alarms: 0 });
    expect(run(elf, under({}, { faults, detector: { kind: 'assumed', latency: 30_000 } }))).toMatchObject({
      outcome: 'recovered',
      output: '42\n',
    });
  });

  it.each([
    ['on', ['0: M 5'], 'recovered'],
    ['off', [], 'due'],
  ])('with transfer logging %s, a dropped transfer leaves the copies %j', (logTransfers, copies, outcome) => {
    const elf = script(
      { 0: { 1000: store('x', 5) }, 1: { 14_000: `${add('x')}; ${PRINT}; ${EXIT}` } },
      { x: 0 },
    );
    const view = stage(
      elf,
      under({ logTransfers }, { faults: [{ site: 'message.drop', leg: 'data', core: 1, cycle: 13_000 }] }),
    );
    view.when(() => view.events('rollback').length > 0);
    expect([view.copies('x'), view.owner('x'), view.finish().outcome]).toEqual([copies, 0, outcome]);
  });

  it('stalls when too many checkpoints await a slow detector', () => {
    const elf = script({ 0: { 200_000: EXIT } });
    const stalled = (latency) =>
      run(elf, under({ watchdog: 20 }, { detector: { kind: 'assumed', latency } })).cycles - latency;
    expect(stalled(39_000)).toBe(stalled(1000));
    expect(stalled(50_000)).toBeGreaterThan(stalled(1000) + 30_000);
  });
});

it('routes around a dead half-switch, but not a whole one', FULL, () => {
  const dead = (half, more) =>
    run('fft', {
      preset: 'safetynet',
      faults: [{ site: 'switch.dead', index: 5, half, cycle: 50_000 }],
      ...more,
    });
  expect(dead('east-west')).toMatchObject({ outcome: 'recovered', recoveries: 1 });
  expect(dead('east-west', { schemes: [] }).outcome).toBe('hang');
  expect(dead(undefined).outcome).toBe('due');
});

it('counts requests as its time base when snooping', () => {
  const checkpoints = (requests) => {
    const written = {
      schemes: [{ id: 'safetynet', timeBase: 'requestCount', requests }],
      faults: [{ site: 'message.drop', cycle: 60_000 }],
    };
    const { outcome, stats } = run('bank', written);
    expect(outcome).toBe('recovered');
    return stats['safetynet.checkpoints'];
  };
  expect(checkpoints(100) / checkpoints(400)).toBeCloseTo(4, 0);
});

it('does not outlive a dead core', () => {
  const { outcome, detail } = run(
    'bank',
    under({}, { faults: [{ site: 'core.dead', core: 1, cycle: 50_000 }] }),
  );
  expect([outcome, detail]).toEqual(['due', expect.stringContaining('core 1 is dead')]);
});
