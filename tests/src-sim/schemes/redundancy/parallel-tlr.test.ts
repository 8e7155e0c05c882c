import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, repeat, script, store } from '../recovery/stage.ts';
import { staged } from './stage.ts';

const MACHINE = {
  l1d: { size: 1024, ways: 1, line: 16 },
  llc: { size: '64 KiB', inclusion: 'non-inclusive' },
};
/** Epochs so long that only the test, a full section or the end of the program ends one. */
const under = (elf, settings, machine) =>
  staged(
    elf,
    { id: 'parallel-tlr', instructions: 65_536, watchdog: 1e6, ...settings },
    { ...MACHINE, ...machine },
  );
const STATES = ['invalid', 'valid', 'superseded'];

describeWith([CROSS_GCC], 'parallel TLR', () => {
  it.each([
    ['on', 1],
    ['off', 3],
  ])(
    'keeps one version of a line for each epoch, and with delayedWriteback %s writes %i',
    (delayedWriteback, writebacks) => {
      const roles = {
        0: { 12_000: EXIT },
        1: { 1000: store('x', 1) },
        2: { 4000: store('x', 2) },
        3: { 5500: store('x', 3), 8500: store('x', 4) },
      };
      const view = under(script(roles, { x: 0 }), { delayedWriteback }, { cores: 4 }).hold(4);
      for (const cycle of [3500, 7500, 11_000]) view.until(cycle).replica(0).epochs.end();
      const versions = [
        [1, 0],
        [2, 1],
        [3, 1],
        [3, 2],
      ];
      expect(
        versions.map(([core, epoch]) => STATES[view.array('parallel-tlr.pcb.state', core).get(32 * epoch)]),
      ).toEqual(['superseded', 'invalid', 'superseded', 'valid']);
      expect(view.release(4).end('writebacks')).toEqual(['completed', '', writebacks]);
    },
  );

  it.each([
    ['strict', 0],
    ['selective', 1],
    ['blind', 1],
  ])(
    'under %s order, a distant race with a late winner takes %i rollbacks of verification',
    (order, replays) => {
      const elf = script(
        { 0: { 1000: store('x', 1) }, 1: { 2000: `${load('x')}; ${PRINT}; ${EXIT}` } },
        { x: 0 },
      );
      const view = under(elf, { order }).hold(2).until(9000).release(2);
      expect(view.end('subepochs', 'replays', 'rollbacks')).toEqual(['completed', '1', 1, replays, 0]);
    },
  );

  it('under selective order, waits for the winner of a tight race', () => {
    const elf = script(
      { 0: { 1000: store('x', 1) }, 1: { 2000: `${load('x')}; ${PRINT}; ${EXIT}` } },
      { x: 0 },
    );
    const view = under(elf, { order: 'selective', tightness: 10_000 }).hold(2).until(9000).release(2);
    expect(view.end('replays')).toEqual(['completed', '1', 0]);
  });

  it('sees a race with a reader that has evicted the line, at the write', () => {
    const roles = {
      0: { 500: `${load('x')}; lw s0, 1024(t0)` },
      1: { 2000: `${load('x')}; here: sw s0, 0(t0); done: ${EXIT}` },
    };
    const view = under(script(roles, { x: 0 }, '.space 2048'));
    expect([view.at('here', 1).stat('parallel-tlr.subepochs'), view.end('subepochs')[2]]).toEqual([0, 1]);
  });

  it('puts a 33rd line in a new epoch', () => {
    const view = under(
      script(
        { 0: { 10: `la t0, big; ${repeat(33, 'sw t0, 0(t0); addi t0, t0, 16')}; done: ${EXIT}` } },
        {},
        'big: .space 1024',
      ),
      {},
      { cores: 1 },
    );
    const { buffer } = view.hold(1).at('done').replica(0);
    expect([0, 1].map((epoch) => buffer.entriesOf(epoch).length)).toEqual([32, 1]);
  });

  it('recovers from a lost invalidation', () => {
    const roles = {
      0: { 2000: `la t0, x; li t1, 1; here: sw t1, 0(t0); ${store('flag', 1)}` },
      1: { 500: load('x'), 4000: `${load('flag')}; ${load('x')}; ${PRINT}; ${EXIT}` },
    };
    const view = under(script(roles, { x: 0, flag: 0 }), {}, { l1i: { line: 256 } })
      .at('here')
      .strike({ site: 'message.drop', leg: 'request', core: 1 });
    expect(view.end('rollbacks')).toEqual(['recovered', '1', 1]);
  });

  it('misses a flip in what both wavefronts read', () => {
    const view = under(script({ 0: { 1000: `${load('x')}; ${PRINT}; ${EXIT}` } }, { x: 4 })).until(500);
    expect(view.strike({ site: 'memory', address: 'x', bit: 0 }).end('rollbacks')).toEqual(['sdc', '5', 0]);
  });

  it.each([
    ['on', 'recovered', '6'],
    ['off', 'sdc', '7'],
  ])('with clearCaches %s, a rollback ends as %s', (clearCaches, ...end) => {
    const elf = script(
      { 0: { 10: `${load('x')}; addi s0, s0, 1; sw s0, 0(t0); here: ${load('x')}; ${PRINT}; ${EXIT}` } },
      { x: 5 },
    );
    const view = under(elf, { clearCaches }, { cores: 1 }).at('here');
    expect(view.strike({ site: 'core.register', index: 20, bit: 3 }).end()).toEqual(end);
  });

  it.each([0, 1])('learns that core %i is dead only from its watchdog, and gives up', (core) => {
    const elf = script({ 0: { 1000: 'here: nop', 90_000: EXIT } });
    for (const delay of [0, 70, 140]) {
      const view = under(elf, { instructions: 200, watchdog: 5000 }, { cores: 1 }).at('here').after(delay);
      const diedAt = view.strike({ site: 'core.dead', core }).machine.cycle;
      expect(view.end('rollbacks')).toEqual(['due', '', 3]);
      expect(view.events('retry')[0].cycle - diedAt).toBeGreaterThanOrEqual(5000);
    }
  });

  it('finds a computing core that has died while its partner and all others sleep', () => {
    const elf = script({ 0: { 1000: 'here: nop', 9000: EXIT } });
    const view = under(elf, { watchdog: 5000 }).at('here').strike({ site: 'core.dead', core: 0 });
    expect(view.finish()).toMatchObject({
      outcome: 'due',
      detail: expect.stringContaining('core 0 sent no checksum'),
    });
  });

  it('still reports a deadlock as one', () => {
    expect(under(script({ 0: { 10: 'nop' } }), { watchdog: 5000 }).finish().detail).toMatch(/^deadlock/);
  });

  it('gives up on a stuck bit after three rollbacks', () => {
    const view = under(script({ 0: { 1000: `here: li s0, 4; ${PRINT}; ${EXIT}` } }), {}, { cores: 1 }).at(
      'here',
    );
    expect(
      view.strike({ site: 'core.register', index: 20, bit: 3, model: 'stuck-at-1' }).end('rollbacks'),
    ).toEqual(['due', '', 3]);
  });
});
