import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, repeat, script, store } from '../recovery/stage.ts';
import { staged } from './stage.ts';

const MACHINE = { consistency: 'tso', coherence: { kind: 'directory' } };
const under = (elf, settings, machine) =>
  staged(elf, { id: 'redac', ...settings }, { ...MACHINE, ...machine });
const increment = () =>
  script(
    {
      0: {
        10: load('x'),
        900: `${load('x')}; addi s0, s0, 1; sw s0, 0(t0); here: li t2, 9`,
        1000: `${load('x')}; ${PRINT}; ${EXIT}`,
      },
    },
    { x: 5 },
  );

describeWith([CROSS_GCC], 'REDAC', () => {
  it.each([
    ['two-phase', 0],
    ['swap', 1],
  ])(
    'with a %s check, a violation while an interval waits for permission takes %i register copies',
    (check, copies) => {
      const text = `${store('y', 1)}; fence; ${load('x')}; here: ${repeat(300, 'nop')}; ${PRINT}; ${EXIT}`;
      const elf = script({ 0: { 10: load('x'), 3000: text } }, { x: 0, y: 0 });
      const view = under(elf, { check }, { l1i: { line: 256 }, memory: { latency: 2000 } })
        .at('here')
        .after(300);
      expect(view.poke(1, 'x', 1).end('violations', 'mismatches', 'copies')).toEqual([
        'completed',
        '1',
        1,
        0,
        copies,
      ]);
    },
  );

  it.each([
    ['on', 0],
    ['off', 3],
  ])('with hints %s, a line that went stale long ago takes %i rollbacks', (hints, rollbacks) => {
    const loads = `${load('a')}; ${load('b')}; ${load('x')}`;
    const elf = script(
      {
        0: { 10: loads, 6000: `fence; ${loads}; ${PRINT}; ${EXIT}` },
        1: { 3000: `${store('x', 1)}; fence` },
      },
      { a: 0, b: 0, x: 0 },
    );
    expect(under(elf, { hints }).end('mismatches', 'violations')).toEqual(['completed', '1', rollbacks, 0]);
  });

  /** Hart 0 reads x, and much later, after `before`, the word beside it. Hart 1 writes that word in between. */
  const rereading = (before) =>
    script(
      {
        0: {
          1500: `la t0, x; fence; here: nop; lw s0, 0(t0); fence`,
          30_000: `fence; ${before}; la t0, x; lw s0, 4(t0); ${PRINT}; ${EXIT}`,
        },
        1: { 3000: `la t0, x; li t1, 1; write: sw t1, 4(t0); fence` },
      },
      { a: 0, x: 0 },
    );

  it('keeps no line in a mute that it fetched between a store and its commit', () => {
    const view = under(rereading('nop')).at('here', 2).hold(2).at('write', 3).hold(3);
    view.until(8000).release(2).after(2000);
    expect(view.release(3).end('mismatches')).toEqual(['completed', '1', 0]);
  });

  it('pays one rollback for a stale line that no hint has covered, however many loads come before it', () => {
    const view = under(rereading(repeat(50, load('a'))));
    // The mute fetches the line first, then another pair writes it, and only then does the vocal fetch it.
    view.at('here', 0).hold(0).until(9000).release(0);
    expect(view.end('mismatches')).toEqual(['completed', '1', 1]);
  });

  it.each([
    ['on', [10, 1, 2000, 500]],
    ['off', [2000, 511]],
  ])('with splitAtSync %s, closes intervals of %j', (splitAtSync, lengths) => {
    const elf = assemble(
      'la t0, x; .rept 8; nop; .endr; amoadd.w t1, t1, (t0); .rept 2498; nop; .endr; exit zero; .data; x: .word 0',
    );
    const view = under(elf, { splitAtSync }, { cores: 1 });
    const [vocal, closed] = [view.replica(0), []];
    const close = vocal.close.bind(vocal);
    vocal.close = () => closed.push(vocal.state.length) && close();
    expect([view.end()[0], closed]).toEqual(['completed', lengths]);
  });

  it('lets a vocal retire four intervals ahead of its mute, and no more', () => {
    const view = under(assemble(`${repeat(9000, 'nop')}; exit zero`), {}, { cores: 1 })
      .hold(1)
      .until(50_000);
    expect([view.stat('instructions', 0), view.release(1).end('mismatches')]).toEqual([
      8000,
      ['completed', '', 0],
    ]);
  });

  it('undoes an increment that nobody else has seen, unless stores are not held', () => {
    const view = under(increment()).at('here').strike({ site: 'core.result', bit: 1 });
    expect(view.copies('x').filter((copy) => copy.endsWith('6'))).toEqual([]);
    expect(view.end('mismatches')).toEqual(['recovered', '6', 1]);
    expect(
      under(increment(), { holdStores: 'off' }).at('here').strike({ site: 'core.result', bit: 1 }).end(),
    ).toEqual(['sdc', '7']);
  });

  it('misses a flip in a store that has been hashed', () => {
    const elf = script(
      { 0: { 10: `${store('x', 4)}; here: fence` }, 1: { 9000: `${load('x')}; ${PRINT}; ${EXIT}` } },
      { x: 0 },
    );
    const view = under(elf).at('here').strike({ site: 'redac.fifo.data', index: 0, bit: 0 });
    expect(view.end('mismatches')).toEqual(['sdc', '5', 0]);
  });

  it('commits nothing more once its mute is dead, and gives up', () => {
    const view = under(increment(), { watchdog: 2000 }, { cores: 1 })
      .at('here')
      .strike({ site: 'core.dead', core: 1 });
    const committed = view.after(500).stat('redac.intervals');
    expect(view.end('intervals', 'mismatches')).toEqual(['due', '', committed, 3]);
  });

  it('does not take a pair that is slow for a silent one', () => {
    const elf = script(
      { 0: { 10: `la t0, big; ${repeat(600, 'lw t1, 0(t0); addi t0, t0, 64')}; ${EXIT}` } },
      {},
      'big: .space 38400',
    );
    expect(
      under(elf, { watchdog: 2000, interval: 100 }, { cores: 1 })
        .hold(1)
        .until(9000)
        .release(1)
        .end('mismatches'),
    ).toEqual(['completed', '', 0]);
  });

  it('recovers from a lost fingerprint or reply', () => {
    for (const core of [0, 1]) {
      const view = under(increment(), { watchdog: 2000, checkpoints: 1 }, { cores: 1 }).at('here');
      expect(view.strike({ site: 'message.drop', leg: 'scheme', core }).end('copies')).toEqual([
        'recovered',
        '6',
        1,
      ]);
    }
  });
});
