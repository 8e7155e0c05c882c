import { statistic } from '../../declarations/statistics.ts';
import { PROTECTED_ARRAYS, protectArrays, wordParameter } from '../codes/coded-array.ts';
import { coversOfCode } from '../codes/covers.ts';
import { LinearCode } from '../codes/linear-code.ts';
import type { Scheme } from '../scheme.ts';

const PARAMETERS = { arrays: PROTECTED_ARRAYS, word: wordParameter('8') };

const STATISTICS = {
  errors: statistic('parity.errors', 'Parity errors', 'words', 'Words read with the wrong parity.'),
};

export const parity: Scheme<typeof PARAMETERS> = {
  id: 'parity',
  title: 'Parity',
  summary:
    'One check bit for each word detects an odd number of flips when the word is read, and corrects none.',
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, settings) => coversOfCode('parity', settings, 'detects', 1),
  needs: () => [],

  attach(ports, settings) {
    const counts = ports.statistics.declare(STATISTICS);
    protectArrays(ports.state, settings.arrays, {
      scheme: 'parity',
      wordBits: Number(settings.word),
      codeFor: (dataBits) => new LinearCode(1, new Array<number>(dataBits).fill(1)),
      mismatch(array, entry, word) {
        counts.errors[array.data.core ?? ports.actingCore() ?? 0]++;
        ports.alarm(`wrong parity in ${array.describe(entry, word)}`, array.data.core, {
          array: array.data,
          entry,
        });
      },
    });
  },
};
