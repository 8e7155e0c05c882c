import { IN_A_CORE, IN_THE_PROTOCOL, undoes } from '../covers.ts';
import {
  noSharedCache,
  oneCacheLevel,
  protocol,
  sequentialConsistency,
  snooping,
  unmet,
} from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { CentralController } from './controller.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

export const undoLog: Scheme<typeof PARAMETERS> = {
  id: 'undo-log',
  title: 'Undo-log checkpoints',
  summary:
    'Small logs of stores and changes of ownership take the whole machine back to one checkpoint, taken whenever a log fills.',
  isRecovery: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [undoes([...IN_A_CORE, ...IN_THE_PROTOCOL])],
  needs(machine, settings) {
    const words = machine.l1d.line / 2;
    const tooSlack = (['address', 'data', 'memory'] as const).find(
      (log) => settings[`${log}Slack`] >= settings[`${log}Log`],
    );
    return unmet(
      snooping(machine, "memory's log knows nothing of a directory"),
      protocol(machine, ['mosi'], 'its logs record changes between those states'),
      oneCacheLevel(machine, 'its logs name the lines of that cache'),
      noSharedCache(machine, 'writebacks must reach memory'),
      sequentialConsistency(machine, 'a core that has stopped must have no stores left'),
      settings.dataLog < words && {
        reason: `needs room for two lines in its data log; set dataLog to ${words} or more`,
        fix: { 'machine.l1d.line': 16 },
      },
      tooSlack !== undefined && {
        reason: `would always be asking for a checkpoint; set ${tooSlack}Slack below ${tooSlack}Log`,
      },
    );
  },
  attach: (ports, settings) => void new CentralController(ports, settings),
};
