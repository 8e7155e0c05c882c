import { readFileSync } from 'node:fs';
import { expandSweep, resolveExperiment } from '#simulator';
import { describe, expect, it } from 'vitest';
import { buildForGuest, CROSS_GCC, scratchFolders } from '../../../guest/build.ts';
import { PROGRAMS, sourceOf } from '../../../guest/programs.ts';
import { FULL } from '../../../support/effort.ts';
import { fitted } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { run, start } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { RECOVERY } from './experiments.ts';
import { alarmAt, EXIT, load, PRINT, repeat, script, stage, store } from './stage.ts';

const newFolder = scratchFolders();
const built = new Map();
async function programOf(name) {
  if (!built.has(name)) built.set(name, readFileSync(await buildForGuest(sourceOf(name), newFolder())));
  return built.get(name);
}

const assumed = (latency) => ({ kind: 'assumed', latency });
const FLIP = { site: 'core.register', index: 8, bit: 0, cycle: 3000 };

describeWith([CROSS_GCC], 'the outside world', () => {
  const cases = Object.keys(RECOVERY).flatMap((id) =>
    ['files', 'process', 'shared-libc'].map((name) => [id, name]),
  );

  it.each(cases)(
    'under %s, %s reads and writes everything once, however often it is rolled back',
    FULL,
    async (id, name) => {
      const { harts, ...inputs } = PROGRAMS.find((program) => program.name === name);
      const written = fitted({
        machine: { cores: harts, retries: 1000 },
        schemes: [{ id, ...RECOVERY[id].settings(randomFrom(1)) }],
      });
      const elf = await programOf(name);
      const plain = run(elf, { ...written, schemes: [] }, inputs);
      // DRSM-L recovers one core at a time.
      const stream = {
        site: 'core.register',
        index: 0,
        core: id === 'drsm-l' ? 0 : undefined,
        meanInterval: Math.ceil(plain.cycles / 8) + 30_000,
      };
      const result = run(
        elf,
        {
          ...written,
          detector: assumed(RECOVERY[id].latency ?? 2000),
          faults: [stream, alarmAt(plain.cycles >> 1)],
        },
        inputs,
      );
      expect(result).toMatchObject({
        outcome: 'recovered',
        output: plain.output,
        files: plain.files,
        exitCode: plain.exitCode,
      });
    },
  );

  it('shows output only once it can no longer be undone', () => {
    const elf = script({ 0: { 10: `li s0, 1; ${PRINT}`, 50_000: EXIT } });
    const view = stage(elf, { schemes: [{ id: 'safetynet', interval: 10_000 }] });
    expect([9000, 11_000].map((cycle) => view.until(cycle).machine.outside.journal.released.length)).toEqual([
      0, 2,
    ]);
  });

  it('withholds output from a run that ends in an unrecovered error', () => {
    const elf = script({ 0: { 10: `li s0, 1; ${PRINT}`, 50_000: EXIT } });
    expect(run(elf, { schemes: ['safetynet'], faults: [{ site: 'core.dead', cycle: 5000 }] })).toMatchObject({
      outcome: 'due',
      output: '',
    });
  });
});

