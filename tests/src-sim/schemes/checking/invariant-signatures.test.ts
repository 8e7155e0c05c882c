import { UPDATES, wordOf } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, script, store } from '../recovery/stage.ts';
import { driven } from './driven.ts';

const A = 0x40;
const under = (settings = {}, more = []) => ({
  machine: { coherence: { protocol: 'mosi' } },
  schemes: [{ id: 'invariant-signatures', constant: 'address', ...settings }, ...more],
});
const signature = (update, words) => words.reduce(UPDATES[update], 0n);

it('only the sum of addresses misses a loss that the same address follows', () => {
  const agrees = (update) => signature(update, [wordOf(22, 0, 1)]) === signature(update, [wordOf(22, 1, 1)]);
  expect(Object.keys(UPDATES).filter(agrees)).toEqual(['address-sum']);
});

it('rotating sees a change of order, and adding does not', () => {
  const pair = [wordOf(0x40, 0, 1), wordOf(0x80, 1, 1)];
  const both = (update) => [pair, pair.toReversed()].map((words) => signature(update, words));
  expect([both('rotate-xor'), both('word-sum')]).toEqual([
    [0x1000300n, 0x14002000300n],
    [0xc001000200n, 0xc001000200n],
  ]);
});

it('doubling forgets old errors, and rotating cannot tell positions 64 apart', () => {
  const words = Array.from({ length: 300 }, (_, i) => wordOf(0x1000 + 128 * i, i % 4, i));
  const missed = (update) =>
    words.filter(
      (word, i) => signature(update, words.with(i, word ^ (1n << 38n))) === signature(update, words),
    ).length;
  expect([missed('double-add'), missed('rotate-xor')]).toEqual([274, 0]);
  expect(signature('rotate-xor', words.with(3, words[67]).with(67, words[3]))).toBe(
    signature('rotate-xor', words),
  );
});

describeWith([CROSS_GCC], 'invariant signatures', () => {
  /** Of caches 0 to 3, and then of A's home. */
  const coherenceOf = (view) =>
    [
      ...[0, 1, 2, 3].map((core) => view.array('invariant-signatures.cache', core)),
      view.array('invariant-signatures.memory', 1),
    ].map(({ bytes }) => Number(new BigInt64Array(bytes.buffer)[0]));

  function readThenWritten(fault, settings) {
    const view = driven(under(settings));
    view.load(2, A);
    view.strike({ core: 2, ...fault });
    view.store(1, A, 1);
    return view;
  }

  it('balance on a clean run', () => {
    const view = driven(under());
    view.load(2, A);
    view.store(1, A, 1);
    view.load(3, A);
    view.writeBack(1, A);
    expect([coherenceOf(view), view.verdict()]).toEqual([[-64, 128, 0, 0, -64], undefined]);
  });

  it('both notice a request that one cache never got', () => {
    const DROP = { site: 'message.drop', leg: 'request' };
    expect(coherenceOf(readThenWritten(DROP))).toEqual([-64, 256, 64, -64, -128]);
    expect(
      ['coherence', 'message'].map((checker) => readThenWritten(DROP, { checkers: [checker] }).verdict()),
    ).toEqual(['the coherence signatures do not sum to zero', 'the message signatures differ']);
  });

  it.each([
    [{}, 'due'],
    [{ checkers: ['message'] }, 'sdc'],
    [{ clSource: 'request' }, 'sdc'],
  ])('with %j, a cache that keeps its copy ends in %s', (settings, outcome) => {
    const elf = script(
      { 2: { 1000: load('a'), 12_000: `${load('a')}; ${PRINT}; ${EXIT}` }, 1: { 6000: store('a', 1) } },
      { a: 0 },
    );
    const faults = [{ site: 'controller.skip', core: 2, cycle: 4000 }];
    expect(run(elf, { ...under(settings), faults }).outcome).toBe(outcome);
    if (outcome === 'due')
      expect(run(elf, { ...under(settings, ['safetynet']), faults })).toMatchObject({
        outcome: 'recovered',
        output: '1\n',
      });
  });

  it.each([
    ['off', undefined],
    ['on', 'the message signatures differ'],
  ])(
    'with the type %s, a write that reaches its owner as a read gives the alarm: %s',
    (includeType, alarm) => {
      const view = driven(under({ includeType }));
      view.store(2, A, 1);
      view.strike({ site: 'message.corrupt', leg: 'request', core: 2, bit: 43 });
      view.store(1, A, 2);
      expect([coherenceOf(view), view.load(2, A), view.verdict()]).toEqual([
        [-128, 192, 192, -128, -128],
        1,
        alarm,
      ]);
    },
  );

  it('know nothing of data', () => {
    const view = driven(under());
    view.strike({ site: 'message.corrupt', leg: 'data', bit: 64 });
    expect([view.load(2, A), view.verdict()]).toEqual([1, undefined]);
  });

  it('give up on a report that is lost', () => {
    const view = driven(under({ requests: 1 }));
    view.strike({ site: 'message.drop', leg: 'scheme' });
    view.load(2, A);
    expect(view.verdict()).toContain('a report did not arrive');
  });
});
