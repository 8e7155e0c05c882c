import { type Campaign, surveyOf } from '../../experiments/campaign/survey.ts';
import { TrialRunner } from '../../experiments/campaign/trial-runner.ts';
import type { Trial, TrialOutcome } from '../../experiments/campaign/trial.ts';
import type { Mapping } from '../../declarations/schema.ts';
import { type Bench, type Claim, type StudyTable, trendClaim } from '../study.ts';

export const MEMORY_FAULTS = [
  'message.drop',
  'message.corrupt',
  'message.duplicate',
  'message.misroute',
  'message.reorder',
  'controller.skip',
];
const OUTCOMES = ['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const;

/** Runs a campaign on a workload's test size. Trials that struck nothing are left out. */
export function trialsOf(bench: Bench, name: string, written: Mapping & { campaign: Mapping }): Trial[] {
  const { experiment, machine } = bench.start({ ...written, workload: { name, size: 'test' } }).simulation;
  const { survey } = surveyOf(experiment as Campaign, machine.program);
  const runner = new TrialRunner(experiment as Campaign, machine.program, survey, true);
  return Array.from({ length: survey.trials }, (_, index) => runner.run(index).trial).filter(
    ({ struck }) => struck !== null,
  );
}

export const countOf = (trials: Trial[], ...outcomes: TrialOutcome[]): number =>
  trials.filter(({ outcome }) => outcomes.includes(outcome)).length;

export function tableBySite(title: string, trials: Trial[], note?: string): StudyTable {
  const sites = [...new Set(trials.map(({ fault }) => fault.site))];
  const rows = sites.map((site) => [
    site,
    ...OUTCOMES.map((outcome) =>
      countOf(
        trials.filter(({ fault }) => fault.site === site),
        outcome,
      ),
    ),
  ]);
  return { title, columns: ['Site', ...OUTCOMES], rows, note };
}

/** A message and controller campaign under a checker and its preset's other schemes, on four cores with small caches. */
export function coverageOf(bench: Bench, preset: string, where: string): { claim: Claim; table: StudyTable } {
  const machine = { cores: 4, l1i: { size: '8 KiB' }, l1d: { size: '4 KiB' }, l2: { size: '32 KiB' } };
  const campaign = { sites: MEMORY_FAULTS, trials: MEMORY_FAULTS.length * (bench.isQuick ? 5 : 50) };
  const trials = (bench.isQuick ? ['bank'] : ['bank', 'fft', 'pipeline']).flatMap((name) =>
    trialsOf(bench, name, { preset, machine, campaign }),
  );
  const missed = countOf(trials, 'sdc', 'crash', 'hang');
  return {
    claim: trendClaim(
      'Message and controller faults that do harm unnoticed',
      where,
      ['none', `${missed} of ${trials.length}`],
      'none ends in sdc, a crash or a hang',
      missed === 0,
    ),
    table: tableBySite('Message and controller faults, on 4 cores with small caches', trials),
  };
}
