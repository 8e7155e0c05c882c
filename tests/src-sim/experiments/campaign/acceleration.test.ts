import { Run } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL, sampleOf } from '../../../support/effort.ts';
import { fitted } from '../../../support/machines.ts';
import { describeWith } from '../../../support/tools.ts';
import { campaignOn, pair, settleAll, SMALL_CACHES } from './programs.ts';

const DEEP = {
  ...SMALL_CACHES,
  consistency: 'tso',
  core: { model: 'out-of-order' },
  predictor: { bimodal: 16, gshare: 16, chooser: 16, btb: 16 },
  victim: { entries: 2 },
  l2: { size: 1024, ways: 2 },
  llc: { size: 2048, ways: 2, line: 128 },
  coherence: { kind: 'directory' },
  memory: { latency: 300 },
};
const DATA = ['core.register', 'l1d.data', 'l1i.data', 'memory'];
const GUARDED = [
  { id: 'ecc', scrubInterval: 300, word: 32, arrays: ['l1d.data', 'memory', 'core.register'] },
];

describeWith([CROSS_GCC], 'acceleration', () => {
  it.each(
    sampleOf(
      [
        [1000, { machine: SMALL_CACHES, campaign: { sites: 'all' } }],
        [300, { machine: DEEP, campaign: { sites: 'all' } }],
        [300, { machine: SMALL_CACHES, schemes: GUARDED, campaign: { sites: [...DATA, 'ecc.*'], width: 2 } }],
        [120, { machine: SMALL_CACHES, campaign: { sites: 'all', model: 'stuck-at-1', duration: 500 } }],
      ],
      4,
      1,
    ),
  )('changes nothing in %i trials of %j', (count, written) => {
    const { runner, experiment, program } = campaignOn(pair(), written);
    const [fast, plain] = [true, false].map((isAccelerated) => settleAll(runner(isAccelerated), count));
    expect(fast.map(({ trial }) => trial)).toEqual(plain.map(({ trial }) => trial));
    expect(new Set(plain.map(({ settling }) => settling))).toEqual(new Set(['simulated']));
    expect(fast.filter(({ settling }) => settling !== 'simulated').length).toBeGreaterThan(count / 20);
    expect(new Set(fast.map(({ trial }) => trial.outcome)).size).toBeGreaterThan(2);

    // A trial is also an ordinary run of its fault.
    for (const { trial } of fast.filter((_, index) => index % 13 === 0)) {
      const { outcome, faults } = new Run(
        { ...experiment, campaign: undefined, faults: [trial.fault] },
        program.inputs,
      ).finish();
      expect([outcome, faults[0].struck], JSON.stringify(trial)).toEqual([trial.outcome, trial.struck]);
    }
  });

  it.each([
    { id: 'safetynet', interval: 2000 },
    {
      id: 'revive',
      interval: 4000,
      detectionBound: 1000,
      interrupt: 10,
      barrier: 10,
      diagnosis: 100,
      timeout: 2000,
      logBytes: '64 KiB',
    },
    { id: 'rebound', interval: 1000, detectionBound: 500 },
    { id: 'tc-ftmp', period: 3000 },
    { id: 'drsm', timer: 3000 },
    { id: 'drsm-l', timer: 3000 },
    { id: 'undo-log', maxInterval: 3000 },
  ])('changes nothing under %j', FULL, (scheme) => {
    for (const kind of ['none', 'assumed']) {
      const written = {
        machine: { ...SMALL_CACHES, spares: 1 },
        schemes: [scheme],
        detector: { kind, latency: 300 },
      };
      const { runner } = campaignOn(
        pair(),
        fitted({ ...written, campaign: { sites: [...DATA, `${scheme.id}.*`, 'message.drop', 'core.dead'] } }),
      );
      const [fast, plain] = [true, false].map((isAccelerated) =>
        settleAll(runner(isAccelerated), 70).map(({ trial }) => trial),
      );
      expect(fast).toEqual(plain);
      expect(new Set(fast.map(({ outcome }) => outcome))).toContain(kind === 'none' ? 'sdc' : 'recovered');
    }
  });

  it.each(['invariant-signatures', 'clouseau', 'dvsc', 'tcsc'])('changes nothing under %s', FULL, (id) => {
    const campaign = { sites: [...DATA, `${id}.*`, 'message.drop', 'controller.skip'] };
    const { runner } = campaignOn(pair(), fitted({ machine: SMALL_CACHES, schemes: [id], campaign }));
    const [fast, plain] = [true, false].map((isAccelerated) =>
      settleAll(runner(isAccelerated), 70).map(({ trial }) => trial),
    );
    expect(fast).toEqual(plain);
    expect(fast.map(({ outcome }) => outcome)).toContain('due');
  });

  it('uses pruning and convergence both', () => {
    const settled = settleAll(
      campaignOn(pair(), {
        machine: SMALL_CACHES,
        campaign: { sites: [...DATA, 'l1i.state', 'message.duplicate'] },
      }).runner(true),
      120,
    );
    expect(new Set(settled.map(({ settling }) => settling))).toEqual(
      new Set(['pruned', 'converged', 'simulated']),
    );
  });
});
