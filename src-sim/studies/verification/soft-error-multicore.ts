import type { Trial } from '../../experiments/campaign/trial.ts';
import { Measurements, type Setup } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  isRising,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
  unmodelledClaim,
} from '../study.ts';
import { countOf, tableBySite, trialsOf } from './trials.ts';

const PRESET = 'soft-error-multicore';
const SITES = [
  'core.register',
  'core.pc',
  'core.instruction',
  'core.result',
  'core.address',
  'l1i.data',
  'l1d.data',
  'l1d.state',
  'message.drop',
  'message.corrupt',
  'controller.skip',
];
const under = (schemes?: unknown[]): Setup => ({ preset: PRESET, schemes });
const withLog = (settings: object): Setup => under(['argus', 'tcsc', { id: 'undo-log', ...settings }]);

function sizes(bench: Bench): Findings {
  const { sites, machine } = bench.start({ ...under(), workload: 'sha' }).simulation;
  const bitsOf = (pattern: RegExp): number =>
    sites.reduce((sum, { id, bits }) => sum + (pattern.test(id) ? bits : 0), 0);
  const entries = (name: string): number =>
    sites.filter(({ id }) => id === `undo-log.${name}-log`)[0].entries;
  const papers = [16 * entries('address') + 32 * entries('data'), 143 * entries('memory')];
  return {
    claims: [
      exactClaim(
        {
          claim: "Bits of log at a cache and at memory, at the paper's entry sizes",
          basis: 'computed',
          where: 'Table 1',
        },
        ['2560', '4576'],
        papers,
        '',
      ),
      exactClaim(
        { claim: 'Bits of signature at a node', basis: 'simulated', where: 'Table 1' },
        ['48'],
        [bitsOf(/^tcsc\.memory-/)],
        '',
      ),
      unmodelledClaim(
        'One-cycle flips on every wire of the processor',
        'Section VII',
        '8,567,253 injections',
        'faults here are architectural, or in messages',
      ),
      unmodelledClaim('Area and power', 'Figures 5 and 7', '16 and 18%', 'neither is simulated'),
    ],
    tables: [
      {
        title: 'Bits of log',
        columns: ['At', "The paper's", 'Ours, with full addresses'],
        rows: [
          ['a cache', papers[0], bitsOf(/^undo-log\.(address|data)-log$/) / machine.config.cores],
          ['memory', papers[1], bitsOf(/^undo-log\.memory-log$/)],
        ],
      },
    ],
  };
}

function injection(bench: Bench): Findings {
  const campaign = { sites: SITES, trials: SITES.length * (bench.isQuick ? 4 : 60) };
  const [bare, anywhere, atEnds] = [under([]), under(), withLog({ checkpointAt: 'blockEnd' })].map((setup) =>
    trialsOf(bench, 'sha', { ...setup, campaign }),
  );
  const share = (part: number, whole: number): number => (100 * part) / whole;
  const silentOf = (trials: Trial[]): number => countOf(trials, 'sdc', 'crash', 'hang');
  const recoveredOf = (trials: Trial[]): number => {
    const detected = trials.filter(({ detectionLatency }) => detectionLatency !== null);
    return share(countOf(detected, 'recovered'), detected.length);
  };
  const silent = silentOf(anywhere);
  const detected = countOf(anywhere, 'recovered', 'due');
  const harmful = (silentOf(bare) / bare.length) * anywhere.length;
  const recovered = [anywhere, atEnds].map(recoveredOf);
  return {
    claims: [
      sizeClaim(
        'Masked faults, unprotected',
        'Section VII.A',
        [95.2],
        share(countOf(bare, 'masked'), bare.length),
        '%',
      ),
      trendClaim(
        'Silent failures among all faults, unprotected and protected',
        'Section VII.A',
        ['4.8 and 0.5%', figures([share(silentOf(bare), bare.length), share(silent, anywhere.length)], '%')],
        'protection leaves under a third',
        silent < harmful / 3,
      ),
      sizeClaim(
        'Silent failures among faults that are detected or do harm',
        'Section VII.A',
        [5.3],
        share(silent, silent + detected),
        '%',
      ),
      sizeClaim(
        'Detections that would have been masked, from the unprotected share',
        'Section VII.B',
        [57],
        share(Math.max(0, detected + silent - harmful), detected),
        '%',
      ),
      trendClaim(
        'Detected errors that are recovered, with checkpoints anywhere and at the ends of blocks',
        'Section VII.B',
        ['83.3%', figures(recovered, '%')],
        'the first is within 15 points',
        Math.abs(recovered[0] - 83.3) <= 15,
      ),
    ],
    tables: [
      tableBySite('Faults in sha, unprotected', bare),
      tableBySite(
        'The same, protected',
        anywhere,
        `Silent failures are ${figures([share(silent, harmful)], '%')} of the harmful faults. Each site has an equal share of the trials, and most of these carry a value that is in use, unlike most of the paper's wires. A flipped bit in a line that the checkpoint holds is detected, and cannot be recovered.`,
      ),
    ],
  };
}

function cost(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const parts = [['argus'], ['argus', 'tcsc'], ['argus', 'tcsc', 'undo-log']];
  const overheads = parts.map((schemes) => measured.overhead('sha', under(schemes)));
  const logs = [16, 32, 128];
  const spacings = logs.map((addressLog) => {
    const { instructions, stats } = measured.run('sha', withLog({ addressLog, dataLog: 2 * addressLog }));
    return instructions / 3 / stats['undo-log.checkpoints'];
  });
  return {
    claims: [
      sizeClaim('Slowdown', 'Figure 6', [20], overheads[2].value, '%'),
      sizeClaim("A core's instructions between checkpoints", 'Section VIII.B', [500], spacings[1], ''),
      trendClaim(
        `The same with address logs of ${logs.join(', ')} entries`,
        'Section VIII.B',
        ['growing', figures(spacings)],
        'each is above the last',
        isRising(spacings),
      ),
    ],
    tables: [
      {
        title: 'Slowdown of sha, part by part',
        columns: ['Schemes', 'Overhead, %', 'Added by the last, points'],
        rows: parts.map((schemes, i) => [
          schemes.join(' + '),
          overheads[i].text,
          rounded(overheads[i].value - (overheads[i - 1]?.value ?? 0)),
        ]),
      },
    ],
  };
}

export const softErrorMulticoreStudy: Study = {
  id: PRESET,
  title: 'A soft-error-tolerant multicore',
  summary:
    'Argus, token signatures and small undo logs together recover from most transient errors in cores, caches and the bus.',
  citation:
    'Ingalls, Jacobvitz, Eibl, Ansel and Sorin, "Experiences in Developing and Evaluating a Low-Cost Soft-Error-Tolerant Multicore Processor"',
  parts: [
    { title: 'storage', find: sizes },
    { title: 'fault injection', find: injection },
    { title: 'slowdown', find: cost },
  ],
};
