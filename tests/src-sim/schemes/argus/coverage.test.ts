import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, studyOf } from '#simulator';
import { describe, expect, it } from 'vitest';
import { compile } from '../../../../src-main/lab/compiler.ts';
import { GUEST_DIRECTORY } from '../../../guest/build.ts';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL, isAtLeast, seedAt, seeds } from '../../../support/effort.ts';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, outputOf, run, start } from '../../../support/runs.ts';
import { scratchFolders } from '../../../support/scratch.ts';
import { describeWith } from '../../../support/tools.ts';
import { campaignOn, pair, settleAll, SMALL_CACHES } from '../../experiments/campaign/programs.ts';
import { randomExperiment, RECOVERY } from '../recovery/experiments.ts';
import { expectUnchangedBySnapshots, Target } from '../targets.ts';

/** Multiplies the seeded trials. */
const SCALE = byEffort({ quick: 1, soak: 6 });
const WORKLOADS = CATALOGUE.workloads.map(({ id }) => id);
const LIMITS = { cycles: 100_000_000, instructions: 20_000_000 };
const newFolder = scratchFolders();

function expectClean(workload, written, what = workload) {
  const result = run(workload, written);
  expect(result, what).toMatchObject({ outcome: 'completed', alarms: 0, output: outputOf(workload) });
  expect(new Set(cyclesByCore(result))).toEqual(new Set([result.cycles]));
}

describe('without faults, Argus raises no alarm', FULL, () => {
  it.each(WORKLOADS)('in %s, on its preset and on several harts', (workload) => {
    expectClean(workload, { preset: 'argus' });
    const counts = [1, 2, 3, 8];
    for (const cores of isAtLeast('soak') ? counts : [counts[WORKLOADS.indexOf(workload) % counts.length]])
      expectClean(workload, { machine: { cores }, schemes: ['argus'] });
  });

  it('on random machines', () => {
    for (const seed of seeds({ quick: 5, soak: 30 })) {
      const random = randomFrom(seed);
      const settings = { maxBlock: random.pick([2, 64]), modulus: random.pick([3, 31]) };
      const written = {
        machine: randomMachine(random),
        schemes: [{ id: 'argus', ...settings }],
        limits: LIMITS,
      };
      expectClean(random.pick(['fft', 'radix', 'bank', 'kv', 'multiply']), written, `seed ${seed}`);
    }
  });
});

