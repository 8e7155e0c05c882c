import { crc16 } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, save, script, store } from '../recovery/stage.ts';
import { driven } from './driven.ts';

const A = 0x40;
const under = (settings = {}, more = []) => ({
  machine: { coherence: { protocol: 'mosi' } },
  schemes: [{ id: 'dvsc', ...settings }, ...more],
});

it('hashes with the standard CRC-16', () =>
  expect(crc16(new TextEncoder().encode('123456789'))).toBe(0xfee8));

describeWith([CROSS_GCC], 'DVSC', () => {
  function handOff(bit) {
    const view = driven(under());
    view.store(0, A, 1);
    if (bit) view.strike({ site: 'message.corrupt', leg: 'data', bit });
    view.seen = view.load(1, A);
    view.store(2, A, 1);
    return view;
  }

  it('finds two writers', () => {
    const view = driven(under());
    view.store(1, A, 0);
    view.strike({ site: 'controller.skip', core: 1 });
    view.store(2, A, 0);
    view.load(3, A);
    expect(view.verdict()).toContain('overlaps an Exclusive one');
  });

  it('follows a clean hand-off', () => {
    const view = handOff();
    const window = view.array('dvsc.window', 1);
    const arrived = window.occupied().map((slot) => new Int32Array(window.copyOf(slot).buffer));
    const reports = [
      ...arrived,
      ...view.piece('dvsc reports').inFlight[1].map(({ payload }) => payload.report),
    ].map((report) => [...report.slice(2)]);
    expect(reports).toEqual([
      [1, 2, 0x0406 << 16],
      [2, 3, 0x0406],
      [2, 3, 0x0406],
    ]);
    expect([view.verdict(), view.array('dvsc.met').field(1, 32, 16)]).toEqual([undefined, 0x0406]);
  });

  it('finds a corrupt reply, unless its hash is the same', () => {
    expect(handOff(65).verdict()).toContain('began with the hash 0x0c0a, not 0x0406');
    const alias = handOff([64, 79, 80, 82]);
    expect([alias.seen, alias.verdict()]).toEqual([0x058000, undefined]);
  });

  it('stops a store to a line whose state has flipped from S to M', () => {
    const elf = script({ 0: { 10: load('a'), 5000: `${store('a', 1)}; ${EXIT}` } }, { a: 0 });
    const { outcome, detail, cycles } = run(elf, {
      ...under(),
      faults: [{ site: 'l1d.state', address: 'a', bit: [0, 1], cycle: 3000 }],
    });
    expect([outcome, detail, cycles < 6000]).toEqual(['due', expect.stringContaining('wrote block'), true]);
  });

  it.each([true, false])(
    'with an epoch announced as open, an ignored invalidation (%s) is an overlap',
    (isIgnored) => {
      const view = driven(under({ scrubFifo: 1 }));
      view.load(1, A);
      view.load(1, 2 * A);
      if (isIgnored) view.strike({ site: 'controller.skip', core: 1 });
      view.store(2, A, 1);
      expect([
        view.stat('dvsc.overflows'),
        view.verdict()?.includes('overlaps a Shared one') ?? false,
      ]).toEqual([1, isIgnored]);
    },
  );

  it('needs ECC for data that changes in place, and a core checker for a wrong result', () => {
    const elf = script(
      { 0: { 10: `li s0, 4; ${save('a')}`, 5000: `${load('a')}; addi s0, s0, 1; ${PRINT}; ${EXIT}` } },
      { a: 0 },
    );
    const outcome = (fault, more) =>
      run(elf, { ...under({}, more), faults: [{ cycle: 3000, ...fault }] }).outcome;
    const inPlace = { site: 'l1d.data', address: 'a', bit: 0 };
    expect([outcome(inPlace, ['ecc']), outcome(inPlace)]).toEqual(['recovered', 'sdc']);
    expect(
      run(
        script({ 0: { 10: 'li s0, 4', 5000: `${save('a')}; ${load('a')}; ${PRINT}; ${EXIT}` } }, { a: 0 }),
        { ...under({}, ['ecc']), faults: [{ site: 'core.register', index: 8, cycle: 3000 }] },
      ).outcome,
    ).toBe('sdc');
  });
});
