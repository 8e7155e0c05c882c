import type { Fault } from '../faults/fault.ts';
import { Injector } from '../faults/injector.ts';
import { type Site, sitesOf } from '../faults/sites.ts';
import { faultProblems } from '../faults/targets.ts';
import { livelockRemedy } from '../machine/deadlock.ts';
import { Machine } from '../machine/machine.ts';
import { portsOf } from '../machine/ports.ts';
import type { Program } from '../program/program.ts';
import { SCHEMES } from '../schemes/catalogue.ts';
import { grouped } from '../text.ts';
import { builtMachine, type Experiment, InvalidExperiment } from './experiment.ts';

/** Running totals at one cycle. */
export interface Sample {
  cycle: number;
  instructions: number;
  /** The instructions of each core. Results saved by earlier releases lack it. */
  cores?: number[];
  /** Of the data caches. */
  hits: number;
  misses: number;
  /** Sent over the network. */
  bytes: number;
}

/** A faulted run has hung when it takes this many times as long as the fault-free one. */
export const BUDGET_FACTOR = 3;

const FIRST_SAMPLE_PERIOD = 500;
const MOST_SAMPLES = 256;

const isStandstill = (earlier: Sample | undefined, later: Sample): boolean =>
  earlier?.instructions === later.instructions && earlier.bytes === later.bytes;

export const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** An experiment's machine with its schemes and faults in place, held to the experiment's limits. */
export class Simulation {
  readonly machine: Machine;
  readonly injector: Injector;
  readonly sites: Site[];
  /** Samples lie at multiples of `period`, which doubles as the run goes on. A standstill keeps only its first and last. */
  private readonly history: { period: number; samples: Sample[] };

  constructor(
    readonly experiment: Experiment,
    program: Program,
  ) {
    const { machine: config, workload, limits, seed, detector } = experiment;
    const allHarts = workload.harts === 'all' || program.isMultiHart ? config.cores : 1;
    const harts = typeof workload.harts === 'number' ? workload.harts : allHarts;
    const machine = (this.machine = new Machine(builtMachine(experiment), program, {
      harts,
      outputLimit: limits.output,
      seed,
    }));
    const chosen = SCHEMES.flatMap((scheme) =>
      experiment.schemes.filter(({ id }) => id === scheme.id).map((settings) => ({ scheme, settings })),
    );
    const rests = chosen.map(({ scheme, settings }, place) =>
      scheme.attach(portsOf(machine, scheme.id, place), settings as never),
    );
    for (const rest of rests) if (typeof rest === 'function') rest();
    this.sites = sitesOf(machine);
    const from = experiment.measure === 'region' ? 'region' : 'start';
    this.injector = machine.state.asRecord(() => new Injector(machine, this.sites, { seed, from, detector }));
    this.checkFaults(experiment.faults);
    for (const fault of experiment.faults) this.injector.schedule(fault);
    const period = config.quantum * Math.ceil(FIRST_SAMPLE_PERIOD / config.quantum);
    this.history = machine.state.asRecord(() =>
      machine.state.data('samples', { period, samples: [this.sample()] }),
    );
  }

  /** Throws InvalidExperiment if one names something that this machine lacks. */
  checkFaults(faults: readonly Fault[]): void {
    const problems = faults.flatMap((fault, index) =>
      faultProblems(this.machine, this.sites, fault).map(({ path, message }) => ({
        path: ['faults', index, ...path],
        message,
      })),
    );
    if (problems.length > 0) throw new InvalidExperiment(problems);
  }

  /** Ends with the cycle at which the machine stands. */
  samplesSoFar(): Sample[] {
    return [...this.history.samples.filter(({ cycle }) => cycle < this.machine.cycle), this.sample()];
  }

  /** Runs to the first grid point from `cycle` on, or to the end. */
  runUntil(cycle: number): void {
    const { machine } = this;
    const { limits } = this.experiment;
    while (!machine.ending && machine.cycle < cycle) {
      const nextSample = this.nextSampleUpTo(Math.min(cycle, limits.cycles));
      machine.runUntil(Math.min(cycle, nextSample, limits.cycles));
      if (machine.ending) return;
      if (machine.cycle >= limits.cycles) return this.giveUp(limits.cycles, 'cycles');
      if (machine.cycle < nextSample) continue;
      this.record();
      if (machine.instructions >= limits.instructions) this.giveUp(limits.instructions, 'instructions');
    }
  }

  /** As `runUntil`, but ends as a hang at the budget that a fault-free run of `cycles` allows. */
  runWithinBudget(cycle: number, cycles: number): void {
    const { machine } = this;
    const budget = (): number => BUDGET_FACTOR * cycles + machine.recovery.allowance;
    while (!machine.ending && machine.cycle < Math.min(cycle, budget()))
      this.runUntil(Math.min(cycle, budget()));
    if (machine.cycle < budget()) return;
    const extra = machine.recovery.allowance > 0 ? " and the schemes' timeouts and recoveries" : '';
    const limit = `${grouped(budget())} cycles, ${BUDGET_FACTOR} times the fault-free run${extra}`;
    this.machine.end('hang', `the program had not ended after ${limit} (${this.whereabouts()})`);
  }

  private sample(): Sample {
    const { machine } = this;
    const sum = (name: string): number => machine.statistics.total(name);
    return {
      cycle: machine.cycle,
      instructions: machine.instructions,
      cores: machine.statistics.ofCores('instructions'),
      hits: sum('l1d.hits'),
      misses: sum('l1d.misses'),
      bytes: sum('traffic.bytes'),
    };
  }

  /** Where the cores that are still going have got to. */
  private whereabouts(): string {
    const { cores, program } = this.machine;
    const core = cores.find(({ progress }) => progress.status === 'running') ?? cores[0];
    return `core ${core.id} is at ${program.executable.symbols.describe(core.hart.pc[0])}`;
  }

  private record(): void {
    const { history } = this;
    const { samples } = history;
    const sample = this.sample();
    if (isStandstill(samples.at(-2), sample) && isStandstill(samples.at(-1), sample)) samples.pop();
    if (samples.push(sample) <= MOST_SAMPLES) return;
    const period = (history.period *= 2);
    const endsGap = (index: number): boolean => samples[index]?.cycle - samples[index - 1]?.cycle > period;
    history.samples = samples.filter(
      ({ cycle }, index) => cycle % period === 0 || endsGap(index) || endsGap(index + 1),
    );
  }

  /** In a standstill, as during a long recovery, it skips the samples that the next would only replace. */
  private nextSampleUpTo(cycle: number): number {
    const { machine } = this;
    const { period, samples } = this.history;
    const below = (time: number): number => period * Math.floor(time / period);
    const next = below(machine.cycle) + period;
    const last = samples[samples.length - 1];
    if (last.cycle !== machine.cycle || !isStandstill(samples.at(-2), last)) return next;
    const { nextTime } = machine.scheduler;
    // It stops short of the next event, so that the standstill's last sample is the same wherever the run was paused.
    return nextTime === Infinity ? next : Math.max(next, below(Math.min(cycle, nextTime - period)));
  }

  private giveUp(limit: number, unit: 'cycles' | 'instructions'): void {
    const livelock = livelockRemedy(this.machine);
    const remedy = livelock ? `. ${livelock}` : `; if it needs longer, raise limits.${unit}`;
    this.machine.end(
      'hang',
      `the program had not ended after ${grouped(limit)} ${unit} (${this.whereabouts()})${remedy}`,
    );
  }
}
