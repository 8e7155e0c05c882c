/** The machines of the papers on self-checking circuits. docs/schemes says which of their values are the papers' own. */
import type { Preset } from './presets.ts';

const OPTERON_L1 = { size: '64 KiB', ways: 2, line: 64 };

export const CIRCUIT_PRESETS: readonly Preset[] = [
  {
    id: 'reduced-precision-checking',
    title: 'Reduced precision checking',
    summary: 'One out-of-order core whose floating-point additions are checked with an 8-bit mantissa.',
    machine: { cores: 1, core: { model: 'out-of-order' } },
    schemes: ['reduced-precision-checking'],
  },
  {
    id: 'self-checking-multiplier',
    title: 'Self-checking multiplier',
    summary:
      'One 3-wide out-of-order core like an Opteron, whose multiplier checks, diagnoses and repairs itself.',
    machine: {
      cores: 1,
      core: {
        model: 'out-of-order',
        width: 3,
        issueWidth: 3,
        retireWidth: 3,
        rob: 72,
        loadQueue: 22,
        storeQueue: 22,
        mispredictPenalty: 12,
        multiplyLatency: 8,
        divideLatency: 74,
        floatLatency: 5,
        floatMultiplyLatency: 24,
        floatDivideLatency: 26,
        squareRootLatency: 35,
      },
      units: {
        alu: { count: 6 },
        divider: { interval: 74 },
        floatAdder: { count: 3 },
        floatMultiplier: { count: 1 },
        floatDivider: { interval: 26 },
      },
      predictor: { kind: 'gshare' },
      l1i: OPTERON_L1,
      l1d: { ...OPTERON_L1, latency: 3 },
      l2: { size: '1 MiB', ways: 16, line: 128, latency: 20 },
    },
    schemes: ['self-checking-multiplier'],
  },
  {
    id: 'fault-tolerant-cache',
    title: 'Fault-tolerant cache',
    summary: 'Four in-order cores on a narrow bus, with dual-ported tags that check and purge themselves.',
    machine: {
      quantum: 1,
      l1i: { size: '32 KiB', ways: 4, line: 16 },
      l1d: { size: '32 KiB', ways: 4, line: 16, latency: 1, mshrs: 1 },
      network: { width: 4 },
      memory: { latency: 4 },
    },
    schemes: ['fault-tolerant-cache'],
  },
];
