/** Section 4.1: each fault is tried with the checkers on and with them off, to learn whether it would have been masked. */
import { normalBound, wilson } from '../../experiments/campaign/intervals.ts';
import { type Campaign, surveyOf } from '../../experiments/campaign/survey.ts';
import { TrialRunner } from '../../experiments/campaign/trial-runner.ts';
import type { Fault } from '../../faults/fault.ts';
import {
  type Bench,
  type Claim,
  figures,
  type Findings,
  rounded,
  type StudyTable,
  trendClaim,
} from '../study.ts';

const SITES = [
  'core.register',
  'core.pc',
  'core.instruction',
  'core.result',
  'core.address',
  'core.branch',
  'core.dead',
  'l1d.data',
  'argus.shs',
];
/** The signed image stays, so the timing is the same and a fault strikes the same instruction. */
const UNCHECKED = { id: 'argus', dcs: 'off', parity: 'off', computation: 'off', watchdog: 65_535 };
const CHECKERS = ['computation', 'parity', 'signature', 'watchdog'];
const CLASSES = ['silent', 'detected', 'masked', 'masked but detected'] as const;

interface Injection {
  site: string;
  result: (typeof CLASSES)[number];
  /** The one that raised the alarm. */
  checker: string | undefined;
}

type Model = 'transient' | 'permanent';

function lasting(fault: Fault, trial: number): Fault {
  if (fault.site === 'core.branch') return { ...fault, duration: Number.MAX_SAFE_INTEGER };
  return fault.bit === undefined ? fault : { ...fault, model: trial % 2 ? 'stuck-at-1' : 'stuck-at-0' };
}

function inject(bench: Bench, name: string, model: Model, trials: number): Injection[] {
  const [checked, unchecked] = [undefined, [UNCHECKED]].map((schemes) => {
    const written = {
      preset: 'argus',
      schemes,
      workload: { name, size: 'test' },
      campaign: { sites: SITES, trials },
    };
    return bench.start(written).simulation;
  });
  const { program } = checked.machine;
  const { survey } = surveyOf(checked.experiment as Campaign, program);
  const [runner, control] = [checked, unchecked].map(
    ({ experiment }) => new TrialRunner(experiment as Campaign, program, survey, true),
  );
  return Array.from({ length: trials }, (_, index): Injection[] => {
    const drawn = runner.faultOf(index);
    const fault = model === 'permanent' ? lasting(drawn, index) : drawn;
    const { outcome } = runner.run(index, fault).trial;
    const { site } = fault;
    if (outcome === 'not-injected') return [];
    if (outcome !== 'due')
      return [{ site, result: outcome === 'masked' ? 'masked' : 'silent', checker: undefined }];
    const checker = CHECKERS.find((one) => runner.detail.startsWith(`argus: ${one}`));
    const isHarmless = control.run(index, fault).trial.outcome === 'masked';
    return [{ site, result: isHarmless ? 'masked but detected' : 'detected', checker }];
  }).flat();
}

const count = (injections: Injection[], result: Injection['result']): number =>
  injections.filter((one) => one.result === result).length;
const shares = (injections: Injection[]): number[] =>
  CLASSES.map((result) => (100 * count(injections, result)) / injections.length);
const caughtBy = (injections: Injection[]): number[] =>
  CHECKERS.map((checker) => injections.filter((one) => one.checker === checker).length);

function claimsOf(model: Model, injections: Injection[]): Claim[] {
  const [silent, ...others] = shares(injections);
  const detected = count(injections, 'detected');
  const unmasked = detected + count(injections, 'silent');
  const { low, high } = wilson(detected, unmasked, normalBound(0.95));
  const caught = (100 * detected) / unmasked;
  const isTransient = model === 'transient';
  return [
    trendClaim(
      `Silent, detected, masked and masked but detected shares of ${model} faults`,
      'Table 1',
      [
        isTransient ? '0.76, 37.4, 38.2, 23.7%' : '0.46, 37.6, 38.2, 23.7%',
        figures([silent, ...others], '%'),
      ],
      'the silent share is the smallest, and under 5%',
      silent < 5 && others.every((share) => share > silent),
    ),
    trendClaim(
      `Unmasked ${model} errors that are caught`,
      'Section 4.1.1',
      [
        isTransient ? '98.0%' : '98.8%',
        `${rounded(caught)}% (${rounded(100 * low)} to ${rounded(100 * high)}%)`,
      ],
      'at least 95%',
      caught >= 95,
    ),
  ];
}

function tableOf(model: Model, injections: Injection[]): StudyTable {
  const rowOf = (title: string, some: Injection[]): (string | number)[] => [
    title,
    ...CLASSES.map((result) => count(some, result)),
    ...caughtBy(some),
  ];
  return {
    title: `What became of ${injections.length} ${model} faults, and which checker raised the alarm`,
    columns: ['Site', ...[...CLASSES, ...CHECKERS].map((text) => text[0].toUpperCase() + text.slice(1))],
    rows: [
      ...SITES.map((site) =>
        rowOf(
          site,
          injections.filter((one) => one.site === site),
        ),
      ),
      rowOf('all', injections),
    ],
    note: "Silent includes crashes and hangs with no alarm. Each site has an equal share of the trials, where the paper samples gates, most of which lie in the functional units and the register file. The totals, and above all each checker's part, follow that mix.",
  };
}

export function injection(bench: Bench): Findings {
  const names = bench.isQuick ? ['sha'] : ['sha', 'radix', 'kv'];
  const [transient, permanent] = (['transient', 'permanent'] as const).map((model) =>
    names.flatMap((name) => inject(bench, name, model, SITES.length * (bench.isQuick ? 6 : 25))),
  );
  const caught = caughtBy([...transient, ...permanent]);
  const parts = caught.map((part) => (100 * part) / caught.reduce((sum, one) => sum + one));
  return {
    claims: [
      ...claimsOf('transient', transient),
      ...claimsOf('permanent', permanent),
      trendClaim(
        'Alarms from computation checks, parity, signatures and the watchdog',
        'Section 4.1.1',
        ['45, 36, 16, 3%', figures(parts, '%')],
        'they come in that order',
        parts.every((part, i) => i === 0 || part <= parts[i - 1]),
      ),
    ],
    tables: [tableOf('transient', transient), tableOf('permanent', permanent)],
  };
}
