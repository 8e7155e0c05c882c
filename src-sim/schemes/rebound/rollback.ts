import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import {
  deadCores,
  hasMemory,
  nameCores,
  rollCallTime,
  sendSurely,
  stopAtAlarms,
  useSpares,
} from '../recovery/repair.ts';
import type { Checkpoints, Parts } from './checkpoints.ts';
import { type Settings, STATISTICS } from './settings.ts';
import type { Tracking } from './tracking.ts';

/** The rollback protocol (section 3.3.5). */
export class Rollback {
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly parts: Parts & { tracking: Tracking; checkpoints: Checkpoints },
  ) {
    this.counts = ports.statistics.declare(STATISTICS);
    stopAtAlarms(ports);
    ports.recovery.adopt({
      scope: settings.scope === 'global' ? 'all' : 'some',
      recover: (alarm) => this.recover(alarm),
    });
  }

  /** Sends Roll? from consumer to consumer. Returns when each member hears of it. */
  private gather(seeds: readonly number[], time: number): Map<number, number> {
    const { ports, settings } = this;
    const { sets } = this.parts;
    const heardAt = new Map(seeds.map((core) => [core, time + settings.messageCost]));
    for (const [core, at] of heardAt) {
      for (const consumer of new Set(
        sets.of(core).flatMap(({ slot }) => sets.consumers[core].members(slot)),
      )) {
        if (heardAt.has(consumer)) continue;
        const askedAt = sendSurely(ports, core, consumer, 0, at) + settings.messageCost;
        if (sets.of(consumer).some(({ slot }) => sets.producers[consumer].has(slot, core)))
          heardAt.set(consumer, askedAt);
        else this.counts.declines[consumer]++;
      }
    }
    return heardAt;
  }

  private recover(alarm: Alarm): void {
    const { ports } = this;
    const { harts, caches } = ports;
    const { sets, log, registers, tracking, checkpoints } = this.parts;
    const dead = deadCores(ports);
    // Where the error could be anywhere, or Dep sets have been lost, nobody can be left out.
    const isGlobal = this.settings.scope === 'global' || dead.some((core) => !caches.answers(core));
    if (!hasMemory(ports, alarm) || !useSpares(ports, alarm, dead)) return;
    const seeds = alarm.core === undefined || isGlobal ? harts.all : [alarm.core, ...dead];
    const heardAt = this.gather(seeds, Math.max(ports.now(), alarm.cycle));
    const cores = [...heardAt.keys()];

    ports.network.reset();
    for (const core of cores) caches.clear(core);
    const { doneAt, survivors } = log.undo(cores, Math.max(...heardAt.values()));
    tracking.forget(cores, survivors);
    ports.homes.rebuildDirectory();
    const saved = cores.map((core) => registers.load(core, sets.undo(core).slot));
    harts.restore(saved);
    const until =
      Math.max(...cores.map((core) => sendSurely(ports, cores[0], core, 0, doneAt))) +
      this.settings.messageCost +
      rollCallTime(alarm, dead);
    checkpoints.withdraw(cores, until);
    for (const core of cores) {
      harts.release(core, until);
      this.counts.rolledBack[core]++;
    }
    const text = `${nameCores(ports, cores)} went back to ${cores.length > 1 ? 'their' : 'its'} safe checkpoint`;
    ports.recovery.rolledBack(alarm, { cores, backTo: saved.map(({ notes }) => notes.cycle), until, text });
  }
}
