import type { Ports } from '../../../machine/ports.ts';
import { CheckStage, type Rules } from './check-stage.ts';
import type { CheckedCore } from './checked-core.ts';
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

/** A check stage whose leader alone uses memory. */
export abstract class InStep extends CheckStage {
  givesInput(): boolean {
    return true;
  }

  isSynchronizing(): boolean {
    return false;
  }

  serialOf({ place }: CheckedCore): number {
    return place.count;
  }

  prepare(): number {
    return 0;
  }

  perform(): boolean {
    return true;
  }

  accessed(): void {
    const { place, pipeline } = this.leader;
    this.inputs.give(place.count, pipeline, pipeline.servedAt);
  }
}
