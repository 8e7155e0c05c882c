import type { Fields, Problem, Values } from '../declarations/parameters.ts';
import type { StatisticGroup } from '../declarations/statistics.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { Ports } from '../machine/ports.ts';
import type { Cover } from './covers.ts';

/** Why a scheme does not fit. The reason follows its id in a sentence, and names the remedy. */
export interface Need {
  reason: string;
  fix?: Problem['fix'];
}

/** A way to protect the machine. Forms, validation, help and the reference page come from this declaration. */
export interface Scheme<F extends Fields = Fields> {
  id: string;
  title: string;
  /** One sentence. */
  summary: string;
  /** It takes the alarms and rolls back. A machine can have only one such scheme. */
  isRecovery?: boolean;
  /** Its alarms are about the memory system, and name no core. */
  isMemoryChecker?: boolean;
  /** It decides how each instruction is fetched or whether it may run. */
  isSupervisor?: boolean;
  /** For one that runs each hart on several cores: how many cores it takes in all. A machine can have only one such scheme. */
  cores?(machine: MachineConfig, settings: Values<F>): number;
  /** Why it cannot work beside another scheme on any machine, in words that follow both ids. */
  clashWith?(other: Scheme): string | false;
  parameters: F;
  statistics: StatisticGroup;
  /** The faults that it is designed for, blind spots aside. Without this, it claims none. */
  covers?(machine: MachineConfig, settings: Values<F>): Cover[];
  /** Why it cannot run on this machine. Empty if it can. */
  needs(machine: MachineConfig, settings: Values<F>): Need[];
  /**
   * Declares its state and connects its hooks, once the program is loaded. It may return what is left to do when every
   * scheme has attached, such as watching an array behind the codes that correct it.
   */
  attach(ports: Ports, settings: Values<F>): void | (() => void);
}
