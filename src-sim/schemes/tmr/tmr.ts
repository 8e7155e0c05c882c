import { integer, latency, type Values } from '../../declarations/parameters.ts';
import { type Counters, statistic } from '../../declarations/statistics.ts';
import type { Ports } from '../../machine/ports.ts';
import { corrects, IN_FLIGHT, REGISTERS } from '../covers.ts';
import type { Mismatch } from '../redundancy/check-stage/check-stage.ts';
import { InStep, rulesInStep } from '../redundancy/check-stage/in-step.ts';
import { clashOfSupervisors, watchdogParameter } from '../redundancy/needs.ts';
import { Watchdog } from '../redundancy/watchdog.ts';
import type { Scheme } from '../scheme.ts';

const PARAMETERS = {
  repairLatency: latency(
    'Repair',
    32,
    'Cycles to copy the registers of a core in the majority to the one that was outvoted.',
    { min: 0 },
  ),
  strikes: integer({
    label: 'Strikes',
    unit: 'votes',
    min: 1,
    max: 1000,
    default: 3,
    help: 'Votes in a row that a core may lose, each within the watchdog period of the last, before the other two go on without it.',
  }),
  watchdog: watchdogParameter(10_000),
};
const STATISTICS = {
  outvoted: statistic('tmr.outvoted', 'Outvoted', 'votes', 'Votes that a core lost.'),
  retired: statistic('tmr.retired', 'Retired cores', 'cores', 'Cores that were given up as broken.'),
};

class Triple extends InStep {
  private readonly record: { loser: number; losses: number; lostAt: number };
  private readonly counts: Counters<typeof STATISTICS>;

  constructor(
    ports: Ports,
    hart: number,
    private readonly settings: Values<typeof PARAMETERS>,
    watchdog: Watchdog,
  ) {
    super(ports, hart, 3, rulesInStep(ports), watchdog);
    this.record = ports.state.data(`tmr votes ${hart}`, { loser: -1, losses: 0, lostAt: 0 });
    this.counts = ports.statistics.declare(STATISTICS);
  }

  protected recover({ why, culprit }: Mismatch): void {
    const { ports, members, record, settings } = this;
    const loser = members.find(({ id }) => id === culprit);
    const winner = members.find(({ id }) => id !== culprit);
    if (!loser || !winner || (loser === this.leader && this.isPerformed))
      return ports.alarm(`cores ${this.cores.join(', ')}: ${why}, and there is no majority`, this.hart);
    const now = ports.now();
    const isRepeat = record.loser === loser.id && now - record.lostAt <= settings.watchdog;
    Object.assign(record, { loser: loser.id, losses: isRepeat ? record.losses + 1 : 1, lostAt: now });
    this.counts.outvoted[loser.id]++;
    this.rollBack(now + settings.repairLatency);
    this.repair(winner, loser);
    const isBroken = record.losses >= settings.strikes || why.endsWith('silent');
    if (isBroken) this.retireCore(loser.id);
    const text = `core ${loser.id} was outvoted, and ${isBroken ? 'is retired' : `took the registers of core ${winner.id}`}`;
    ports.recovered(text, { cycles: settings.repairLatency, lostWork: 0 }, loser.id);
  }

  private retireCore(core: number): void {
    const [{ pipeline }] = this.members.filter(({ id }) => id === core);
    const wasLeader = pipeline === this.leader.pipeline;
    this.counts.retired[core]++;
    this.enlist(this.cores.filter((id) => id !== core));
    pipeline.setStatus('unused');
    if (wasLeader) this.leader.pipeline.memory.inheritStores(pipeline.memory);
  }
}

export const tmr: Scheme<typeof PARAMETERS> = {
  id: 'tmr',
  title: 'Triple modular redundancy',
  summary:
    'Three cores run each hart on the same inputs; a voter masks the one that differs, and the others repair it.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [
    corrects([...IN_FLIGHT, ...REGISTERS, 'l1i.data'], { isPermanentToo: true }),
    corrects(['core.dead'], { isOnceForEachHart: true }),
  ],
  cores: ({ cores }) => 3 * cores,
  clashWith: (other) => (other.isRecovery ? 'would both repair the cores' : clashOfSupervisors(other)),
  needs: () => [],
  attach(ports, settings) {
    const { harts } = ports;
    const watchdog = new Watchdog(ports, settings.watchdog);
    const triples = harts.all
      .slice(0, harts.count)
      .map((hart) => new Triple(ports, hart, settings, watchdog));
    harts.nameRoles(
      (core) =>
        ['leader', 'replica', 'replica'][triples[core % harts.count].cores.indexOf(core)] ?? 'retired',
    );
  },
};
