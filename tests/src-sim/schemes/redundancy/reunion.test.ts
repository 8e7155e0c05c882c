import { Fingerprint } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, save, script, store } from '../recovery/stage.ts';
import { staged } from './stage.ts';

const reunion = (settings) => ({ id: 'reunion', ...settings });
const LADDER = ['mismatches', 'synchronizations', 'copies'];
const alone = (text, scheme = reunion(), machine = {}) =>
  staged(script({ 0: { 10: `${text}; ${PRINT}; ${EXIT}` } }, { a: 0 }), scheme, { cores: 1, ...machine });
const WRITE_X5 = `li t1, 0x12345677; here: addi x5, t1, 1; mv s0, x5; ${save('a')}; ${load('a')}`;

it('the fingerprint of a write to x5 is the worked one, and two flips 16 bits apart alias', () => {
  const hash = new Fingerprint(16);
  const of = (value) => hash.valueOf(hash.add(hash.add(hash.initial, 5), value));
  expect([0x12345678, 0x12345679, 0x12355679].map(of)).toEqual([0x2770, 0x3751, 0x2770]);
});

describeWith([CROSS_GCC], 'Reunion', () => {
  it('repairs a race by one synchronizing request', () => {
    const elf = script(
      { 0: { 10: `la t0, a; fence; here: nop; lw s0, 0(t0); ${PRINT}; ${EXIT}` } },
      { a: 0 },
    );
    const view = staged(elf, reunion({ interval: 50 }))
      .at('here', 2)
      .hold(2)
      .after(1000);
    expect(
      view
        .poke(1, 'a', 1)
        .release(2)
        .end(...LADDER),
    ).toEqual(['completed', '1', 1, 1, 0]);
  });

  it('replaces a stale line, which plain retries never do', () => {
    const elf = script(
      { 0: { 10: load('a'), 3000: `${load('a')}; ${PRINT}; ${EXIT}` }, 1: { 1000: store('a', 1) } },
      { a: 0 },
    );
    expect(staged(elf, reunion()).end(...LADDER)).toEqual(['completed', '1', 1, 1, 0]);
    expect(staged(elf, reunion({ synchronize: 'off' }), {}, { limits: { cycles: 60_000 } }).end()).toEqual([
      'hang',
      '',
    ]);
  });

  it.each([0, 1])('undoes a wrong result on core %i', (core) => {
    const view = alone(WRITE_X5).at('here', core).strike({ site: 'core.result', core, bit: 0 });
    expect(view.end('mismatches', 'copies')).toEqual(['recovered', `${0x12345678}`, 1, 0]);
  });

  it('lets an alias through', () => {
    const view = alone(`li t1, 0x12345677; here: addi s0, t1, 1; la t0, a; sw s0, 0(t0); lw s0, 0(t0)`);
    view.at('here').strike({ site: 'core.result', bit: [0, 16] });
    expect(view.end('mismatches').slice(0, 2)).toEqual(['sdc', `${0x12355679}`]);
  });

  it.each([
    [1, 'recovered', '5'],
    [0, 'sdc', '6'],
  ])('copies the registers after a flip in core %i, which ends as %s', (core, outcome, output) => {
    const view = alone('li x5, 4; nop; nop; here: addi s0, x5, 1').at('here', core);
    expect(
      view.strike({ site: 'core.register', core, index: 5, bit: 0 }).end('mismatches', 'copies'),
    ).toEqual([outcome, output, 2, 1]);
  });

  it('gives up on a stuck bit at the third mismatch, with nothing stored', () => {
    const view = alone(WRITE_X5).at('here').strike({ site: 'core.result', bit: 0, model: 'stuck-at-1' });
    expect([...view.end('mismatches'), view.copies('a')]).toEqual(['due', '', 3, []]);
  });

  it.each(['in-order', 'out-of-order'])('adds its latency to each fence of an %s core', (model) => {
    const cyclesOf = (compareLatency, fences, rounds) =>
      run(
        assemble(
          `li t0, ${rounds}; 1: .rept ${fences}; fence; .endr; addi t0, t0, -1; bnez t0, 1b; exit zero`,
        ),
        {
          machine: { cores: 1, consistency: 'tso', core: { model } },
          schemes: [reunion({ input: 'strict', compareLatency, interval: 50 })],
        },
      ).cycles;
    // The cores take turns to lead, so an even number of rounds is measured.
    const round = (latency, fences) => (cyclesOf(latency, fences, 10) - cyclesOf(latency, fences, 8)) / 2;
    const tenFences = (latency) => round(latency, 20) - round(latency, 10);
    expect(tenFences(40) - tenFences(0)).toBe(10 * 40);
  });

  it.each(['sc', 'tso'])('catches wrong store data under %s only if it is hashed', (consistency) => {
    const outcomeOf = (hashStoreData) =>
      alone(
        'li t1, 4; li t2, 5; la t0, a; here: sw t1, 0(t0); fence; lw s0, 0(t0)',
        reunion({ hashStoreData }),
        { consistency },
      )
        .at('here')
        .strike({ site: 'core.instruction', bit: 20 })
        .end();
    expect([outcomeOf('on'), outcomeOf('off')]).toEqual([
      ['recovered', '4'],
      ['sdc', '5'],
    ]);
  });

  it('keeps an atomic that has been performed, and none of the stores after it, when the mute then strays', () => {
    const text = `la t0, a; li t1, 1; here: amoadd.w t1, t1, (t0); lw s0, 0(t0); addi s0, s0, 1; sw s0, 0(t0); fence; lw s0, 0(t0)`;
    const view = alone(text, reunion(), { consistency: 'tso', core: { model: 'out-of-order' } });
    view
      .at('here')
      .hold(0)
      .when(() => view.replica(1).intent.isSent)
      .hold(1)
      .release(0)
      .after(500)
      .strike({ site: 'core.pc', core: 1, bit: 3 });
    expect(view.release(1).end('copies')).toEqual(['recovered', '2', 1]);
  });

  it.each([
    ['relaxed', 'recovered'],
    ['lvq', 'sdc'],
  ])('with %s inputs, a wrongly forwarded value ends as %s', (input, outcome) => {
    const view = alone(
      'here: li t1, 4; la t0, a; sw t1, 0(t0); lw s0, 0(t0)',
      reunion({ input, interval: 50 }),
      { consistency: 'tso' },
    );
    expect(view.at('here').strike({ site: 'core.forwarding', bit: 0 }).end()[0]).toBe(outcome);
  });
});

