import type { Fields, Values } from '../declarations/parameters.ts';
import type { StatisticGroup } from '../declarations/statistics.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { Ports } from '../machine/ports.ts';

/** A way to protect the machine. Forms, validation, help and the reference page come from this declaration. */
export interface Scheme<F extends Fields = Fields> {
  id: string;
  title: string;
  /** One sentence. */
  summary: string;
  parameters: F;
  statistics: StatisticGroup;
  /** Why it cannot run on this machine, each reason with its remedy. Empty if it can. */
  needs(machine: MachineConfig, settings: Values<F>): string[];
  /** Declares its state and connects its hooks, once the program is loaded. */
  attach(ports: Ports, settings: Values<F>): void;
}
