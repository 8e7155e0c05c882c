import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { LegKind, Port } from '../../memory/legs.ts';
import { grouped } from '../../text.ts';
import { deadCores, hasMemory } from '../recovery/repair.ts';
import { SavedHarts } from '../recovery/saved-harts.ts';
import { TransactionWatch } from '../recovery/transaction-watch.ts';
import { CheckpointLogBuffers } from './logs.ts';
import { CheckpointNumbers } from './numbers.ts';
import { reliesOn } from './recovery-point.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { undoLogs } from './undo.ts';

/** A checkpoint that awaits validation. */
interface Edge {
  number: number;
  cycle: number;
  stamp: number;
  /** Of each log. */
  heads: number[];
  /** When each node has saved its registers and finished the transactions that it began before. */
  readyAt: number[];
}

/** The node of the service controller. */
const CONTROLLER = 0;
const POLL = 100;

/** Creates checkpoints, validates them in the background, and recovers (sections 3.2, 3.5 and 3.6). */
export class ServiceController {
  private readonly numbers: CheckpointNumbers;
  private readonly logs: CheckpointLogBuffers;
  private readonly registers: SavedHarts;
  private readonly watch: TransactionWatch;
  private readonly state: { requests: number; isStalled: boolean };
  private readonly settledAt: Float64Array;
  private readonly timers: Record<'edge' | 'watchdog', Post<void>> &
    Record<'report' | 'validate', Post<Edge>>;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    const { interval, maxOutstanding, watchdog } = settings;
    this.watch = new TransactionWatch(ports, settings.requestTimeout * interval);
    this.numbers = new CheckpointNumbers(ports, maxOutstanding);
    this.logs = new CheckpointLogBuffers(ports, settings, this.numbers);
    this.registers = new SavedHarts(ports, maxOutstanding + 1, 'processor');
    this.state = ports.state.data('safetynet', { requests: 0, isStalled: false });
    this.settledAt = ports.state.numbers('safetynet transactions', new Float64Array(ports.config.cores));
    this.counts = ports.statistics.declare(STATISTICS);
    this.timers = {
      edge: ports.timer('edge', () => this.edge()),
      report: ports.timer('report', (edge: Edge) => this.report(edge)),
      validate: ports.timer('validate', (edge: Edge) => this.validate(edge)),
      watchdog: ports.timer('watchdog', () =>
        ports.alarm(`no checkpoint was validated in ${grouped(watchdog * interval)} cycles`),
      ),
    };
    ports.hookMemory({
      filled: (core, cache, slot) =>
        void (this.settledAt[core] = Math.max(this.settledAt[core], cache.readyAt[slot])),
      received:
        settings.timeBase === 'clock'
          ? undefined
          : (leg) => {
              if (
                leg.kind === LegKind.Request &&
                leg.port === Port.Home &&
                ++this.state.requests === settings.requests
              )
                this.setTimer('edge', ports.soon());
            },
    });
    ports.recovery.adopt({
      scope: 'all',
      reliesOn: (damage) => reliesOn(ports, this.numbers, this.logs, damage),
      recover: (alarm) => this.recover(alarm),
    });
    ports.recovery.timesOutWithin((watchdog + 1) * interval);
    this.restart(0);
  }

  private slotOf(number: number): number {
    return (number - 1) % (this.settings.maxOutstanding + 1);
  }

  private setTimer(name: 'edge' | 'watchdog', time: number): void {
    this.timers[name].cancel();
    this.timers[name](time);
  }

  private restart(time: number): void {
    const { interval, watchdog } = this.settings;
    Object.assign(this.state, { requests: 0, isStalled: false });
    this.setTimer('edge', time + interval);
    this.setTimer('watchdog', time + watchdog * interval);
  }

  /** A transaction belongs wholly to one interval, so an edge waits for any whose messages are lost or late. */
  private edge(): void {
    const { ports, settings, state } = this;
    const { harts } = ports;
    const numbers = this.numbers.now;
    const cycle = ports.now();
    state.isStalled = numbers.current - numbers.recoveryPoint >= settings.maxOutstanding;
    if (state.isStalled) return harts.all.forEach((core) => harts.hold(core));
    if (!this.watch.isQuiet) return this.setTimer('edge', cycle + POLL);
    // While cores spin in their caches, the controller moves logical time on with a null request.
    if (settings.timeBase === 'requestCount' && state.requests < settings.requests)
      ports.network.broadcast(CONTROLLER, 0, cycle);
    state.requests = 0;
    const number = ++numbers.current;
    const readyAt = harts.all.map((core) => {
      this.registers.save(core, this.slotOf(number));
      harts.delay(core, settings.registerSave);
      ports.caches.reguard(core);
      return harts.answers(core) ? Math.max(cycle + settings.registerSave, this.settledAt[core]) : Infinity;
    });
    const heads = this.logs.all.map(({ ends }) => ends.head);
    this.timers.report(cycle, { number, cycle, stamp: ports.horizon(), heads, readyAt });
    this.setTimer('edge', cycle + settings.interval);
  }

  private report(edge: Edge): void {
    const { network, recovery } = this.ports;
    const now = this.ports.now();
    const wait = recovery.waitFor(edge.stamp);
    if (wait > 0) return this.timers.report(now + wait, edge);
    const arrivals = edge.readyAt.map((time, node) => network.send(node, CONTROLLER, 0, Math.max(now, time)));
    this.timers.validate(network.broadcast(CONTROLLER, 0, Math.max(...arrivals)), edge);
  }

  private validate(edge: Edge): void {
    const { number, cycle, heads } = edge;
    const { ports, settings } = this;
    const { harts } = ports;
    const now = ports.now();
    if (number <= this.numbers.now.recoveryPoint) return;
    // An alarm of this very cycle was judged against the old recovery point.
    const wait = ports.recovery.waitFor(edge.stamp);
    if (wait > 0) return this.timers.validate(now + wait, edge);
    this.numbers.advance(number);
    this.logs.free(heads);
    for (const core of harts.all) harts.commit(core, this.registers.notes(core, this.slotOf(number)));
    this.counts.checkpoints[CONTROLLER]++;
    ports.show({
      cycle,
      until: now,
      label: 'checkpoint',
      text: `checkpoint ${number} was taken and validated`,
    });
    this.setTimer('watchdog', now + settings.watchdog * settings.interval);
    if (!this.state.isStalled) return;
    for (const core of harts.all) harts.release(core);
    this.edge();
  }

  private recover(alarm: Alarm): void {
    const { ports, logs } = this;
    const { harts, network, recovery } = ports;
    const numbers = this.numbers.now;
    const [dead] = deadCores(ports) as (number | undefined)[];
    if (!hasMemory(ports, alarm)) return;
    if (dead !== undefined) return recovery.fail(alarm, `core ${dead} is dead, and its checkpoints with it`);
    if (logs.state.brokenBefore > numbers.recoveryPoint) return recovery.fail(alarm, 'a log had overflowed');
    for (const timer of Object.values(this.timers)) timer.cancel();
    network.reset();

    const heardAt = network.broadcast(CONTROLLER, 0, Math.max(ports.now(), alarm.cycle));
    const work = recovery.essentially(() => undoLogs(ports, this.numbers, logs));
    for (const node of harts.all)
      this.counts.undone[node] += logs.ofCaches[node].length + logs.ofHomes[node].length;
    const saved = harts.all.map((core) => this.registers.load(core, this.slotOf(numbers.recoveryPoint)));
    harts.restore(saved);
    numbers.current = numbers.recoveryPoint;
    logs.free();

    const doneAt = Math.max(
      ...work.map((cycles, node) => network.send(node, CONTROLLER, 0, heardAt + cycles)),
    );
    const until = network.broadcast(CONTROLLER, 0, doneAt);
    // If one of these messages is lost, the cores stay stopped until the watchdog starts the recovery again.
    if (until === Infinity)
      return this.setTimer('watchdog', ports.now() + this.settings.watchdog * this.settings.interval);
    for (const core of harts.all) harts.release(core, until);
    this.restart(until);
    const text = `all cores went back to checkpoint ${numbers.recoveryPoint}`;
    recovery.rolledBack(alarm, {
      cores: [...harts.all],
      backTo: saved.map(({ notes }) => notes.cycle),
      until,
      text,
    });
  }
}
