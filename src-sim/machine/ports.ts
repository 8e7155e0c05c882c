import type { Statistics } from '../declarations/statistics.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { Post } from './events.ts';
import type { Machine } from './machine.ts';
import type { MachineConfig } from './parameters.ts';
import type { RecoveryCost } from './timeline.ts';

/** All that a scheme has of the machine. */
export interface Ports {
  readonly config: MachineConfig;
  /** Declares the scheme's own state, and gives the machine's arrays, whose accesses a scheme may watch. */
  readonly state: StateRegistry;
  readonly statistics: Statistics;
  /** The core whose instruction caused the current call, or undefined in a timer. */
  actingCore(): number | undefined;
  /** That core's clock, or the timer's cycle. */
  now(): number;
  /** Defines a timer, and returns the function that sets it. The payload must be plain data. */
  timer<Payload>(name: string, handle: (payload: Payload) => void): Post<Payload>;
  /** Delays the acting core, if there is one. */
  stall(cycles: number): void;
  /** An error that the scheme cannot put right itself. The machine halts. */
  alarm(reason: string, core?: number): void;
  /** An error that the scheme has put right. */
  recovered(text: string, cost: RecoveryCost, core?: number): void;
}

export function portsOf(machine: Machine, source: string): Ports {
  const { config, state, statistics, scheduler, timeline, cores } = machine;
  const actingCore = (): number | undefined => (scheduler.current < 0 ? undefined : scheduler.current);
  return {
    config,
    state,
    statistics,
    actingCore,
    now: () => machine.now(),
    timer: (name, handle) => scheduler.events.define(`${source} ${name}`, handle),
    stall(cycles) {
      if (scheduler.current >= 0) cores[scheduler.current].stall('scheme', cycles);
    },
    alarm(reason, core) {
      if (machine.ending) return;
      timeline.add({ cycle: machine.now(), kind: 'alarm', source, core, text: reason });
      machine.end('due', `${source}: ${reason}`);
    },
    recovered: (text, cost, core) =>
      timeline.add({ cycle: machine.now(), kind: 'recovery', source, core, text, cost }),
  };
}
