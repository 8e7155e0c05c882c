import type { Ports } from '../../../machine/ports.ts';
import type { Rules } from './check-stage.ts';
import { FullOutputs } from './outputs.ts';

/** How far the simulator may run one replica ahead of another. They share their cycles all the same. */
const BATCH = 125;

/** For replicas that get the same inputs, and have every output compared in the cycle in which it is made. */
export const rulesInStep = (ports: Ports): Rules => ({
  latency: 0,
  interval: 1,
  isTimed: false,
  stallsAtCheck: false,
  withholdsStores: false,
  hasRaces: false,
  capacity: { instructions: BATCH, loads: BATCH, stores: BATCH },
  outputsOf: (pipeline, size) => new FullOutputs(ports, pipeline, size),
});
