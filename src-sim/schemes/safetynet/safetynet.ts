import { blockSizeOf } from '../../machine/parameters.ts';
import {
  DEAD_NODE,
  DEAD_WIRING,
  detects,
  IN_A_CORE,
  IN_THE_PROTOCOL,
  LOST_MESSAGES,
  undoes,
} from '../covers.ts';
import { snooping, unmet } from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { ENTRY_HEADER_BYTES } from './logs.ts';
import { ServiceController } from './service-controller.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

export const safetynet: Scheme<typeof PARAMETERS> = {
  id: 'safetynet',
  title: 'SafetyNet',
  summary:
    'Undo logs beside the caches and memories take the whole machine back to a checkpoint that was validated in the background.',
  isRecovery: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [
    undoes([...IN_A_CORE, ...IN_THE_PROTOCOL, ...DEAD_WIRING]),
    detects([...LOST_MESSAGES, ...DEAD_WIRING, ...DEAD_NODE]),
  ],
  needs(machine, { timeBase, clbBytes }) {
    const least = 2 * (blockSizeOf(machine) + ENTRY_HEADER_BYTES);
    return unmet(
      timeBase === 'requestCount' && snooping(machine, 'only then does every node count the same requests'),
      clbBytes < least && { reason: `needs room for two log entries; set clbBytes to ${least} or more` },
    );
  },
  attach: (ports, settings) => void new ServiceController(ports, settings),
};
