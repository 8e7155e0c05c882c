import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, studyOf } from '#simulator';
import { describe, expect, it, vi } from 'vitest';
import { compile } from '../../../../src-main/lab/compiler.ts';
import { GUEST_DIRECTORY } from '../../../guest/build.ts';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { cyclesByCore, run, start } from '../../../support/runs.ts';
import { scratchFolders } from '../../../support/scratch.ts';
import { describeWith } from '../../../support/tools.ts';
import { campaignOn, pair, settleAll, SMALL_CACHES } from '../../experiments/campaign/programs.ts';
import { randomExperiment, RECOVERY } from '../recovery/experiments.ts';

/** Multiplies the seeded trials. Above 1, every workload also runs on every count of harts and at every -O level. */
const EFFORT = Number(process.env.ARGUS_EFFORT ?? 1);
if (EFFORT > 1) vi.setConfig({ testTimeout: EFFORT * 300_000 });
const WORKLOADS = CATALOGUE.workloads.map(({ id }) => id);
const LIMITS = { cycles: 100_000_000, instructions: 20_000_000 };
const newFolder = scratchFolders();

const unprotected = new Map();
function outputOf(workload) {
  if (!unprotected.has(workload)) unprotected.set(workload, run(workload, { machine: { cores: 1 } }).output);
  return unprotected.get(workload);
}

function expectClean(workload, written, what = workload) {
  const result = run(workload, written);
  expect(result, what).toMatchObject({ outcome: 'completed', alarms: 0, output: outputOf(workload) });
  expect(new Set(cyclesByCore(result))).toEqual(new Set([result.cycles]));
}

describe('without faults, Argus raises no alarm', () => {
  it.each(WORKLOADS)('in %s, on its preset and on several harts', (workload) => {
    expectClean(workload, { preset: 'argus' });
    const counts = [1, 2, 3, 8];
    for (const cores of EFFORT > 1 ? counts : [counts[WORKLOADS.indexOf(workload) % counts.length]])
      expectClean(workload, { machine: { cores }, schemes: ['argus'] });
  });

  it('on random machines', () => {
    for (let seed = 0; seed < 5 * EFFORT; seed++) {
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
    async (level) => {
      const workloads =
        EFFORT > 1 ? WORKLOADS.map((id) => join(GUEST_DIRECTORY, 'workloads', `${id}.c`)) : [];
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

  /** The failures of a campaign, but for the alarms. */
  function escapesOf(written, count) {
    const { runner } = campaignOn(pair(), written);
    const trials = settleAll(runner(true), count).map(({ trial }) => trial);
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
    expect(escapesOf({ machine, schemes: ['argus'], campaign }, 200 * EFFORT)).toEqual([]);
  });

  it('lets about one in 32 errors of control flow and dataflow escape, as aliases', () => {
    const campaign = { sites: ['core.instruction', 'core.pc', 'core.branch'] };
    const count = 150 * EFFORT;
    const escapes = escapesOf({ machine: SMALL_CACHES, schemes: ['argus'], campaign }, count);
    expect(escapes.length).toBeLessThan((2 * count) / 32);
    expect(escapes.filter(({ outcome }) => outcome === 'error')).toEqual([]);
  });

  it.each([
    [{ sites: 'all' }, []],
    [{ sites: ['argus.*', 'core.*'], model: 'stuck-at-1', duration: 500 }, []],
    [{ sites: ['argus.*', 'core.*', 'l1d.data'] }, [{ id: 'safetynet', interval: 2000 }]],
  ])('gives the same outcomes with and without acceleration, in %j with %j', (campaign, more) => {
    const { runner } = campaignOn(pair(), { machine: SMALL_CACHES, schemes: ['argus', ...more], campaign });
    const [fast, plain] = [true, false].map((isAccelerated) => settleAll(runner(isAccelerated), 90 * EFFORT));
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

  it.each(Object.keys(RECOVERY))('raises no false alarm under %s, on random machines', (id) => {
    for (let seed = 0; seed < EFFORT; seed++) {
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
  ])('has what it detects undone by %j', (scheme) => {
    // DRSM-L replays the accesses that a core made, so it must be stopped before it has made a wrong one.
    const sites = [
      'core.address',
      'core.result',
      ...(scheme.id === 'drsm-l' ? ['l1d.data'] : ['core.branch', 'core.instruction', 'argus.shs']),
    ];
    const written = fitted({ machine: SMALL_CACHES, schemes: ['argus', scheme], campaign: { sites } });
    const { runner, result } = campaignOn(pair(), written);
    expect(result.alarms).toBe(0);
    const noticed = settleAll(runner(true), 40 * EFFORT)
      .map(({ trial }) => trial)
      .filter(({ detectionLatency }) => detectionLatency !== null);
    expect(noticed.length).toBeGreaterThan(15 * EFFORT);
    expect(noticed.filter(({ outcome }) => outcome !== 'recovered')).toEqual([]);
  });

  it('is unchanged by pauses and by snapshots, also in the middle of a recovery', () => {
    const random = randomFrom(3);
    const written = fitted({
      machine: { ...SMALL_CACHES, core: { model: 'out-of-order' }, consistency: 'tso', quantum: 7 },
      schemes: ['argus', { id: 'safetynet', interval: 1000 }],
      faults: [
        { site: 'core.branch', cycle: 500 },
        { site: 'message.drop', cycle: 1200 },
      ],
    });
    const whole = run(pair(), written);
    expect([whole.outcome, whole.alarms]).toEqual(['recovered', 2]);
    let current = start(pair(), written);
    while (current.phase === 'running') {
      current.advance(1 + random.below(1000));
      const snapshot = current.simulation.machine.state.snapshot();
      current = start(pair(), written);
      current.simulation.machine.state.restore(snapshot);
    }
    expect(current.finish()).toEqual(whole);
  });

  it('has a study that runs, and whose exact claims agree', () => {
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
