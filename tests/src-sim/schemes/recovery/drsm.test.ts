import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { add, CHECKPOINT, EXIT, load, PRINT, repeat, save, script, stage, store } from './stage.ts';

const under = (id, settings = {}, faults = []) => ({
  preset: 'drsm-l',
  machine: { cores: 4, l2: { size: '64 KiB' } },
  schemes: [{ id, heartbeat: 1000, heartbeatTimeout: 1000, ...settings }],
  faults,
});
const death = (cycle, site = 'processor.dead') => [{ site, core: 0, cycle }];
const REPORT = { 3: { 80_000: `${load('x')}; ${PRINT}; ${EXIT}` } };

/** Core 0's buffers: the first word of each logged line, and each count with its R, E or V. */
function trailOf(view) {
  const rows = (name) => {
    const { head, tail } = view.piece(`drsm-l ${name} ends 0`);
    return Array.from(
      { length: head - tail },
      (_, i) =>
        new Int32Array(
          view.array(`drsm-l.${name}`).copyOf((tail + i) % view.array(`drsm-l.${name}`).entries).buffer,
        ),
    );
  };
  return {
    lines: rows('line-buffer').map((words) => words[0]),
    counts: rows('counter-buffer').map((words) => `${words[2]} ${'REV'[words[3]]}`),
  };
}

describeWith([CROSS_GCC], 'DRSM-L', () => {
  it.each(['core.dead', 'processor.dead'])(
    'after %s replays three loads from the trail, and runs the fourth live',
    (site) => {
      const sum = `${load('x')}; add s2, s2, s0`;
      const roles = {
        0: { 1000: repeat(3, sum), 8000: sum, 20_000: `mv s0, s2; ${save('x')}` },
        1: { 5000: store('x', 6) },
        ...REPORT,
      };
      const view = stage(script(roles, { x: 5 }), under('drsm-l', {}, death(12_000, site)));
      expect(trailOf(view.until(11_000))).toEqual({ lines: [5, 6], counts: ['3 E'] });
      expect(view.finish()).toMatchObject({
        outcome: 'recovered',
        output: '21\n',
        stats: { 'drsm-l.replayed': 3 },
      });
      expect(view.groups('rollback')).toEqual(['0']);
    },
  );

  it.each([
    ['on', ['1 R'], 1],
    ['off', [], 2],
  ])(
    'with remote reads logged %s, the trail has %j, and an add that another core has seen ends as %i',
    (logRemoteReads, counts, value) => {
      const view = stage(
        script({ 0: { 1000: add('x') }, 1: { 5000: load('x') }, ...REPORT }, { x: 0 }),
        under('drsm-l', { logRemoteReads }, death(12_000)),
      );
      expect(trailOf(view.until(11_000)).counts).toEqual(counts);
      expect(view.finish().output).toBe(`${value}\n`);
    },
  );

  it('logs a counter that overflows, and checkpoints when a buffer is full', () => {
    const counting = stage(
      script({ 0: { 10: repeat(8, load('x')) }, ...REPORT }, { x: 0 }),
      under('drsm-l', { counterBits: 2 }),
    ).until(5000);
    expect([
      trailOf(counting).counts,
      [...counting.array('drsm-l.l2.counter').bytes].filter(Boolean),
    ]).toEqual([['3 V', '3 V'], [2]]);
    const elf = script(
      { 0: { 10: `la t0, far; ${repeat(9, 'lw s0, 0(t0); addi t0, t0, 128')}` }, ...REPORT },
      { x: 0 },
      'far: .fill 2048',
    );
    const filling = stage(elf, under('drsm-l', { lineBuffer: 4 })).until(20_000);
    expect([filling.stat('drsm-l.lineBufferCheckpoints'), trailOf(filling).lines.length]).toEqual([2, 1]);
  });

  it('saves the only copy of a line from the line buffer', () => {
    const view = stage(
      script({ 0: { 5000: add('x') }, 1: { 1000: store('x', 7) }, ...REPORT }, { x: 0 }),
      under('drsm-l', {}, death(12_000)),
    );
    expect(view.when(() => view.events('rollback').length > 0).memory('x')).toBe(7);
    expect(view.finish()).toMatchObject({ output: '8\n', stats: { 'drsm-l.replayed': 0 } });
  });

  it.each([
    ['tentative', 1],
    ['permanent', 0],
  ])('after a failure in the %s phase of a checkpoint, replays %i accesses', (phase, replayed) => {
    const elf = script({ 0: { 1000: add('x') }, 1: { 5000: load('x') }, ...REPORT }, { x: 0 });
    const written = under('drsm-l', { timer: 10_000 });
    const view = stage(elf, { ...written, machine: { ...written.machine, quantum: 10 } }).until(9900);
    view
      .when(() => view.piece('drsm-l module 0').phase === phase)
      .run.inject({ site: 'processor.dead', core: 0 });
    expect(view.finish()).toMatchObject({
      outcome: 'recovered',
      output: '1\n',
      stats: { 'drsm-l.replayed': replayed },
    });
  });

  it('loses a reservation that it held at the checkpoint, if it did the first time', () => {
    const roles = {
      0: { 1000: `la s3, x; lr.w s0, (s3); ${CHECKPOINT}`, 10_000: `sc.w s0, s0, (s3); ${save('y')}` },
      1: { 6000: store('x', 6), 20_000: load('y') },
      3: { 80_000: `${load('y')}; ${PRINT}; ${EXIT}` },
    };
    expect(run(script(roles, { x: 0, y: 7 }), under('drsm-l', {}, death(30_000)))).toMatchObject({
      outcome: 'recovered',
      output: '.1\n',
      alarms: 1,
    });
  });

  it('exports a wrong value that nothing detects', () => {
    const elf = script({ 0: { 10: 'li s0, 4', 5000: save('x') }, ...REPORT }, { x: 0 });
    expect(
      run(elf, under('drsm-l', {}, [{ site: 'core.register', index: 8, bit: 0, cycle: 3000 }])),
    ).toMatchObject({ outcome: 'sdc', output: '5\n', alarms: 0 });
  });

  it('with parity, stops a module before it supplies a damaged line', () => {
    const written = under('drsm-l', {}, [{ site: 'l1d.data', address: 'x', bit: 1, cycle: 8000 }]);
    const elf = script(
      { 0: { 1000: store('x', 4) }, 3: { 20_000: `1: ${load('x')}; beqz s0, 1b; ${PRINT}; ${EXIT}` } },
      { x: 0 },
    );
    expect(run(elf, written).output).toBe('6\n');
    expect(run(elf, { ...written, schemes: [...written.schemes, 'parity'] })).toMatchObject({
      outcome: 'recovered',
      output: '4\n',
    });
  });
});

describeWith([CROSS_GCC], 'DRSM', () => {
  const elf = () =>
    script(
      { 0: { 1000: store('x', 1) }, 1: { 5000: load('x') }, 2: { 1000: store('y', 1) }, ...REPORT },
      { x: 0, y: 0 },
    );

  it('checkpoints a writer with its reader, and rolls the reader back with the writer', () => {
    const firstGroup = (shortTimerCore) =>
      stage(elf(), under('drsm', { shortTimer: 10_000, shortTimerCore }))
        .until(15_000)
        .groups('commit');
    expect([firstGroup(1), firstGroup(0)]).toEqual([['01'], ['0']]);
    const view = stage(elf(), under('drsm', {}, death(12_000)));
    expect([view.finish().outcome, view.groups('rollback')]).toEqual(['recovered', ['01']]);
  });
});
