import { latencyNeeds } from '../arithmetic/replays.ts';
import { corrects } from '../covers.ts';
import type { Scheme } from '../scheme.ts';
import { PARAMETERS, STATISTICS, timingOf } from './settings.ts';
import { MultiplierUnit } from './unit.ts';

export const selfCheckingMultiplier: Scheme<typeof PARAMETERS> = {
  id: 'self-checking-multiplier',
  title: 'Self-checking multiplier',
  summary:
    'Checks each product by its residue, executes it again if that fails, and swaps a spare in for a quarter that is broken.',
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers(_, { design }) {
    if (design === 'baseline') return [];
    return [
      corrects(['multiplier.gate'], { isPermanentToo: design !== 'duplicate' }),
      corrects(['core.result'], { unit: 'multiplier' }),
    ];
  },
  needs({ core: { multiplyLatency } }, settings) {
    const { extraLatency, commitDelay } = timingOf(settings, multiplyLatency);
    return latencyNeeds('multiplyLatency', multiplyLatency, extraLatency + commitDelay);
  },

  attach(ports, settings) {
    const units = Array.from(
      { length: ports.config.cores },
      (_, core) => new MultiplierUnit(ports, settings, core),
    );
    ports.recovery.onRollback(({ cores }) => cores.forEach((core) => units[core].rolledBack()));
    ports.units.onReplacement((core) => units[core].reset());
  },
};
