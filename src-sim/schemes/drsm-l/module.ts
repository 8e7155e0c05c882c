import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { LineState } from '../../memory/protocol.ts';
import { timerOf } from '../drsm/timers.ts';
import type { SavedHarts } from '../recovery/saved-harts.ts';
import { AuditTrail, type LineNotes, Loss } from './audit-trail.ts';
import { CheckpointStore } from './checkpoint-store.ts';
import { Replay } from './replay.ts';
import { type Cause, type Settings, STATISTICS } from './settings.ts';

type Step = 'timer' | 'copy' | 'seal' | 'finish' | 'trap';

interface State {
  /** Of the checkpoint. */
  phase: 'idle' | 'tentative' | 'permanent';
  mode: 'live' | 'replaying';
  /** The area that holds the checkpoint. */
  selector: number;
  cause: Cause;
  since: number;
  /** When the checkpoint is expected to end. */
  endsAt: number;
  /** The alarm being recovered from, and the cycle of the checkpoint that was loaded. */
  recovery: { alarm: Alarm; backTo: number } | null;
}

/** The last cycles of a checkpoint, in which the buffers are emptied and the selector is switched. */
const PERMANENT_PHASE = 16;
const RETRY = 200;

/** One processor module and its part of local memory: logging, checkpoints, and recovery without anyone else. */
export class Module {
  readonly trail: AuditTrail;
  readonly state: State;
  private readonly store: CheckpointStore;
  private readonly replay: Replay;
  private readonly post: Post<Step>;
  private readonly mostAccesses: number;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly core: number,
    notes: LineNotes,
    private readonly saved: SavedHarts,
  ) {
    this.trail = new AuditTrail(ports, settings, core, notes);
    this.store = new CheckpointStore(ports, this.trail);
    this.replay = new Replay(ports, this.trail);
    this.state = ports.state.data<State>(`drsm-l module ${core}`, {
      phase: 'idle',
      mode: 'live',
      selector: 0,
      cause: 'timer',
      since: 0,
      endsAt: 0,
      recovery: null,
    });
    this.mostAccesses = 2 ** settings.counterBits - 1;
    this.counts = ports.statistics.declare(STATISTICS);
    this.post = ports.timer(`module ${core}`, (step: Step) => {
      if (!ports.harts.answers(core)) return;
      if (step === 'timer') this.checkpoint('timer');
      else this[step]();
    });
    this.post(timerOf(settings, core), 'timer');
  }

  /** Whether it must turn away a request that would reach its cache. */
  get isRefusing(): boolean {
    return this.state.phase !== 'idle' || !this.isLive || this.trail.counterBuffer.isFull;
  }

  /** It is neither replaying, nor stopped by an alarm. */
  private get isLive(): boolean {
    return this.state.mode === 'live' && !this.ports.recovery.isAccused(this.core);
  }

  /** Returns the cycles until the requester should try again. */
  refuse(time: number): number {
    this.checkpoint('counterBuffer');
    return Math.max(this.state.endsAt - time, 0) || RETRY;
  }

  /** For its own request: there must be room for the line, and for its victim's count. */
  admit(block: number): number {
    const { lineBuffer, counterBuffer, cache } = this.trail;
    if (this.state.mode === 'replaying' || cache.find(block) >= 0) return 0;
    return lineBuffer.isFull
      ? this.makeRoom('lineBuffer')
      : counterBuffer.isFull
        ? this.makeRoom('counterBuffer')
        : 0;
  }

  /** A line is logged at its first use for data, which is right after its fill unless it came for its instructions. */
  access(frame: number): number {
    const { trail } = this;
    if (this.state.mode === 'replaying') return this.replayAccess(frame);
    if (trail.isData.get(frame) === 0) {
      if (trail.lineBuffer.isFull) return this.makeRoom('lineBuffer');
      trail.logLine(frame);
    }
    let count = trail.counters.get(frame);
    if (count === this.mostAccesses) {
      if (trail.counterBuffer.isFull) return this.makeRoom('counterBuffer');
      trail.logCount(frame, Loss.Overflow);
      count = 0;
    }
    trail.counters.set(frame, count + 1);
    return 0;
  }

  filled(frame: number): void {
    this.trail.isData.set(frame, 0);
    this.trail.counters.set(frame, 0);
  }

  /** A module that has been stopped sends nothing, so for its trail it keeps the line. */
  leaving(frame: number, next: LineState): void {
    const isEjected = next === LineState.Invalid;
    if (!this.isLive || this.trail.isData.get(frame) === 0) return;
    if (isEjected || this.settings.logRemoteReads === 'on')
      this.trail.logCount(frame, isEjected ? Loss.Ejected : Loss.RemoteRead);
  }

  /** In a replay, a write gains ownership locally, and a miss takes the next logged line. */
  serve(block: number, held: number, isWrite: boolean, time: number): number {
    const { ports, state } = this;
    if (held >= 0) this.trail.cache.setState(held, LineState.Modified);
    const frame = held >= 0 ? held : this.replay.fill(block, isWrite, time + ports.config.memory.latency);
    if (frame < 0 && state.recovery)
      ports.recovery.fail(state.recovery.alarm, 'the replay strayed from the audit trail');
    return frame;
  }

  checkpoint(cause: Cause, time = this.ports.soon()): void {
    const { ports, state } = this;
    if (state.phase !== 'idle' || !this.isLive) return;
    const endsAt = time + this.trail.cache.slots + this.settings.checkpointCost;
    Object.assign(state, { phase: 'tentative', cause, since: time, endsAt });
    ports.harts.hold(this.core);
    this.post.cancel();
    this.post(time, 'copy');
  }

  recover(alarm: Alarm): void {
    const { ports, state, replay, core } = this;
    this.post.cancel();
    if (state.phase === 'permanent') this.switchAreas();
    const saved = this.saved.load(core, state.selector);
    const start = Math.max(ports.now(), alarm.cycle);
    Object.assign(state, { phase: 'idle', mode: 'replaying', endsAt: 0 });
    state.recovery = { alarm: state.recovery?.alarm ?? alarm, backTo: saved.notes.cycle };
    // An alarm in the midst of its own miss has left that open, and the replay's misses would wait behind it.
    ports.caches.withdraw(core);
    this.store.load(state.selector);
    replay.begin();
    ports.harts.restore([saved], !replay.isOver);
    ports.recovery.excuse(
      start - saved.notes.cycle + this.trail.counterBuffer.length * this.settings.trapCost,
    );
    this.post(start + this.trail.cache.slots + this.settings.checkpointCost, 'trap');
  }

  private makeRoom(cause: Cause): number {
    this.checkpoint(cause);
    return 1;
  }

  private copy(): void {
    const { state, core } = this;
    this.saved.save(core, 1 - state.selector);
    this.store.save(1 - state.selector);
    this.post(state.endsAt - PERMANENT_PHASE, 'seal');
  }

  private seal(): void {
    const { ports, state, core } = this;
    const wait = ports.recovery.waitFor(state.since + ports.config.quantum);
    state.endsAt = ports.now() + wait + PERMANENT_PHASE;
    if (wait > 0) return this.post(ports.now() + wait, 'seal');
    state.phase = 'permanent';
    ports.harts.commit(core, this.saved.notes(core, 1 - state.selector));
    this.post(state.endsAt, 'finish');
  }

  private switchAreas(): void {
    this.trail.empty();
    this.state.selector ^= 1;
    this.state.phase = 'idle';
  }

  /** Those that it turned away go first. */
  private finish(): void {
    const { ports, state, core, counts } = this;
    const { cause, since, recovery } = state;
    const until = ports.now();
    this.switchAreas();
    counts[cause][core]++;
    counts.stalled[core] += until - since;
    ports.show({
      cycle: since,
      until,
      core,
      label: 'checkpoint',
      text: `core ${core} saved its registers and cache`,
    });
    ports.harts.release(core, until + 1);
    this.post(until + timerOf(this.settings, core), 'timer');
    if (!recovery) return;
    const other = ports.harts.all.find((node) => !ports.caches.answers(node));
    if (other !== undefined) return ports.recovery.fail(recovery.alarm, `core ${other} failed as well`);
    // Only now that the new checkpoint stands may others have the blocks. Requests that were lost are made again.
    state.recovery = null;
    ports.network.reset();
    ports.recovery.essentially(() => ports.homes.rebuildDirectory());
    ports.recovery.rolledBack(recovery.alarm, {
      cores: [core],
      backTo: [recovery.backTo],
      until,
      text: `core ${core} replayed its audit trail, alone`,
    });
  }

  private replayAccess(frame: number): number {
    const { ports, core } = this;
    this.counts.replayed[core]++;
    if (!this.replay.access(frame)) return 0;
    this.post.cancel();
    this.post(ports.soon(), 'trap');
    return 0;
  }

  private trap(): void {
    const { ports, replay, core, state } = this;
    const now = ports.now();
    const applied = replay.applyDue();
    if (!replay.isOver) {
      ports.harts.release(core);
      return ports.harts.delay(core, applied * this.settings.trapCost);
    }
    ports.harts.endReplay(core, this.saved.notes(core, state.selector));
    const releasedAt = replay.release(now);
    state.mode = 'live';
    this.checkpoint('recovery', releasedAt);
  }
}
