import type { Preset } from './presets.ts';

/** The thesis's tables give no number of MSHRs, so they do not limit these machines much. */
const MSHRS = 32;

const units = (alu: number, multiplier: number): object =>
  Object.fromEntries(
    Object.entries({
      alu,
      multiplier,
      divider: multiplier,
      floatAdder: alu,
      floatMultiplier: multiplier,
      floatDivider: multiplier,
    }).map(([kind, count]) => [kind, { count }]),
  );

export const DECOUPLING_PRESETS: readonly Preset[] = [
  {
    id: 'smde',
    title: 'SMDE',
    summary:
      "Garg's 8-wide core with a 512-entry window, and the improved design in place of its load and store queues.",
    machine: {
      cores: 1,
      core: {
        model: 'out-of-order',
        width: 8,
        issueWidth: 8,
        retireWidth: 8,
        rob: 512,
        loadQueue: 64,
        storeQueue: 48,
        mispredictPenalty: 7,
      },
      units: units(8, 2),
      predictor: { bimodal: 2 ** 20, gshare: 2 ** 20, chooser: 2 ** 20, history: 20, btb: 2 ** 16 },
      l1i: { size: '32 KiB', ways: 2 },
      l1d: { size: '64 KiB', ways: 2, latency: 2, mshrs: MSHRS },
      llc: { size: '1 MiB', ways: 8, line: 128, latency: 10 },
      memory: { latency: 250 },
    },
    schemes: ['smde'],
  },
  {
    id: 'look-ahead',
    title: 'Decoupled look-ahead',
    summary:
      "Garg's pair of 4-wide cores over a 1 MiB L2 and 400-cycle memory: one runs a skeleton ahead of the other.",
    machine: {
      cores: 1,
      core: { model: 'out-of-order', issueWidth: 6, retireWidth: 6, mispredictPenalty: 7 },
      units: units(2, 1),
      predictor: { gshare: 8192, chooser: 8192, history: 13, btb: 4096 },
      l1i: { size: '64 KiB', ways: 1, line: 128 },
      l1d: { latency: 2, mshrs: MSHRS },
      llc: { size: '1 MiB', ways: 8, line: 128, latency: 15 },
      memory: { latency: 400 },
    },
    schemes: ['look-ahead'],
  },
];
