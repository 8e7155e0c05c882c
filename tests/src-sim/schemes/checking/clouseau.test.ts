import {
  Codec,
  combine,
  fold,
  headerBitsOf,
  History,
  lengthOf,
  MESSAGE_BYTES,
  Reader,
  sizeOf,
  TABLE_WORDS,
} from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { randomFrom } from '../../../support/random.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, script, store } from '../recovery/stage.ts';
import { Target } from '../targets.ts';

const under = (settings = {}, faults = [], more = []) => ({
  machine: { coherence: { protocol: 'mosi' } },
  schemes: [{ id: 'clouseau', ...settings }, ...more],
  faults,
});
const word = (time, isStore, address, value) => ({ time, isStore, address, data: [value, 0, 0, 0] });

function codec(bits = 8, isPlain = false) {
  const history = new History(new Int32Array(2 * TABLE_WORDS));
  return new Codec(bits, isPlain, (table) => history.select(table));
}

it("has the format of the paper's Figure 5", () => {
  const [{ controls }] = codec().encode([word(7, true, 64, 1), word(9, false, 64, 1)]);
  expect([headerBitsOf(controls.length), [63, -63, 64, 8192].map((value) => lengthOf(value))]).toEqual([
    47,
    [1, 1, 2, 3],
  ]);
});

it.each([
  [8, true],
  [8, false],
  [4, false],
  [1, false],
])('decodes what it encodes, at %i bits a byte, plain: %s', (bits, isPlain) => {
  const random = randomFrom(bits);
  const [sender, home] = [codec(bits, isPlain), codec(bits, isPlain)];
  let time = 0;
  for (let log = 0; log < 300; log++) {
    const informs = Array.from({ length: 1 + random.below(16) }, () => {
      const value = random.pick([
        () => 0,
        () => 255,
        () => random.below(256),
        (_, i) => (i % 4 === 3 ? 128 : 0),
        (_, i) => (i % 4 ? 77 : random.below(256)),
      ]);
      const address = random.pick([random.word(), 0x8000_0000 + random.below(4096)]) | 0;
      return {
        time: (time += random.pick([0, 0, 1, 40, 5000])),
        isStore: random.chance(0.5),
        address,
        data: Array.from({ length: random.pick([1, 2, 4, 4, 8, 32]) }, value).map((byte) => fold(byte, bits)),
      };
    });
    const decoded = [];
    for (const message of sender.encode(informs)) {
      expect(sizeOf(message.controls.length, message.payload.length)).toBeLessThanOrEqual(MESSAGE_BYTES);
      home.split(message, ({ time: at, controls, payload }) => {
        const reader = new Reader(payload);
        for (const control of controls)
          home.decode(control, reader, decoded[decoded.push({ time: at, data: [] }) - 1]);
      });
    }
    expect(decoded).toEqual(informs);
  }
});

it('combines five accesses into one store', () => {
  const log = [];
  for (const access of [
    word(1, true, 64, 1),
    word(1, false, 64, 1),
    word(1, true, 64, 2),
    word(1, true, 68, 3),
    word(1, false, 68, 3),
  ])
    if (!combine(log, 0, access, 4, 64)) log.push(access);
  expect(log).toEqual([{ time: 1, isStore: true, address: 64, data: [2, 0, 0, 0, 3, 0, 0, 0] }]);
});

it('raises false alarms only with a window too small to sort its reports', FULL, () => {
  const outcome = (window) =>
    run('bank', {
      machine: { cores: 8, coherence: { kind: 'directory' }, network: { width: 2 } },
      schemes: [{ id: 'clouseau', window }],
    }).outcome;
  expect([outcome(1), outcome(1024)]).toEqual(['due', 'completed']);
});

it('notices a lost message at the next one', () => {
  const { detail } = run(
    'bank',
    under({}, [{ site: 'message.drop', leg: 'scheme', core: 1, cycle: 50_000 }]),
  );
  expect(detail).toContain('gap in the sequence numbers');
});

