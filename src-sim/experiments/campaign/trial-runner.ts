import type { Fault } from '../../faults/fault.ts';
import { type Retries, retriesIn } from '../../machine/timeline.ts';
import type { Program } from '../../program/program.ts';
import type { Verdict } from '../outcomes.ts';
import { type Reference, referenceOf, verdictOf } from '../result.ts';
import { Simulation, total } from '../simulation.ts';
import { findDeadFlips, isPrunable } from './pruning.ts';
import { faultOfTrial } from './sampler.ts';
import { type Checkpoint, takeSnapshots } from './snapshots.ts';
import { type Campaign, runFaultFree, type Survey } from './survey.ts';
import { bareTrial, type SettledTrial, type Settling, type TrialOutcome } from './trial.ts';

/** Runs any of a campaign's trials, in any order, on one machine. Acceleration changes only how long that takes. */
export class TrialRunner {
  private readonly simulation: Simulation;
  private checkpoints: Checkpoint[];
  private reference: Reference | undefined;

  constructor(
    private readonly campaign: Campaign,
    program: Program,
    private readonly survey: Survey,
    private readonly isAccelerated: boolean,
  ) {
    this.simulation = new Simulation(campaign, program);
    this.checkpoints = [{ cycle: 0, snapshot: this.simulation.machine.state.snapshot() }];
  }

  /** Why the last trial ended, unless it converged. */
  get detail(): string {
    return this.simulation.machine.ending?.detail ?? '';
  }

  faultOf(index: number): Fault {
    return faultOfTrial(this.simulation, this.campaign, this.survey, index);
  }

  /** Makes the fault-free run, if that has not been done. */
  prepare(): Reference {
    if (this.reference) return this.reference;
    const { simulation } = this;
    simulation.machine.state.restore(this.checkpoints[0].snapshot);
    if (this.isAccelerated) this.checkpoints = takeSnapshots(simulation, this.survey.cycles);
    runFaultFree(simulation);
    return (this.reference = referenceOf(simulation.machine));
  }

  /** Those of the trials that need no simulation of their own. */
  prune(indices: number[], faultOf = (index: number): Fault => this.faultOf(index)): SettledTrial[] {
    const { simulation } = this;
    const candidates = indices
      .map((index) => ({ index, fault: faultOf(index) }))
      .filter(({ fault }) => isPrunable(simulation, fault));
    if (!this.isAccelerated || candidates.length === 0) return [];
    simulation.machine.state.restore(this.checkpoints[0].snapshot);
    const dead = findDeadFlips(
      simulation,
      candidates.map(({ fault }) => fault),
    );
    return candidates.flatMap(({ index, fault }, place) => {
      const record = dead[place];
      return record
        ? {
            settling: 'pruned',
            trial: {
              ...bareTrial(index, 'masked', fault),
              struck: record.struck,
              function: record.function ?? null,
            },
          }
        : [];
    });
  }

  run(index: number, fault = this.faultOf(index)): SettledTrial {
    const reference = this.prepare();
    const { simulation, checkpoints } = this;
    const { machine, injector } = simulation;
    const start = checkpoints.findLastIndex(({ cycle }) => cycle <= fault.cycle);
    machine.state.restore(checkpoints[start].snapshot);
    injector.schedule(fault);
    for (const { cycle, snapshot } of checkpoints.slice(start + 1)) {
      simulation.runUntil(cycle);
      if (machine.ending) break;
      if (!injector.isSpent || !machine.state.hasFutureOf(snapshot)) continue;
      const usual = retriesIn(snapshot);
      const outcome =
        machine.timeline.count('fault') === 0
          ? 'not-injected'
          : machine.timeline.recoveries(usual) > 0
            ? 'recovered'
            : 'masked';
      return this.settle(index, fault, { outcome, detail: '' }, 'converged', usual);
    }
    simulation.runWithinBudget(Infinity, reference.cycles);
    return this.settle(
      index,
      fault,
      verdictOf(simulation, machine.timeline.count('fault') > 0 ? reference : undefined),
      'simulated',
      reference.retries,
    );
  }

  private settle(
    index: number,
    fault: Fault,
    { outcome, corruption }: Verdict,
    settling: Settling,
    usual: Retries,
  ): SettledTrial {
    const { machine, injector } = this.simulation;
    const [{ struck, function: where = null }] = injector.records;
    const { events } = machine.timeline;
    const retried = machine.timeline.retriesBeyond(usual);
    const reported = events.find(({ kind }) => kind === 'alarm' || kind === 'recovery');
    const noticed = Math.min(reported?.cycle ?? Infinity, retried?.first ?? Infinity);
    const costs = [
      ...events.flatMap(({ kind, cost }) => (kind === 'recovery' && cost) || []),
      ...(retried ? [retried] : []),
    ];
    const trial = {
      ...bareTrial(index, outcome as TrialOutcome, fault),
      struck,
      function: where,
      detectionLatency: noticed < Infinity && struck !== null ? Math.max(0, noticed - struck) : null,
      recoveryTime: costs.length > 0 ? total(costs.map(({ cycles }) => cycles)) : null,
      lostWork: costs.length > 0 ? total(costs.map(({ lostWork }) => lostWork)) : null,
      relativeError: corruption?.largestRelativeError ?? null,
      ...(corruption?.relativeTo && { relativeTo: corruption.relativeTo }),
      followsRecovery: corruption?.followsRecovery ?? false,
    };
    return { trial, settling };
  }
}
