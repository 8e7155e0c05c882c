import { CORE_PARAMETERS } from '../core/parameters.ts';
import { choice, integer, latency, type Values } from '../declarations/parameters.ts';
import { CACHE_PARAMETERS, COHERENCE_PARAMETERS, MEMORY_PARAMETERS } from '../memory/parameters.ts';
import { NETWORK_PARAMETERS } from '../network/parameters.ts';

export const MACHINE_PARAMETERS = {
  cores: integer({
    label: 'Cores',
    unit: 'cores',
    min: 1,
    max: 256,
    default: 4,
    help: 'Harts that the program sees; each thread needs one.',
  }),
  frequency: integer({
    label: 'Clock',
    unit: 'MHz',
    min: 10,
    max: 100_000,
    default: 1000,
    advanced: true,
    help: "Turns cycles into the time that the program's clocks tell.",
  }),
  consistency: choice({
    label: 'Consistency',
    options: { sc: 'Sequential consistency', tso: 'Total store order' },
    default: 'sc',
    help: "Under total store order, a load may pass the core's earlier stores while they wait in a store buffer.",
  }),
  quantum: latency(
    'Quantum',
    100,
    'A core may run ahead of the others on cache hits up to the next multiple of this; 1 is strict but slow.',
  ),
  spares: integer({
    label: 'Spares',
    unit: 'nodes',
    min: 0,
    max: 256,
    default: 0,
    advanced: true,
    help: 'Idle nodes, each of which a recovery scheme can put in the place of a dead core or node.',
  }),
  retries: integer({
    label: 'Retries',
    unit: 'rollbacks',
    min: 1,
    max: 1e6,
    default: 8,
    advanced: true,
    help: 'Rollbacks without a new checkpoint after which the blamed core is replaced, or the run ends as unrecovered.',
  }),
  ...CORE_PARAMETERS,
  ...CACHE_PARAMETERS,
  coherence: COHERENCE_PARAMETERS,
  network: NETWORK_PARAMETERS,
  memory: MEMORY_PARAMETERS,
};

/** A machine that is built with replicas or spares has them all in `cores`, and says how many `harts` the program sees. */
export type MachineConfig = Values<typeof MACHINE_PARAMETERS> & { harts?: number };

export const hasInclusiveL2 = ({ l2 }: MachineConfig): boolean => l2.size > 0 && l2.inclusion === 'inclusive';

/** The unit of coherence: a line of the outermost private cache. */
export const blockSizeOf = (config: MachineConfig): number =>
  (hasInclusiveL2(config) ? config.l2 : config.l1d).line;