describeWith([CROSS_GCC], 'Clouseau', () => {
  /** The paper's Figure 3. Core 2 keeps its copy of a, and `other` has the same home. */
  const stale = (between = 'nop') =>
    script(
      {
        1: { 3000: `${store('a', 1)}; ${between}` },
        2: { 500: load('a'), 6000: `${store('b', 1)}; ${load('a')}; ${PRINT}`, 40_000: EXIT },
      },
      { a: 0, b: 0, other: 0 },
    );
  const SKIP = [{ site: 'controller.skip', core: 2, cycle: 2500 }];

  it('finds a stale copy', () => {
    expect(run(stale(), under({}, SKIP))).toMatchObject({
      outcome: 'due',
      detail: expect.stringMatching(/core 2 loaded 0 .* has 1/),
    });
  });

  it('misses it once the shadow has lost the block', () => {
    const { outcome, stats } = run(stale(store('other', 1)), under({ shadow: 64 }, SKIP));
    expect([outcome, stats['clouseau.unverified']]).toEqual(['sdc', 2]);
  });

  it.each([
    ['combining', 'due'],
    ['lossy', 'sdc'],
  ])('with %s compression, a byte that changes from 0x00 to 0x11 ends as %s', (compression, outcome) => {
    const elf = script({ 0: { 10: store('a', 0), 5000: `${load('a')}; ${PRINT}; ${EXIT}` } }, { a: 0 });
    expect(
      run(elf, under({ compression }, [{ site: 'l1d.data', address: 'a', bit: [0, 4], cycle: 3000 }]))
        .outcome,
    ).toBe(outcome);
  });

  it.each([
    [3500, 'recovered'],
    [30_000, 'sdc'],
  ])('with a second owner from cycle 3000 that is loaded at %i, a rollback ends as %s', (cycle, outcome) => {
    // Core 2 keeps its dirty copy when core 1 writes, so a checkpoint that is taken then holds two.
    const elf = script(
      {
        1: { 3000: store('a', 1) },
        2: { 500: store('a', 2), [cycle]: `${store('b', 1)}; ${load('a')}; ${PRINT}; ${EXIT}` },
      },
      { a: 0, b: 0 },
    );
    const result = run(elf, under({}, SKIP, [{ id: 'safetynet', interval: 5000 }]));
    expect([result.outcome, result.alarms > 0]).toEqual([outcome, true]);
  });

  it('must hold checkpoints back, or the wrong value is printed', () => {
    const result = (holdsCheckpoints) =>
      run(stale(), under({ holdsCheckpoints }, SKIP, [{ id: 'safetynet', interval: 2000 }]));
    expect([result('on').output, result('off').output]).toEqual(['1\n', '0\n']);
  });
});

describeWith([CROSS_GCC], 'a flip in the data that a load gets', () => {
  it('is caught by Clouseau in any bit of a word that was stored before, and believed in one that never was', () => {
    const outcomesOf = (name) => {
      const roles = { 0: { 10: store('stored', 7) }, 1: { 5000: `${load(name)}; ${PRINT}; ${EXIT}` } };
      const written = { machine: { cores: 2, l1i: { line: 256 } }, schemes: ['clouseau'] };
      const target = new Target(script(roles, { stored: 0, untouched: 7 }), written);
      const flips = Array.from({ length: 32 }, (_, bit) => [
        { site: 'message.corrupt', leg: 'data', core: 1, bit: 64 + bit, cycle: 3000 },
      ]);
      expect(flips.filter((faults) => !target.isHarmedBy(faults))).toEqual([]);
      return new Set(flips.map((faults) => target.strike(faults).outcome));
    };
    expect(['stored', 'untouched'].map(outcomesOf)).toEqual([new Set(['due']), new Set(['sdc'])]);
  });
});
