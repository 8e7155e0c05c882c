import { statistic } from '../../declarations/statistics.ts';
import type { Ports } from '../../machine/ports.ts';
import { detects, IN_FLIGHT, REGISTERS } from '../covers.ts';
import type { Mismatch } from '../redundancy/check-stage/check-stage.ts';
import { InStep, rulesInStep } from '../redundancy/check-stage/in-step.ts';
import type { FullOutputs } from '../redundancy/check-stage/outputs.ts';
import { clashOfSupervisors, watchdogParameter } from '../redundancy/needs.ts';
import { Watchdog } from '../redundancy/watchdog.ts';
import type { Scheme } from '../scheme.ts';

const PARAMETERS = { watchdog: watchdogParameter(10_000) };
const STATISTICS = {
  mismatches: statistic(
    'lockstep.mismatches',
    'Mismatches',
    'mismatches',
    "Times that a pair's outputs differed.",
  ),
};
/** These save all cores at one instant, which a pair needs. */
const GLOBAL_RECOVERY = ['safetynet', 'undo-log'];

class Pair extends InStep {
  /** The two are seldom at the same instruction when a checkpoint is taken, so what lies between them is saved too. */
  save(): unknown[] {
    return [structuredClone(this.records), this.rings.map((ring) => ring.slice()), this.inputs.save()];
  }

  restore([records, rings, inputs]: unknown[]): void {
    this.records.forEach((record, index) =>
      Object.assign(record, structuredClone((records as object[])[index])),
    );
    this.rings.forEach((ring, index) => ring.set((rings as Float64Array[])[index]));
    this.inputs.restore(inputs);
    this.cancelMismatch();
    for (const { pipeline } of this.members) pipeline.resume(0);
    if (this.state.isFailing) this.fail({ why: 'the replicas disagree' }, this.ports.now());
  }

  protected recover({ why }: Mismatch): void {
    const { ports, hart, cores } = this;
    ports.statistics.declare(STATISTICS).mismatches[hart]++;
    ports.alarm(`cores ${cores.join(' and ')}: ${why}`, hart);
  }

  private get records(): object[] {
    return [
      this.state,
      this.gate,
      ...this.members.flatMap(({ place, intent, window }) => [place, intent, window.state]),
    ];
  }

  private get rings(): (Int32Array | Float64Array)[] {
    return this.members.flatMap(({ window, outputs }) => [
      window.entries,
      window.accesses,
      (outputs as FullOutputs).lanes,
    ]);
  }
}

function attach(ports: Ports, timeout: number): void {
  const { harts, recovery, config } = ports;
  const [rules, watchdog] = [rulesInStep(ports), new Watchdog(ports, timeout)];
  const pairs = harts.all.slice(0, harts.count).map((hart) => new Pair(ports, hart, 2, rules, watchdog));
  ports.statistics.declare(STATISTICS);
  harts.nameRoles((core) => (core < harts.count ? 'leader' : 'checker'));
  harts.accompany<unknown[] | undefined>({
    save: (core) => pairs.at(core)?.save(),
    restore: (core, saved) => saved && pairs[core].restore(saved),
  });
  // A checker is simulated within a quantum of its leader. An error that a checkpoint does hold is found again.
  recovery.checks(() => ports.now() - (recovery.isAdopted() ? 2 * config.quantum : 0));
}

export const lockstep: Scheme<typeof PARAMETERS> = {
  id: 'lockstep',
  title: 'Lockstep pairs',
  summary:
    'Two cores run each hart cycle for cycle on the same inputs, and a comparator raises an alarm when their outputs differ.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [detects([...IN_FLIGHT, ...REGISTERS, 'l1i.data', 'core.dead'])],
  cores: ({ cores }) => 2 * cores,
  clashWith: (other) =>
    other.isRecovery && !GLOBAL_RECOVERY.includes(other.id)
      ? 'would take a pair back to two different moments'
      : clashOfSupervisors(other),
  needs: () => [],
  attach: (ports, { watchdog }) => attach(ports, watchdog),
};
