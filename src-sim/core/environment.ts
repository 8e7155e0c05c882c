import type { Statistics } from '../declarations/statistics.ts';
import type { DecodeCache } from '../isa/decoder.ts';
import type { Cause } from '../isa/traps.ts';
import type { Clint } from '../machine/clint.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { Scheduler } from '../machine/scheduler.ts';
import type { AddressMap } from '../memory/address-map.ts';
import type { Hierarchy } from '../memory/hierarchy.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { Core } from './core.ts';
import type { CoreHooks } from './hooks.ts';
import type { Translator } from './translation/translator.ts';

export type HostCall = 'semihosting' | 'ecall' | 'tohost';

/** The world beyond the machine, as a core sees it. */
export interface Outside {
  /** The address of the program's `tohost` word, if it has one. */
  readonly tohost: number | undefined;
  /** The core holds the ordering point. Returns false if the instruction did not complete. */
  call(core: Core, kind: HostCall, value: number): boolean;
  /** A trap with no handler to go to. */
  crash(core: Core, cause: Cause, value: number): void;
  /** The core has reached `j .` with interrupts off. */
  halted(core: Core): void;
}

/** What the cores of one machine share. */
export interface Environment {
  readonly config: MachineConfig;
  /** How many the program sees. Any further cores are replicas or spares. */
  readonly harts: number;
  readonly cores: readonly Core[];
  readonly state: StateRegistry;
  readonly statistics: Statistics;
  readonly scheduler: Scheduler;
  readonly hierarchy: Hierarchy;
  readonly map: AddressMap;
  readonly clint: Clint;
  readonly decoded: DecodeCache;
  readonly translator: Translator;
  readonly outside: Outside;
  readonly hooks: CoreHooks;
  readonly region: { mark(isBeginning: boolean): void };
}
