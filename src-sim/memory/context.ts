import type { Statistics } from '../declarations/statistics.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { OrderingClock } from '../state/calendar.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { AddressMap } from './address-map.ts';

/** What every part of the memory system is built from. */
export interface Context {
  readonly config: MachineConfig;
  readonly state: StateRegistry;
  readonly statistics: Statistics;
  readonly clock: OrderingClock;
  readonly map: AddressMap;
  readonly seed: number;
}
