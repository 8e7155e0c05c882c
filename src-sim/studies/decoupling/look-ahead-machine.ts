import type { Mapping } from '../../declarations/schema.ts';
import type { RunResult } from '../../experiments/result.ts';
import type { Setup } from '../measurements.ts';
import type { Bench } from '../study.ts';
import { rateOf } from './suite.ts';

export const ALL = [
  'radix',
  'bank',
  'kv',
  'pipeline',
  'graph',
  'chase',
  'multiply',
  'sha',
  'fft',
  'lu',
  'grid',
  'nbody',
];
/** For the sweeps. */
export const FEW = ['radix', 'kv', 'lu', 'grid'];

/** A full buffer releases lines early. The thesis's L2 keeps those until they are wanted, and a shrunk one would not. */
const PAB = 4096;

/** The workloads would fit in the thesis's caches, which its own programs do not, so those are shrunk. */
export function alone({ isQuick }: Pick<Bench, 'isQuick'>, machine: Mapping = {}): Setup {
  const [l1d, llc] = isQuick ? ['2 KiB', '8 KiB'] : ['8 KiB', '64 KiB'];
  return {
    preset: 'look-ahead',
    machine: { l1d: { size: l1d }, llc: { size: llc }, ...machine },
    schemes: [],
  };
}

export const led = (bench: Pick<Bench, 'isQuick'>, settings: object = {}, machine: Mapping = {}): Setup => ({
  ...alone(bench, machine),
  schemes: [{ id: 'look-ahead', pab: PAB, ...settings }],
});

export const RECOVERIES = ['wrongOutcomes', 'restarts', 'forced'].map((name) => `look-ahead.${name}`);

export const recoveriesOf = ({ stats }: RunResult): number =>
  RECOVERIES.reduce((sum, name) => sum + stats[name], 0);
export const recoveryRate = (result: RunResult): number => rateOf(result, ...RECOVERIES);
export const skeletonShare = (result: RunResult): number => rateOf(result, 'look-ahead.inSkeleton') / 100;
