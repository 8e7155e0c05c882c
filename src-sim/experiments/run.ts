import { check } from '../declarations/schema.ts';
import { InputError } from '../errors.ts';
import { type Fault, FAULT_SCHEMA, type FaultRecord } from '../faults/fault.ts';
import { faultProblems } from '../faults/targets.ts';
import { Program, type ProgramInputs } from '../program/program.ts';
import { type Experiment, InvalidExperiment } from './experiment.ts';
import { referenceOf, resultOf, type RunResult } from './result.ts';
import { BUDGET_FACTOR, Simulation } from './simulation.ts';

/**
 * One run of an experiment, a step at a time. Once a fault has struck, the fault-free run is simulated beside it:
 * just far enough ahead to know the cycle budget in time, and to its end for the verdict.
 */
export class Run {
  readonly simulation: Simulation;
  private readonly program: Program;
  private reference: Simulation | undefined;

  constructor(
    private readonly given: Experiment,
    inputs: ProgramInputs,
  ) {
    this.program = new Program(inputs);
    this.simulation = new Simulation(given, this.program);
  }

  /** With the faults made by hand, so that running it again gives the same result. */
  get experiment(): Experiment {
    return { ...this.given, faults: this.simulation.injector.records.map(({ fault }) => fault) };
  }

  /** `judging` is after the program's end, while the fault-free run catches up. */
  get phase(): 'running' | 'judging' | 'done' {
    if (!this.simulation.machine.ending) return 'running';
    return this.hasStruck && !this.reference?.machine.ending ? 'judging' : 'done';
  }

  /** How far `advance` can go before anything happens, as when every core sleeps on a timer. */
  get idleCycles(): number {
    const { machine } = this.phase === 'judging' ? this.faultFree() : this.simulation;
    const { nextTime } = machine.scheduler;
    return nextTime === Infinity ? 0 : Math.max(0, nextTime - machine.cycle);
  }

  /** Advances the machine by `cycles`, rounded up to the quantum grid; or, when judging, the fault-free run. */
  advance(cycles: number): void {
    const { simulation } = this;
    const { machine } = simulation;
    if (this.phase === 'judging') return this.faultFree().runUntil(this.faultFree().machine.cycle + cycles);
    const target = machine.cycle + cycles;
    // Until the first fault the two runs are the same, so no budget can have run out.
    simulation.runUntil(
      simulation.injector.records.reduce((first, { fault }) => Math.min(first, fault.cycle), target),
    );
    if (machine.ending || machine.cycle >= target) return;
    const reference = this.faultFree();
    reference.runUntil(Math.ceil(target / BUDGET_FACTOR) + 1);
    simulation.runWithinBudget(target, reference.machine.ending ? reference.machine.cycle : Infinity);
  }

  /** Strikes at the cycle where the run stands. `written` is a fault as in an experiment file, without its cycle. */
  inject(written: Omit<Fault, 'cycle'>): FaultRecord {
    const { machine, injector, sites } = this.simulation;
    if (machine.ending) throw new InputError('the program has ended, so there is nothing left to break');
    const from = this.given.measure === 'region' ? 'start' : undefined;
    const { value: fault, problems } = check(FAULT_SCHEMA, { ...written, cycle: machine.cycle, from });
    if (fault) problems.push(...faultProblems(machine, sites, fault));
    if (!fault || problems.length > 0) throw new InvalidExperiment(problems);
    injector.schedule(JSON.parse(JSON.stringify(fault)) as Fault);
    machine.runUntil(machine.cycle);
    return injector.records[injector.records.length - 1];
  }

  finish(): RunResult {
    while (this.phase !== 'done') this.advance(Math.max(1e6, this.simulation.machine.cycle));
    return resultOf(this.simulation, this.hasStruck ? referenceOf(this.faultFree().machine) : undefined);
  }

  private get hasStruck(): boolean {
    return this.simulation.machine.timeline.count('fault') > 0;
  }

  private faultFree(): Simulation {
    return (this.reference ??= new Simulation({ ...this.given, faults: [] }, this.program));
  }
}
