import { type Statistic, statistic } from '../../declarations/statistics.ts';

const counter = (name: string, label: string, unit: string, help: string): Statistic =>
  statistic(`look-ahead.${name}`, label, unit, help);

export const STATISTICS = {
  inSkeleton: counter(
    'inSkeleton',
    'In the skeleton',
    'instructions',
    "The main core's instructions that the skeleton keeps in some form.",
  ),
  outcomes: counter(
    'outcomes',
    'Outcomes used',
    'outcomes',
    'Entries that the main core took from the outcome queue.',
  ),
  wrong: counter(
    'wrongOutcomes',
    'Wrong outcomes',
    'recoveries',
    'Recoveries because a branch went against the queue.',
  ),
  restarts: counter(
    'restarts',
    'Lead restarts',
    'recoveries',
    'Recoveries because the lead had parked, or the main core trapped.',
  ),
  forced: counter(
    'forced',
    'Forced recoveries',
    'recoveries',
    'Recoveries because there had been none for a while.',
  ),
  recoveryCycles: counter(
    'recoveryCycles',
    'Recovery time',
    'cycles',
    'Cycles from the branch or trap that begins a recovery to the next outcome.',
  ),
  disabled: counter(
    'disabled',
    'Leads given up',
    'leads',
    'Leads that starved the main core again and again.',
  ),
  prefetches: counter(
    'prefetches',
    'Skeleton prefetches',
    'lines',
    'Lines that prefetches brought into the L1.',
  ),
  fills: counter(
    'fills',
    'Lead misses',
    'lines',
    "Lines that the lead's loads and stores brought into the L1.",
  ),
  llcMisses: counter(
    'llcMisses',
    'Lead shared-cache misses',
    'misses',
    "Those of the main core's shared-cache misses that both of these caused.",
  ),
  substituted: counter(
    'substituted',
    'Loads not awaited',
    'loads',
    'Loads for which the lead took zero or poison.',
  ),
  spawns: counter('spawns', 'Spawns', 'spawns', 'Children started in parallel look-ahead.'),
  merges: counter('merges', 'Merges', 'merges', 'Children that became the lead.'),
  survivals: counter(
    'partialRecoveries',
    'Partial recoveries',
    'recoveries',
    'Recoveries that a child outlived.',
  ),
  violations: counter(
    'violations',
    'Violations',
    'children',
    'Children ended for reading what their parent wrote later.',
  ),
};
