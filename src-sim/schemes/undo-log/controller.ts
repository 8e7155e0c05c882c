import type { Post } from '../../machine/events.ts';
import type { SavedHart } from '../../machine/hart-control.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { isOwner } from '../../memory/protocol.ts';
import { deadCores, hasMemory, sendSurely } from '../recovery/repair.ts';
import { SavedHarts } from '../recovery/saved-harts.ts';
import { Logs } from './logs.ts';
import { type Settings, STATISTICS } from './settings.ts';

type Step = 'timer' | 'stop' | 'collect';

/** The node of the central controller. */
const CENTRE = 0;
const POLL = 4;

const SILENT_POLL = 1000;

/** Stops the machine for its one checkpoint, or to go back to it. */
export class CentralController {
  private readonly logs: Logs;
  private readonly registers: SavedHarts;
  /** When the checkpoint in hand was asked for, when the cores had stopped, and their registers then. */
  private readonly state: { since: number | null; stamp: number; stopped: SavedHart[] };
  private readonly post: Post<Step>;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    this.logs = new Logs(ports, settings);
    this.registers = new SavedHarts(ports, 1, 'processor');
    this.state = ports.state.data<CentralController['state']>('undo-log', {
      since: null,
      stamp: 0,
      stopped: [],
    });
    this.counts = ports.statistics.declare(STATISTICS);
    this.post = ports.timer('checkpoint', (step: Step) => (step === 'timer' ? this.request() : this[step]()));
    this.logs.onFilling = (isFull) => {
      this.request();
      if (isFull) ports.harts.hold(ports.actingCore() ?? CENTRE);
    };
    ports.recovery.adopt({
      scope: 'all',
      reliesOn: (damage) => this.logs.reliesOn(damage),
      recover: (alarm) => this.recover(alarm),
    });
    this.post(settings.maxInterval, 'timer');
  }

  private request(): void {
    const { ports, state } = this;
    if (state.since !== null) return;
    state.since = ports.soon();
    for (const core of ports.harts.all) {
      if (this.settings.checkpointAt === 'blockEnd') ports.harts.holdBetweenBlocks(core);
      else ports.harts.hold(core);
    }
    this.post.cancel();
    this.post(state.since, 'stop');
  }

  /** The controller tells every core something, and each replies. Returns when the last has. */
  private handshake(time: number): number {
    const { ports } = this;
    const heardAt = ports.network.broadcast(CENTRE, 0, time);
    return Math.max(
      ...ports.harts.all.map((core) =>
        sendSurely(
          ports,
          core,
          CENTRE,
          0,
          heardAt < Infinity ? heardAt : sendSurely(ports, CENTRE, core, 0, time),
        ),
      ),
    );
  }

  private stop(): void {
    const { ports, state } = this;
    const { harts } = ports;
    if (harts.all.some((core) => harts.statusOf(core) === 'running' && !harts.isHeld(core)))
      return this.post(ports.now() + POLL, 'stop');
    for (const core of harts.all) harts.hold(core);
    state.stamp = ports.horizon();
    // The detectors vouch only for what came before the stamp, so a later flip must stay out of the checkpoint.
    state.stopped = harts.all.map((core) => harts.save(core));
    this.post(this.handshake(sendSurely(ports, CENTRE, CENTRE, 0, state.stamp)), 'collect');
  }

  /** A core that is dead, or waits for a lost message, never replies, so no checkpoint follows its error. */
  private collect(): void {
    const { ports, state } = this;
    const { harts, caches } = ports;
    const now = ports.now();
    const isSilent = harts.all.some((core) => !harts.answers(core) || caches.isWaiting(core));
    const wait = ports.recovery.waitFor(state.stamp, this.settings.checkpointAt === 'anywhere');
    if (isSilent || wait > 0)
      return this.post(now + (isSilent ? SILENT_POLL : Math.min(wait, POLL)), 'collect');
    for (const core of harts.all) {
      this.registers.save(core, 0, state.stopped[core]);
      harts.commit(core, this.registers.notes(core, 0));
    }
    this.logs.clear();
    this.counts.checkpoints[CENTRE]++;
    const cycle = state.since ?? now;
    ports.show({
      cycle,
      until: this.resume(now + 1),
      label: 'checkpoint',
      text: 'all cores stopped, were checked, and copied their registers',
    });
  }

  private resume(time: number): number {
    const { ports } = this;
    const until = sendSurely(ports, CENTRE, CENTRE, 0, this.handshake(time));
    for (const core of ports.harts.all) ports.harts.release(core, until);
    this.state.since = null;
    this.state.stopped = [];
    this.post.cancel();
    this.post(until + this.settings.maxInterval, 'timer');
    return until;
  }

  private recover(alarm: Alarm): void {
    const { ports } = this;
    const { harts, caches, recovery } = ports;
    const [dead] = deadCores(ports) as (number | undefined)[];
    if (!hasMemory(ports, alarm)) return;
    if (dead !== undefined) return recovery.fail(alarm, `core ${dead} is dead, and its backup with it`);
    ports.network.reset();
    const cycles = recovery.essentially(() => this.logs.undo());
    for (const core of harts.all) {
      const [cache] = caches.of(core);
      recovery.essentially(() => cache.readStates());
      caches.clearData(core, (_, slot) => isOwner(cache.stateAt(slot)));
    }
    for (const core of this.settings.flushICache === 'off'
      ? []
      : alarm.core === undefined
        ? harts.all
        : [alarm.core])
      caches.clearInstructions(core);
    ports.homes.rebuildDirectory();
    const saved = harts.all.map((core) => this.registers.load(core, 0));
    harts.restore(saved);
    const until = this.resume(this.handshake(Math.max(ports.now(), alarm.cycle)) + cycles);
    recovery.rolledBack(alarm, {
      cores: [...harts.all],
      backTo: saved.map(({ notes }) => notes.cycle),
      until,
      text: 'all cores went back to the checkpoint',
    });
  }
}