describeWith([CROSS_GCC], 'the baselines', () => {
  it('lockstep halts at a wrong result, before it is stored', () => {
    const view = alone(WRITE_X5, { id: 'lockstep' })
      .at('here')
      .strike({ site: 'core.result', bit: [0, 16] });
    expect([...view.end(), view.copies('a')]).toEqual(['due', '', []]);
  });

  it.each([0, 1, 2])('TMR outvotes core %i, and retires it if it stays wrong or dies', (core) => {
    const endOf = (fault) =>
      alone(WRITE_X5, { id: 'tmr' })
        .at('here', core)
        .strike({ ...fault, core })
        .end('outvoted', 'retired');
    const right = ['recovered', `${0x12345678}`];
    expect(endOf({ site: 'core.result', bit: 0 })).toEqual([...right, 1, 0]);
    expect(endOf({ site: 'core.result', bit: 0, model: 'stuck-at-1' })).toEqual([...right, 3, 1]);
    expect(endOf({ site: 'core.dead' })).toEqual([...right, 1, 1]);
  });

  it('TMR is beaten by one error in two cores, and only detects two different ones', () => {
    const endOf = (bit) =>
      alone(`fence; ${WRITE_X5.replace('here:', 'fence; here:')}`, { id: 'tmr' })
        .at('here')
        .strike({ site: 'core.register', core: 1, index: 6, bit: 8 })
        .strike({ site: 'core.register', core: 2, index: 6, bit })
        .end()[0];
    expect([endOf(8), endOf(9)]).toEqual(['sdc', 'due']);
  });
});
