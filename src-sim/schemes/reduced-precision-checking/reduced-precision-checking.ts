import { latencyNeeds } from '../arithmetic/replays.ts';
import { corrects, detects } from '../covers.ts';
import type { Scheme } from '../scheme.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';
import { AdderUnit } from './unit.ts';

export const reducedPrecisionChecking: Scheme<typeof PARAMETERS> = {
  id: 'reduced-precision-checking',
  title: 'Reduced precision checking',
  summary:
    'Repeats each floating-point addition with a short mantissa, so that an error is either small or executed again.',
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, { checker, onMismatch }) =>
    checker === 'none' ? [] : [(onMismatch === 'retry' ? corrects : detects)(['adder.*'])],
  needs: ({ core }) => latencyNeeds('floatLatency', core.floatLatency, 1),

  attach(ports, settings) {
    const units = Array.from(
      { length: ports.config.cores },
      (_, core) => new AdderUnit(ports, settings, core),
    );
    ports.recovery.onRollback(({ cores }) => cores.forEach((core) => units[core].reset()));
  },
};
