import { CONTROL_PARAMETERS } from '../../circuits/multiplier/controller.ts';
import { MULTIPLIER_PARAMETERS } from '../../circuits/multiplier/designs.ts';
import type { Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

export const PARAMETERS = { ...MULTIPLIER_PARAMETERS, ...CONTROL_PARAMETERS };
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  products: statistic(
    'multiplier.products',
    'Multiplications',
    'instructions',
    'Those that the checked multiplier committed.',
  ),
  flushes: statistic(
    'multiplier.flushes',
    'Multiplier flushes',
    'executions',
    'Executions thrown away, as failures or as trials of a diagnosis.',
  ),
  tests: statistic(
    'multiplier.tests',
    'Checker tests',
    'tests',
    "Exchanges of the residue generators, or REMOD's third passes.",
  ),
  repairs: statistic(
    'multiplier.repairs',
    'Multiplier repairs',
    'units',
    'Quarters that the spare has replaced.',
  ),
};

export const CHECKER_TEST_CYCLES = 2;

/** The multiplexers cost a cycle and the residue check two more; REMOD's second pass takes half as long again. */
export function timingOf(
  { design }: Settings,
  latency: number,
): { extraLatency: number; commitDelay: number } {
  if (design === 'selfChecking') return { extraLatency: 1, commitDelay: 2 };
  return { extraLatency: design === 'remod' ? Math.ceil(latency / 2) : 0, commitDelay: 0 };
}
