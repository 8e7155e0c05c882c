import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { alarmAt, AT_ONCE, EXIT, load, PRINT, repeat, script, stage, store } from '../recovery/stage.ts';
import { driven } from './driven.ts';

const under = (schemes, more = {}) => ({
  machine: { cores: 3, l1d: { size: '8 KiB', ways: 1, line: 16 }, coherence: { protocol: 'mosi' } },
  schemes,
  ...more,
});

describeWith([CROSS_GCC], 'token coherence signatures', () => {
  function readThenWritten(fault) {
    const view = driven(under(['tcsc']));
    view.load(0, 5 * 16);
    if (fault) view.strike(fault);
    view.store(1, 5 * 16, 1);
    view.banks = [
      view.array('tcsc.cache-request', 0),
      view.array('tcsc.cache-request', 1),
      view.array('tcsc.memory-request'),
    ].map(({ bytes }) => [...bytes]);
    return view;
  }

  it('balance', () => {
    const view = readThenWritten();
    expect([view.banks, view.verdict()]).toEqual([
      [
        [0, 121, 0, 97],
        [9, 27, 45, 8],
        [118, 106, 82, 22],
      ],
      undefined,
    ]);
  });

  it('do not when an invalidation is missed', () => {
    const view = readThenWritten({ site: 'controller.skip', core: 0 });
    expect(
      view.banks[0].map((_, register) => view.banks.reduce((sum, bank) => sum + bank[register], 0) % 127),
    ).toEqual([0, 9, 0, 45]);
    expect(view.verdict()).toContain('request banks');
  });

  it('find data that is lost, and a state that has flipped', () => {
    expect(readThenWritten({ site: 'message.drop', leg: 'data' }).verdict()).toContain('do not sum to zero');
    const elf = script({ 0: { 10: load('a'), 5000: `${store('a', 1)}; ${EXIT}` } }, { a: 0 });
    expect(
      run(elf, under(['tcsc'], { faults: [{ site: 'l1d.state', address: 'a', bit: [0, 1], cycle: 3000 }] }))
        .detail,
    ).toContain('do not match its state');
  });

  it.each([
    [['tcsc', 'undo-log'], '1\n'],
    [['undo-log'], '0\n'],
  ])('with %j, a stale copy prints %j', (schemes, output) => {
    const elf = script(
      { 0: { 1000: load('a'), 8000: `${load('a')}; ${PRINT}; ${EXIT}` }, 1: { 4000: store('a', 1) } },
      { a: 0 },
    );
    expect(run(elf, under(schemes, { faults: [{ site: 'controller.skip', cycle: 3000 }] })).output).toBe(
      output,
    );
  });
});

describeWith([CROSS_GCC], 'undo-log checkpoints', () => {
  it('come after 28, 56 and 84 of 100 stores', () => {
    const elf = script(
      { 0: { 10: store('x', 1), 12_000: repeat(100, store('x', 1)), 18_000: EXIT } },
      { x: 0 },
    );
    const view = stage(elf, under([{ id: 'undo-log', maxInterval: 10_000 }])).until(11_500);
    const stores = [2, 3, 4].map(
      (count) =>
        view.when(() => view.stat('undo-log.checkpoints') === count).piece('undo-log address-log ends 0')
          .tail - 2,
    );
    const { head, tail } = view.until(16_000).piece('undo-log address-log ends 0');
    expect([stores, head - tail]).toEqual([[28, 56, 84], 16]);
  });

  it('give a line back to its owner, drop shared ones, and print once', () => {
    const roles = {
      0: { 10: store('x', 1), 11_000: store('x', 2) },
      1: { 13_000: `${store('x', 3)}; ${load('x')}; ${PRINT}`, 30_000: EXIT },
      2: { 10: load('y') },
    };
    const view = stage(
      script(roles, { x: 0, y: 0 }),
      under([{ id: 'undo-log', maxInterval: 10_000 }], { detector: AT_ONCE, faults: [alarmAt(17_000)] }),
    );
    expect([view.until(16_900).copies('x'), view.copies('y')]).toEqual([['1: M 3'], ['2: S 0']]);
    expect([view.until(17_100).copies('x'), view.copies('y'), view.finish().output]).toEqual([
      ['0: M 1'],
      [],
      '3\n',
    ]);
  });
});
