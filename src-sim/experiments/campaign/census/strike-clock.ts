import type { Machine } from '../../../machine/machine.ts';

/**
 * Says, at any moment of a fault-free run, which flips the injector would have made by then. A flip is made when the
 * ordering clock reaches its cycle or, in a core that runs ahead, before that core's first instruction from that cycle
 * on. Where a scheme reaches across cores, the order can depend on the scheduler's turns, so there are two bounds.
 * `core` is the core whose instructions bring a flip on, or -1.
 */
export class StrikeClock {
  /** For each core, the cycle of the last instruction or buffered store that it began. */
  private readonly begun: Float64Array;

  /** It takes over the cores' breaks, which the injector would use for the same purpose. */
  constructor(private readonly machine: Machine) {
    this.begun = new Float64Array(machine.cores.length).fill(-1);
    for (const core of machine.cores) {
      core.progress.breakAt = 0;
      core.onBreak = () => {
        core.progress.breakAt = (this.begun[core.id] = Math.floor(core.readyTime())) + 1;
      };
    }
  }

  /** Every flip whose cycle is below this has been made. */
  surelyBelow(core: number): number {
    const { current, clock } = this.machine.scheduler;
    // A flip comes after the other events of its cycle, and before the instructions.
    const ordered = current < 0 ? Math.ceil(clock.now) - 1 : Math.floor(clock.now);
    return 1 + (core < 0 ? ordered : Math.max(ordered, this.begun[core]));
  }

  /** No flip from this cycle on has been made. */
  atMostBelow(core: number): number {
    const { machine, begun } = this;
    const { current, clock } = machine.scheduler;
    const running = current < 0 ? -1 : Math.max(begun[current], machine.cores[current].now());
    return 1 + Math.floor(Math.max(clock.now, running, core < 0 ? -1 : begun[core]));
  }
}
