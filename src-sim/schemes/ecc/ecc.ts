import { cycles, integer } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { type CodedArray, PROTECTED_ARRAYS, protectArrays, wordParameter } from '../codes/coded-array.ts';
import { coversOfCode } from '../codes/covers.ts';
import type { Scheme } from '../scheme.ts';
import { startScrubber } from './scrubber.ts';
import { locateError, secdedCode } from './secded.ts';

const PARAMETERS = {
  arrays: PROTECTED_ARRAYS,
  word: wordParameter('64'),
  scrubInterval: integer({
    label: 'Scrub interval',
    unit: 'cycles',
    min: 0,
    max: 1e9,
    default: 0,
    help: 'Cycles between background checks of the next entry of each array; 0 turns scrubbing off.',
  }),
  correctionLatency: cycles({
    label: 'Correction',
    min: 0,
    default: 2,
    advanced: true,
    help: 'Cycles that an access stalls while a word is corrected and written back.',
  }),
};

const STATISTICS = {
  corrected: statistic(
    'ecc.corrected',
    'ECC corrections',
    'words',
    'Words in which the decoder changed one bit.',
  ),
  uncorrectable: statistic(
    'ecc.uncorrectable',
    'Uncorrectable words',
    'words',
    'Words that no one bit explains.',
  ),
  scrubbed: statistic('ecc.scrubbed', 'Entries scrubbed', 'entries', 'Entries that the scrubber checked.'),
};

/** Flips the bit that the syndrome points to, and says which. It cannot know if that made the word right. */
function correct(array: CodedArray, entry: number, word: number, syndrome: number): string | undefined {
  const error = locateError(array.code, syndrome);
  if (!error) return undefined;
  const [target, wordBits] =
    error.part === 'data' ? [array.data, array.wordBits] : [array.checks, array.code.checkBits];
  const bit = word * wordBits + error.bit;
  // The last word of an entry may be short, and a bit that it lacks cannot be the one in error.
  if (bit >= target.width) return undefined;
  target.flip(entry, bit);
  return `${error.part} bit ${bit}`;
}

export const ecc: Scheme<typeof PARAMETERS> = {
  id: 'ecc',
  title: 'ECC (SECDED)',
  summary:
    'Check bits on each word correct one flip and detect two when the word is read; three may be miscorrected.',
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, settings) => [
    ...coversOfCode('ecc', settings, 'corrects', 1),
    ...coversOfCode('ecc', settings, 'detects', 2),
  ],
  needs: () => [],

  attach(ports, settings) {
    const counts = ports.statistics.declare(STATISTICS);
    const arrays = protectArrays(ports.state, settings.arrays, {
      scheme: 'ecc',
      wordBits: Number(settings.word),
      codeFor: secdedCode,
      mismatch(array, entry, word, syndrome) {
        const { core } = array.data;
        const changed = correct(array, entry, word, syndrome);
        (changed ? counts.corrected : counts.uncorrectable)[core ?? ports.actingCore() ?? 0]++;
        if (!changed)
          return ports.alarm(`uncorrectable error in ${array.describe(entry, word)}`, core, {
            array: array.data,
            entry,
          });
        const cost = {
          cycles: ports.actingCore() === undefined ? 0 : settings.correctionLatency,
          lostWork: 0,
        };
        ports.recovered(`corrected ${changed} in ${array.describe(entry, word)}`, cost, core);
        ports.stall(settings.correctionLatency);
      },
    });
    if (settings.scrubInterval > 0) startScrubber(ports, arrays, settings.scrubInterval, counts.scrubbed);
  },
};
