import { choice, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { TAG_PORTS } from '../../models/tag-costs.ts';

export const PARAMETERS = {
  tagPorts: choice({
    label: 'Tag ports',
    options: TAG_PORTS,
    default: 'dual',
    help: 'With a single port, each snoop keeps the processor from its tags.',
  }),
  conflict: choice({
    label: 'Ports conflict',
    options: { line: 'When both change a line', row: 'In the same set' },
    default: 'line',
    advanced: true,
    help: 'When the processor waits for a snoop, though each has a port.',
  }),
  selfPurge: toggle('Self-purge', 'on', 'A tag that does not read back as written is never used again.'),
  comparatorCheck: toggle(
    'Comparator checker',
    'on',
    "Between snoops, the second port repeats the processor's lookup.",
  ),
  victimCheck: toggle('Victim checker', 'on', 'Exactly one way must be selected for replacement.'),
  refillCheck: toggle('Refill comparison', 'on', 'Each new tag is read back. Off is a knock-out.', true),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  snoops: statistic('tags.snoops', 'Tag snoops', 'snoops', "Others' requests that used a data cache's tags."),
  blocked: statistic(
    'tags.blockedCycles',
    'Waiting for tags',
    'cycles',
    'Cycles that a processor waited for a snoop.',
  ),
  retries: statistic(
    'tags.retries',
    'Tag retries',
    'accesses',
    'Cache cycles that the error flag had repeated.',
  ),
  purges: statistic('tags.purges', 'Purged tags', 'tags', 'Tags taken out of use.'),
};