describeWith([CROSS_GCC], 'Argus', () => {
  it.each(['-O0', '-O2', '-Os'])(
    'signs jump tables, function pointers, qsort, setjmp and printf at %s',
    FULL,
    async (level) => {
      const workloads = isAtLeast('soak')
        ? WORKLOADS.map((id) => join(GUEST_DIRECTORY, 'workloads', `${id}.c`))
        : [];
      for (const source of [join(import.meta.dirname, 'awkward.c'), ...workloads]) {
        const path = join(newFolder(), 'program.elf');
        const args = [level, '-pthread', source, '-o', path, '-lm'];
        expect((await compile({ args, guestDirectory: GUEST_DIRECTORY })).status).toBe(0);
        const [plain, checked] = [[], ['argus']].map((schemes) =>
          run(readFileSync(path), { machine: { cores: 2 }, schemes }, { args: ['test'] }),
        );
        expect(plain.output).toMatch(/escaped|passed/);
        expect(checked, source).toMatchObject({ outcome: 'completed', alarms: 0, output: plain.output });
      }
    },
  );

  /** A campaign's trials. Of the faults that raised an alarm, at least `harmful` must do harm to the unprotected machine. */
  function trialsOf({ campaign, ...written }, count, harmful) {
    const { runner, result } = campaignOn(pair(), { ...written, campaign, seed: seedAt(1) });
    expect(result.alarms).toBe(0);
    const fast = runner(true);
    const trials = settleAll(fast, count).map(({ trial }) => trial);
    const target = new Target(pair(), written);
    let found = 0;
    for (const { index, detectionLatency } of trials)
      if (found < harmful && detectionLatency !== null && target.isHarmedBy([fast.faultOf(index)])) found++;
    expect(found).toBe(harmful);
    return trials;
  }

  /** The failures of a campaign, but for the alarms. */
  function escapesOf(written, count) {
    const trials = trialsOf(written, count, count / 10);
    expect(trials.filter(({ outcome }) => outcome === 'due').length).toBeGreaterThan(count / 5);
    return trials.filter(({ outcome }) => !['due', 'masked', 'not-injected'].includes(outcome));
  }

  it('lets no single flip in a register, an address or a data word escape, nor a dead core', () => {
    const machine = {
      ...SMALL_CACHES,
      consistency: 'tso',
      victim: { entries: 2 },
      l2: { size: 1024, ways: 2 },
    };
    const sites = [
      'core.register',
      'core.fregister',
      'core.address',
      'core.dead',
      'l1d.data',
      'l2.data',
      'victim.data',
    ];
    const campaign = { sites: [...sites, 'memory', 'store-buffer.data', 'store-buffer.address', 'argus.*'] };
    expect(escapesOf({ machine, schemes: ['argus'], campaign }, 200 * SCALE)).toEqual([]);
  });

  it('lets about one in 32 errors of control flow and dataflow escape, as aliases', FULL, () => {
    const campaign = { sites: ['core.instruction', 'core.pc', 'core.branch'] };
    const count = 150 * SCALE;
    const escapes = escapesOf({ machine: SMALL_CACHES, schemes: ['argus'], campaign }, count);
    expect(escapes.length).toBeLessThan((2 * count) / 32);
    expect(escapes.filter(({ outcome }) => outcome === 'error')).toEqual([]);
  });

  it.each([
    [{ sites: 'all' }, []],
    [{ sites: ['argus.*', 'core.*'], model: 'stuck-at-1', duration: 500 }, []],
    [{ sites: ['argus.*', 'core.*', 'l1d.data'] }, [{ id: 'safetynet', interval: 2000 }]],
  ])('gives the same outcomes with and without acceleration, in %j with %j', FULL, (campaign, more) => {
    const { runner } = campaignOn(pair(), {
      machine: SMALL_CACHES,
      schemes: ['argus', ...more],
      campaign,
      seed: seedAt(1),
    });
    const [fast, plain] = [true, false].map((isAccelerated) => settleAll(runner(isAccelerated), 90 * SCALE));
    expect(fast.map(({ trial }) => trial)).toEqual(plain.map(({ trial }) => trial));
    expect(fast.some(({ settling }) => settling !== 'simulated')).toBe(true);
  });

  it('has state that counts as storage, and in which a flip or a stuck bit raises an alarm', () => {
    const written = { machine: SMALL_CACHES, schemes: ['argus'] };
    const { storage } = run(pair(), written);
    expect(storage).toMatchObject({
      'argus.shs': 2 * 330,
      'argus.core.register': 2 * 32,
      'argus.l1d.data': 2 * 128,
    });
    for (const [site, index, bit] of [
      ['argus.shs', 30, 0],
      ['argus.dcs', 0, 1],
      ['argus.block', 0, 9],
      ['argus.core.register', 18, 0],
    ]) {
      const outcomes = ['flip', 'stuck-at-0', 'stuck-at-1'].map(
        (model) => run(pair(), { ...written, faults: [{ site, index, bit, model, cycle: 3000 }] }).outcome,
      );
      expect([outcomes[0], outcomes.slice(1).includes('due')], site).toEqual(['due', true]);
    }
  });

  it.each(Object.keys(RECOVERY))('raises no false alarm under %s, on random machines', FULL, (id) => {
    for (const seed of seeds({ quick: 1, soak: 6 })) {
      const written = { ...randomExperiment(id, randomFrom(seed)), limits: LIMITS };
      written.schemes.push('argus');
      expectClean(['fft', 'bank'][seed % 2], written, `seed ${seed}`);
    }
  });

  it.each([
    { id: 'safetynet', interval: 500 },
    {
      id: 'revive',
      interval: 2000,
      detectionBound: 100,
      interrupt: 10,
      barrier: 10,
      diagnosis: 100,
      logBytes: '64 KiB',
    },
    { id: 'rebound', interval: 500, detectionBound: 100 },
    { id: 'tc-ftmp', period: 1000 },
    { id: 'drsm', timer: 2000 },
    { id: 'drsm-l', timer: 3000 },
  ])('has what it detects undone by %j', FULL, (scheme) => {
    // DRSM-L replays the accesses that a core made, so it must be stopped before it has made a wrong one.
    const sites = [
      'core.address',
      'core.result',
      ...(scheme.id === 'drsm-l' ? ['l1d.data'] : ['core.branch', 'core.instruction', 'argus.shs']),
    ];
    const written = fitted({ machine: SMALL_CACHES, schemes: ['argus', scheme], campaign: { sites } });
    const noticed = trialsOf(written, 40 * SCALE, 8 * SCALE).filter(
      ({ detectionLatency }) => detectionLatency !== null,
    );
    expect(noticed.length).toBeGreaterThan(15 * SCALE);
    expect(noticed.filter(({ outcome }) => outcome !== 'recovered')).toEqual([]);
  });

  it('is unchanged by pauses and by snapshots, also in the middle of a recovery', FULL, () => {
    const random = randomFrom(seedAt(0));
    const written = fitted({
      machine: { ...SMALL_CACHES, core: { model: 'out-of-order' }, consistency: 'tso', quantum: 7 },
      schemes: ['argus', { id: 'safetynet', interval: 1000 }],
      faults: [
        { site: 'core.branch', cycle: 500 },
        { site: 'message.drop', cycle: 1200 },
      ],
    });
    const whole = expectUnchangedBySnapshots(pair(), written, () => 1 + random.below(1000));
    expect([whole.outcome, whole.alarms]).toEqual(['recovered', 2]);
  });

  it('has a study that runs, and whose exact claims agree', FULL, () => {
    // Faults are injected into a far shorter program.
    const short = assemble(`
      li s0, 200; la s1, X
      1: lw t0, 0(s1); mul t1, s0, s0; add t0, t0, t1; sw t0, 0(s1); addi s0, s0, -1; bnez s0, 1b
      print t0; exit zero; .data; X: .word 0`);
    const begin = ({ workload, ...written }) =>
      written.campaign ? start(short, written) : start(workload.name, { ...written, workload });
    const bench = { isQuick: true, start: begin, run: (written) => begin(written).finish() };
    const claims = studyOf('argus').parts.flatMap((part) => part.find(bench).claims);
    expect(claims.filter(({ kind }) => kind === 'exact').map(({ verdict }) => verdict)).toEqual([
      'agrees',
      'agrees',
    ]);
    expect(claims.filter(({ measured }) => measured.includes('NaN'))).toEqual([]);
  });
});
