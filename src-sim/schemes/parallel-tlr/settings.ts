import {
  choice,
  integer,
  latency,
  type NumberParameter,
  toggle,
  type Values,
} from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { watchdogParameter } from '../redundancy/needs.ts';

const count = (label: string, unit: string, [min, value, max]: number[], help: string): NumberParameter =>
  integer({ label, unit, min, default: value, max, help });

export const PARAMETERS = {
  order: choice({
    label: 'Order',
    options: { strict: 'Strict', blind: 'Blind', selective: 'Selective' },
    default: 'strict',
    help: 'Which recorded races the verification wavefront waits for: all, none, or only the tight ones.',
  }),
  sections: count('Sections', 'sections', [2, 8, 32], "Epochs that each core's post-commit buffer can hold."),
  lines: count('Section size', 'lines', [2, 32, 256], 'Lines that a core can write in one epoch.'),
  instructions: count(
    'Epoch',
    'instructions',
    [1, 2048, 2 ** 16],
    'The most that one core commits in an epoch.',
  ),
  subepochs: count('Subepochs', 'subepochs', [2, 8, 64], 'The most in an epoch.'),
  checkpoint: latency('Checkpoint', 16, 'Cycles for which commit pauses to save or restore the registers.', {
    min: 0,
  }),
  tightness: latency('Tightness', 100, 'The period of the timer that clears the recently-accessed bits.'),
  indexPointer: toggle(
    'Index pointers',
    'on',
    'Each L1 line points to its entry in the buffer, so a hit needs no search.',
    true,
  ),
  bloom: toggle('Bloom filters', 'on', 'A filter for each section screens the searches.', true),
  bloomOnEvict: toggle(
    'Filter on eviction',
    'on',
    'A line enters the filter only when it leaves the L1.',
    true,
  ),
  delayedWriteback: toggle(
    'Delayed writeback',
    'on',
    'Validated sections stay until they are needed, so superseded versions need no writeback.',
    true,
  ),
  evictionBit: toggle(
    'Eviction bits',
    'on',
    'Off, an eviction that would lose an access bit starts a subepoch.',
    true,
  ),
  twoAccessBits: toggle(
    'Two access bits',
    'off',
    'Reading a dirty line that has only been read in this subepoch is then no race.',
    true,
  ),
  ideal: toggle(
    'Ideal',
    'off',
    "Only the computing wavefront runs, unprotected: the paper's baseline.",
    true,
  ),
  clearCaches: toggle(
    'Clear caches',
    'on',
    'Off, a rollback leaves the lines of the undone epochs in the L1s.',
    true,
  ),
  watchdog: watchdogParameter(20_000),
};
export type Settings = Values<typeof PARAMETERS>;

const named = (key: string, label: string, unit: string, help: string): ReturnType<typeof statistic> =>
  statistic(`parallel-tlr.${key}`, label, unit, help);

export const STATISTICS = {
  epochs: named('epochs', 'Epochs', 'epochs', 'Epochs validated.'),
  fullSections: named(
    'fullSections',
    'Full sections',
    'epochs',
    'Epochs that a core ended for want of an entry.',
  ),
  subepochs: named('subepochs', 'Subepoch transitions', 'transitions', 'New subepochs within epochs.'),
  replays: named('replays', 'Verification rollbacks', 'rollbacks', 'Epochs verified again in strict order.'),
  rollbacks: named('rollbacks', 'Full rollbacks', 'rollbacks', 'Rollbacks of both wavefronts.'),
  filtered: named(
    'filtered',
    'Filtered accesses',
    'accesses',
    'Buffer accesses that the Bloom filters answered.',
  ),
  pointed: named(
    'pointed',
    'Pointed accesses',
    'accesses',
    'Buffer accesses that an index pointer answered.',
  ),
  searched: named('searched', 'Searches', 'accesses', 'Buffer accesses that needed a search.'),
  writebacks: named('writebacks', 'Writebacks', 'lines', 'Validated lines written to the shared cache.'),
  peakLag: named(
    'peakLag',
    'Peak lag',
    'instructions',
    'The most by which a core has led its partner, which bounds its queue of branch outcomes.',
  ),
};
