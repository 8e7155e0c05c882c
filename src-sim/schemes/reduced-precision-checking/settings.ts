import { ADDER_PARAMETERS } from '../../circuits/adder/checked-adder.ts';
import { choice, integer, subset, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';

const { checker, mantissaBits, ...advanced } = ADDER_PARAMETERS;

export const PARAMETERS = {
  checker,
  mantissaBits,
  formats: subset({
    label: 'Formats',
    options: { single: 'Single', double: 'Double' },
    default: ['single', 'double'],
    help: 'Each has an adder and a checker of its own.',
  }),
  lazy: toggle(
    'Lazy',
    'on',
    "The verdict comes a cycle after the sum, and holds up only the commit. Off fits it in the adder's latency.",
  ),
  onMismatch: choice({
    label: 'On a mismatch',
    options: { retry: 'Execute again', alarm: 'Raise an alarm' },
    default: 'retry',
    help: 'What the core does in place of committing.',
  }),
  retries: integer({
    label: 'Retries',
    unit: 'executions',
    min: 0,
    max: 8,
    default: 2,
    advanced: true,
    help: 'Before an alarm.',
  }),
  ...advanced,
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  operations: statistic(
    'adder.operations',
    'Floating-point operations',
    'instructions',
    'Additions, multiplications, fused operations, divisions and roots.',
  ),
  checked: statistic(
    'adder.checked',
    'Checked additions',
    'instructions',
    'Additions and subtractions that passed the check.',
  ),
  skipped: statistic(
    'adder.skipped',
    'Unchecked additions',
    'instructions',
    'Those of nearby magnitudes and opposite signs, or with an infinity or NaN.',
  ),
  mismatches: statistic(
    'adder.mismatches',
    'Adder mismatches',
    'executions',
    'Executions that failed the check.',
  ),
};