describeWith([CROSS_GCC], 'the assumed detector', () => {
  const elf = (ending = EXIT) => script({ 0: { 10: 'li s0, 42', 5000: `${PRINT}; ${ending}` } });

  it('halts a machine that cannot recover, even after its program has exited', () => {
    const { outcome, events } = run(elf(), { detector: assumed(20_000), faults: [FLIP] });
    expect([outcome, events.at(-1)]).toMatchObject([
      'due',
      { kind: 'alarm', source: 'assumed detector', cycle: 23_000, core: 0 },
    ]);
  });

  it('lets a crash be undone if its alarm is still to come, and not otherwise', () => {
    const crashing = elf(`li t0, 42; beq s0, t0, 1f; unimp; 1: ${EXIT}`);
    const written = { schemes: ['safetynet'], faults: [FLIP] };
    expect([
      run(crashing, written).outcome,
      run(crashing, { ...written, detector: assumed(20_000) }).outcome,
    ]).toEqual(['crash', 'recovered']);
  });

  it('names itself in the default name, and leaves a preset with its schemes', () => {
    const [guarded, bare] = [undefined, []].map((schemes) =>
      resolveExperiment({ preset: 'revive', workload: 'fft', schemes }),
    );
    expect([guarded.name, bare.detector.kind]).toEqual([
      expect.stringContaining('revive + assumed detector'),
      'none',
    ]);
  });

  it.each([
    [0, 'due'],
    [1, 'recovered'],
  ])('with %i spares, a stuck bit ends as %s', (spares, outcome) => {
    const written = { machine: { spares, retries: 3 }, schemes: ['safetynet'], detector: assumed(100) };
    expect(run(elf(), { ...written, faults: [{ ...FLIP, model: 'stuck-at-1' }] }).outcome).toBe(outcome);
  });

  it.each([
    ['rebound', { interval: 700, detectionBound: 100 }],
    ['drsm', { timer: 1e6, shortTimer: 1000, shortTimerCore: 0 }],
  ])('under %s, an error in memory ends as due though a waiting core has checkpoints', (id, settings) => {
    const wait = 'la t0, done; 1: lw t1, (t0); beqz t1, 1b';
    const work = `${repeat(200, 'div t1, t5, t5')}; ${load('x')}; ${store('done', 1)}`;
    const waiting = script({ 0: { 10: `${wait}; ${EXIT}` }, 1: { 10: work } }, { x: 1, done: 0 });
    const written = fitted({ machine: { cores: 2, retries: 3 }, schemes: [{ id, ...settings }, 'parity'] });
    const faults = [{ site: 'memory', address: 'x', bit: 0, cycle: 1 }];
    expect(run(waiting, { ...written, faults, limits: { cycles: 1e6 } }).detail).toContain(
      'came back after 3',
    );
  });

  it('counts work as lost only once, when two rollbacks go to one checkpoint', () => {
    const written = { schemes: ['safetynet'], detector: assumed(0), faults: [alarmAt(3000), alarmAt(7000)] };
    const [first, second] = run(script({ 0: { 9000: EXIT } }), written).events.filter(({ cost }) => cost);
    expect([second.backTo, first.cost.lostWork, second.cost.lostWork]).toEqual([0, 3000, 7000 - first.until]);
  });

  it('takes the count of retired instructions back too', () => {
    const counting = script({ 0: { 5000: `rdinstret s0; ${PRINT}; ${EXIT}` } });
    expect(
      run(counting, { schemes: ['safetynet'], detector: assumed(0), faults: [alarmAt(3000)] }).outcome,
    ).toBe('recovered');
  });
});

describe('schemes that do not fit', () => {
  it('refuses two recovery schemes', () => {
    expect(() => resolveExperiment({ workload: 'fft', schemes: ['safetynet', 'drsm'] })).toThrow(
      'would both roll the machine back',
    );
  });

  it.each(Object.keys(RECOVERY))('%s offers fixes that lead to a machine on which it runs', (id) => {
    const written = fitted({
      preset: 'out-of-order-8',
      machine: { cores: 2, prefetcher: { kind: 'stride' } },
      schemes: [id],
    });
    expect(start('sha', written).finish().output).toContain('check: passed');
  });
});

it("a sweep can vary a setting of its preset's schemes", () => {
  const points = expandSweep({
    preset: 'dvsc',
    workload: 'fft',
    sweep: { 'schemes.safetynet.interval': [1000] },
  });
  expect(resolveExperiment(points[0].draft).schemes).toMatchObject([
    { id: 'dvsc' },
    { id: 'ecc' },
    { id: 'safetynet', interval: 1000 },
  ]);
});
