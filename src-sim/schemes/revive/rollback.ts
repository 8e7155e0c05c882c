import type { Post } from '../../machine/events.ts';
import { CONTEXT_WORDS } from '../../isa/hart.ts';
import { type SavedHart } from '../../machine/hart-control.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { grouped } from '../../text.ts';
import { deadCores, nameCores, silentNodes, useSpares } from '../recovery/repair.ts';
import type { Checkpoints, Parts } from './checkpoints.ts';
import type { Layout } from './layout.ts';
import { Kind } from './log.ts';
import { type Settings, STATISTICS } from './settings.ts';

type Step =
  | { step: 'diagnose' | 'beginUndo' | 'resume' }
  | { step: 'rebuildLog'; node: number; rows: number[] }
  | { step: 'undo' | 'timeOut'; node: number };

interface State {
  /** The first one, while a recovery is under way. */
  alarm: Alarm | null;
  /** When the phase began, and how many nodes have yet to finish it. */
  since: number;
  working: number;
  /** Those whose logs have yet to be rebuilt. */
  logless: number[];
}

/** Rows or entries that a node works on at a time. */
const BATCH = 16;

/** The first three phases of a recovery (section 3.2.4). Each can be begun again if another alarm interrupts it. */
export class Rollback {
  private readonly state: State;
  private readonly post: Post<Step>;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly layout: Layout,
    private readonly parts: Parts & { checkpoints: Checkpoints },
  ) {
    this.state = ports.state.data<State>('revive recovery', {
      alarm: null,
      since: 0,
      working: 0,
      logless: [],
    });
    this.counts = ports.statistics.declare(STATISTICS);
    this.post = ports.timer('recovery', (next: Step) => this.take(next));
    ports.recovery.adopt({
      scope: 'all',
      recover: (alarm) => this.begin(alarm),
      isBusy: () => this.state.alarm !== null,
    });
  }

  private begin(alarm: Alarm): void {
    const { ports, parts, settings } = this;
    if (settings.interval === 0) return ports.recovery.fail(alarm, 'no checkpoints are taken');
    if (parts.logs.state.hasWrapped) return ports.recovery.fail(alarm, 'a log had overflowed');
    this.state.alarm ??= alarm;
    this.state.since = ports.now();
    this.post.cancel();
    for (const core of ports.harts.all) ports.harts.hold(core);
    parts.checkpoints.abandon();
    parts.pages.pause();
    ports.network.reset();
    parts.pages.parity.reset();
    parts.logs.parity.reset();
    ports.recovery.excuse(settings.diagnosis + 2 * settings.barrier);
    this.post(Math.max(ports.now(), alarm.cycle) + settings.diagnosis, { step: 'diagnose' });
  }

  private take(next: Step): void {
    const { ports } = this;
    const { alarm } = this.state;
    if (!alarm) return;
    if (next.step === 'diagnose') return this.diagnose(alarm);
    if (next.step === 'timeOut')
      return ports.alarm(`node ${next.node} stopped answering during a recovery`, next.node);
    const silent = silentNodes(ports).at(0);
    if (silent !== undefined)
      return this.post(ports.now() + this.settings.timeout, { step: 'timeOut', node: silent });
    if (next.step === 'rebuildLog') this.rebuildLog(next.node, next.rows);
    else if (next.step === 'undo') this.undo(alarm, next.node);
    else if (next.step === 'beginUndo') this.beginUndo();
    else this.resume(alarm);
  }

  /** Ends a phase on the timeline, and returns its length. */
  private show(label: string, text: string, core?: number): number {
    const { since } = this.state;
    const until = (this.state.since = this.ports.now());
    this.ports.show({ cycle: since, until, core, label, text });
    return until - since;
  }

  private diagnose(alarm: Alarm): void {
    const { ports, state, layout } = this;
    const { pages, logs, checkpoints } = this.parts;
    const lost = ports.harts.all.filter((node) => !ports.homes.answers(node));
    const damaged = [...new Set([...lost, ...pages.damagedNodes])];
    for (const node of lost) {
      const members = layout.membersOf(node);
      const twin = damaged.find((other) => other !== node && members.includes(other));
      if (members.length === 1) return ports.recovery.fail(alarm, 'a machine of one node has no parity');
      if (twin !== undefined)
        return ports.recovery.fail(
          alarm,
          `nodes ${node} and ${twin} of one parity group have both lost their memory`,
        );
    }
    this.show(
      'diagnosis',
      lost.length > 0
        ? `the memory of node ${lost.join(' and ')} was found to be lost`
        : 'no memory was found to be lost',
    );
    if (!useSpares(ports, alarm, [...new Set([...lost, ...deadCores(ports)])])) return;
    for (const core of ports.harts.all) ports.caches.clear(core);
    ports.homes.rebuildDirectory();
    for (const node of lost) pages.lose(node);
    state.logless = [...new Set([...state.logless, ...lost])];
    if (state.logless.length === 0) return this.beginUndo();
    for (const node of state.logless) {
      const rows = logs.rowsToRebuild(node, checkpoints.recoveryPoint.starts);
      this.post(ports.now(), { step: 'rebuildLog', node, rows });
    }
  }

  private rebuildLog(node: number, rows: number[]): void {
    const { ports, state } = this;
    const { logs } = this.parts;
    const now = ports.now();
    if (rows.length > 0) {
      const doneAt = Math.max(...rows.slice(0, BATCH).map((row) => logs.parity.rebuild(node, row, now)));
      return this.post(doneAt, { step: 'rebuildLog', node, rows: rows.slice(BATCH) });
    }
    logs.scan(node);
    state.logless = state.logless.filter((other) => other !== node);
    if (state.logless.length > 0) return;
    this.counts.logRebuildCycles[node] += this.show(
      'rebuild',
      `the log of node ${node} was rebuilt from parity`,
      node,
    );
    this.post(now + this.settings.barrier, { step: 'beginUndo' });
  }

  private beginUndo(): void {
    const { ports, state } = this;
    state.working = ports.config.cores;
    for (const node of ports.harts.all) this.post(ports.now(), { step: 'undo', node });
  }

  /** Newest first, as far as the recovery point's mark. */
  private undo(alarm: Alarm, node: number): void {
    const { ports } = this;
    const { logs, checkpoints } = this.parts;
    const { ends } = logs.logs[node];
    const now = ports.now();
    let doneAt = now;
    for (let count = 0; count < BATCH; count++) {
      if (ends.head === ends.tail)
        return ports.recovery.fail(alarm, `the log of node ${node} has lost its checkpoint`);
      const kind = logs.read(node, ends.head - 1);
      if (kind === Kind.Commit && logs.entry.header[0] === checkpoints.recoveryPoint.number) {
        if (count > 0) break;
        if (--this.state.working === 0) this.post(now + this.settings.barrier, { step: 'resume' });
        return;
      }
      const readAt = ports.homes.memory.access(node, ends.head - 1, false, now);
      doneAt = Math.max(doneAt, kind === Kind.Line ? this.restoreLine(node, readAt) : readAt);
      logs.discard(node);
    }
    this.post(doneAt, { step: 'undo', node });
  }

  /** A lost page is rebuilt before it is written. */
  private restoreLine(node: number, time: number): number {
    const { homes, recovery } = this.ports;
    const { pages, logs } = this.parts;
    const block = logs.entry.header[0] & -homes.memory.blockSize;
    if (homes.placement.homeOf(block) !== node) return time;
    const current = new Int32Array(logs.entry.data.length);
    const line = pages.lineOf(block);
    const readAt = homes.memory.access(node, line, false, pages.repair(block, time));
    recovery.essentially(() => homes.read(block, current));
    homes.write(block, logs.entry.data);
    return pages.parity.updateAtOnce(
      node,
      line,
      current,
      logs.entry.data,
      homes.memory.access(node, line, true, readAt),
    );
  }

  private contextOf(core: number): SavedHart {
    const { logs, checkpoints } = this.parts;
    const { data } = logs.entry;
    const log = logs.logs[core];
    const count = Math.ceil(CONTEXT_WORDS / data.length);
    const words = new Int32Array(count * data.length);
    log.free(log.ends.head - 1 - count);
    for (let part = 0; part < count; part++) {
      logs.read(core, log.ends.tail + part);
      words.set(data, part * data.length);
    }
    return { core, words, notes: checkpoints.recoveryPoint.notes[core] };
  }

  private resume(alarm: Alarm): void {
    const { ports } = this;
    const { harts } = ports;
    const { checkpoints, controllers, pages } = this.parts;
    const until = ports.now();
    const { number, cycle } = checkpoints.recoveryPoint;
    this.counts.undoCycles[0] += this.show('undo', 'every node undid its log');
    harts.restore(harts.all.map((core) => this.contextOf(core)));
    for (const core of harts.all) harts.release(core);
    controllers.reset();
    checkpoints.start(until);
    pages.resume(until);
    this.state.alarm = null;
    const text = `${nameCores(ports, harts.all)} went back to checkpoint ${number}, of cycle ${grouped(cycle)}`;
    ports.recovery.rolledBack(alarm, {
      cores: [...harts.all],
      backTo: harts.all.map(() => cycle),
      until,
      text,
    });
  }
}
