import { FirstLevel } from '../core/first-level.ts';
import { WindowControl } from '../core/out-of-order/window-control.ts';
import { Pipeline } from '../core/pipeline.ts';
import { ScratchCore } from '../core/scratch-core.ts';
import type { Supervisor } from '../core/supervisor.ts';
import type { DecodeCache } from '../isa/decoder.ts';
import { Cache } from '../memory/cache.ts';
import type { CacheShape } from '../memory/parameters.ts';
import { Protocol } from '../memory/protocol.ts';
import { Machine } from './machine.ts';
import type { MachineConfig } from './parameters.ts';

/** What a scheme has made of one instruction, for the disassembly. */
export interface CodeRemark {
  /** A word or two, or nothing for one that it keeps as it is. */
  label: string;
  isLeftOut: boolean;
  /** What the remarks are about, as a sentence. */
  legend: string;
}

/** Cycles between a rehearsal's looks at its limit. */
const STRETCH = 100_000;
const REHEARSAL_OUTPUT = 2 ** 28;

/** For schemes with a part that guesses: it runs ahead, or down wrong paths, and its results are never trusted. */
export class SpeculationControl {
  /** What the `entry` that a supervisor is given is a place in. */
  readonly decoded: DecodeCache;
  private readonly started: number;

  constructor(private readonly machine: Machine) {
    this.decoded = machine.decoded;
    this.started = machine.cores
      .slice(0, machine.harts)
      .filter(({ progress }) => progress.status === 'running').length;
  }

  /** Of an out-of-order core. */
  windowOf(core: number): WindowControl {
    return new WindowControl(this.machine.cores[core]);
  }

  firstLevelOf(core: number): FirstLevel {
    return new FirstLevel(this.machine.cores[core]);
  }

  /** Declares a cache with valid bits, outside coherence, whose lines faults can name by address. */
  cache(name: string, title: string, core: number, shape: CacheShape): Cache {
    const { machine } = this;
    const cache = new Cache(machine, {
      name,
      title,
      core,
      shape,
      protocol: new Protocol('si'),
      isFirstLevel: true,
    });
    machine.sideCaches.push(cache);
    return cache;
  }

  scratchCore(): ScratchCore {
    const { config, cores } = this.machine;
    const spare = this.simpleTwin(
      { cores: 1, l2: { ...config.l2, size: 0 }, llc: { ...config.llc, size: 0 } },
      1,
    );
    return new ScratchCore(spare.cores[0], cores);
  }

  /**
   * A training run: the program from its start, for about so many instructions, on a fault-free machine with the same
   * caches and one in-order core for each hart. Nothing of it reaches this machine or the outside.
   */
  rehearse(
    instructions: number,
    supervisorOf: (pipeline: Pipeline, decoded: DecodeCache) => Supervisor,
  ): void {
    const twin = this.simpleTwin({ cores: this.machine.harts }, this.started);
    for (const core of twin.cores) core.supervisor = supervisorOf(new Pipeline(core), twin.decoded);
    while (!twin.ending && twin.instructions < instructions) {
      const { nextTime } = twin.scheduler;
      twin.runUntil(Math.max(twin.cycle, nextTime < Infinity ? nextTime : 0) + STRETCH);
    }
  }

  remarkOnCode(remarkOn: (address: number) => CodeRemark | undefined): void {
    this.machine.remarkOn = remarkOn;
  }

  private simpleTwin(changes: Partial<MachineConfig>, harts: number): Machine {
    const { config, program, seed } = this.machine;
    const core = { ...config.core, model: 'in-order' as const };
    const simple = { ...config, harts: undefined, consistency: 'sc' as const, core, ...changes };
    return new Machine(simple, program, { harts, outputLimit: REHEARSAL_OUTPUT, seed });
  }
}
