import type { Counters } from '../../declarations/statistics.ts';
import { Op } from '../../isa/operations.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { RESERVED_RUN } from '../redundancy/pins.ts';
import { Buffering } from './buffering.ts';
import { CoupledCore } from './coupled-core.ts';
import { Node } from './node.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { Votes } from './votes.ts';

interface State {
  /** `idle` is before an interval's first instruction, and `serving` while nodes reach outside. */
  phase: 'idle' | 'running' | 'levelling' | 'comparing' | 'serving';
  /** Of the present interval: when it began, how long it may be, and when its checkpoint was called for. */
  begunAt: number;
  length: number;
  calledAt: number;
  /** When the partners have heard each other's counts. */
  countedAt: number;
  /** With relaxed inputs: each node goes no further than its first read, and the ages keep that the same for both. */
  isStepping: boolean;
  isReviewDue: boolean;
  /** How often the timeout has doubled, because it was too short for this machine's memory. */
  doublings: number;
}

type Step = 'tick' | 'review' | 'compare' | 'timeout' | 'serve' | { abandon: string; stray?: number };

const SIGNATURE_BYTES = 8;
const MOST_DOUBLINGS = 20;

/** Takes all nodes through global checkpoints: the steps of the paper's section 3.2. */
export class Controller {
  readonly state: State;
  readonly counts: Counters<typeof STATISTICS>;
  readonly cores: CoupledCore[];
  readonly nodes: Node[];
  readonly buffering: Buffering;
  readonly votes: Votes;
  private readonly post: Post<Step>;

  constructor(
    private readonly ports: Ports,
    readonly settings: Settings,
  ) {
    const { harts, state } = ports;
    this.state = state.data<State>('dcc', {
      phase: 'idle',
      begunAt: 0,
      length: settings.interval,
      calledAt: 0,
      countedAt: 0,
      isStepping: false,
      isReviewDue: false,
      doublings: 0,
    });
    this.counts = ports.statistics.declare(STATISTICS);
    this.cores = harts.all.map((core) => new CoupledCore(ports, core, this));
    this.nodes = harts.all.slice(0, harts.count).map((hart) => new Node(ports, hart, this));
    this.buffering = new Buffering(ports, this);
    this.votes = new Votes(ports, this);
    this.post = ports.timer('step', (step: Step) => this.take(step), { wakes: true });
    ports.recovery.timesOutWithin(8 * this.timeout);
    for (const { checkpoint } of this.coupled) checkpoint.save(0);
  }

  private get coupled(): CoupledCore[] {
    return this.nodes.flatMap(({ members }) => members);
  }

  /** A stepping interval ends at its reads, however short the others have become. */
  private get length(): number {
    return this.state.isStepping ? this.settings.interval : this.state.length;
  }

  get timeout(): number {
    return (2 * this.settings.interval + this.settings.communication) * 2 ** this.state.doublings;
  }

  /** Whether a master is reaching outside, while nothing is unverified. */
  isActing(core: number): boolean {
    return this.state.phase === 'serving' && this.cores[core].place.isMeeting;
  }

  mustStop(core: CoupledCore): boolean {
    const { place, team, pipeline, checkpoint } = core;
    const { state } = this;
    if (state.phase === 'running') {
      const isLate = pipeline.now() >= state.begunAt + this.length && place.count > checkpoint.countOf(0);
      if (!isLate && place.count < team.state.target) return false;
      if (!isLate && !this.nodes.every(({ hasStepped }) => hasStepped)) return true;
      this.call();
    }
    if (state.phase === 'idle') return this.begin(pipeline.now());
    if (state.phase !== 'levelling') return true;
    if (team.owesConditional(core)) {
      team.state.target++;
      team.wake(pipeline.now());
    }
    // Where one core of a node meets, the others must show what they have there.
    return place.count >= team.state.target + Number(team.hasMeeting);
  }

  /** Calls for a checkpoint: each trailer is to run up to its leader. */
  call(): void {
    const { state, ports } = this;
    if (state.phase !== 'running') return this.review();
    state.phase = 'levelling';
    state.calledAt = ports.now();
    state.countedAt = this.broadcast(0, state.calledAt);
    this.post.cancel((step) => step === 'tick');
    this.post(state.calledAt + this.timeout, 'timeout');
    for (const node of this.nodes) {
      // The shortest interval is the last resort, and nothing may lengthen it.
      node.aim(this.length > 1);
      node.state.refused = [];
      node.wake(state.calledAt);
    }
    this.review();
  }

  /** A core has committed an instruction while the nodes draw level. */
  moved({ place, team }: CoupledCore): void {
    if (place.count >= team.state.target) this.review();
  }

  review(): void {
    const { state } = this;
    if (state.phase !== 'levelling' || state.isReviewDue) return;
    state.isReviewDue = true;
    this.post(this.ports.soon(), 'review');
  }

  overflow(core: CoupledCore): void {
    this.counts.overflows[core.id]++;
    core.state.isOverflowing = true;
    this.call();
    if (this.state.phase === 'levelling') core.team.aim(false);
    if (core.place.count < core.team.state.target) this.abandon('a trailer had no room to catch up');
    core.pipeline.wait();
  }

  /** Whether another node has a window open on the line of a master's write. If none has, the write goes ahead. */
  refuses(writer: CoupledCore, block: number): boolean {
    const { nodes, ports } = this;
    const others = nodes.filter((node) => node !== writer.team);
    const checks = this.settings.input === 'ageTable' || this.state.isStepping;
    const open = checks ? others.filter((node) => node.hasWindowOn(block)) : [];
    if (open.length > 0) {
      this.counts.nacks[writer.id]++;
      writer.state.isRefused = true;
      for (const { state } of this.state.phase === 'running' ? open : [])
        if (!state.refused.includes(writer.id)) state.refused.push(writer.id);
      return true;
    }
    for (const { state } of others.flatMap(({ members }) => members))
      if (state.reservation !== null && ports.lines.blockOf(state.reservation) === block)
        state.reservation = null;
    return false;
  }

  /** A write that was refused has been made, so the nodes that refused it go on. */
  relent(writer: CoupledCore): void {
    writer.state.isRefused = false;
    for (const node of this.nodes) node.relent(writer.id, writer.pipeline.now());
  }

  /** In a stepping interval, a read is committing. A checkpoint ends reservations, so an `lr.w` goes on to its `sc.w`. */
  stepped({ team, place, pipeline }: CoupledCore): void {
    team.state.target = Math.min(team.state.target, place.count + (pipeline.op === Op.Lr ? RESERVED_RUN : 1));
  }

  /** The interval cannot be completed. */
  abandon(why: string): void {
    if (this.state.phase === 'comparing') return;
    this.state.phase = 'comparing';
    this.post(this.ports.soon(), { abandon: why });
  }

  strayed({ hart }: Node): void {
    this.post(this.ports.soon(), {
      abandon: 'an instruction changed after it had been compared',
      stray: hart,
    });
  }

  /** A node has reached outside. */
  parted(node: Node): void {
    this.post(node.leader.pipeline.now(), 'serve');
  }

  private begin(now: number): false {
    const { state } = this;
    state.phase = 'running';
    state.begunAt = now;
    this.post(now + this.length, 'tick');
    return false;
  }

  private take(step: Step): void {
    if (step === 'tick') this.call();
    else if (step === 'review') this.exchange();
    else if (step === 'compare') this.compare(false);
    else if (step === 'timeout') this.compare(true);
    else if (step === 'serve') this.serve();
    else this.rollBack(step.abandon, true, step.stray !== undefined);
  }

  /** From each core in use. Returns when the last has arrived, which is never if one stays silent. */
  private broadcast(bytes: number, time: number): number {
    const arrivals = this.coupled.map(({ id, pipeline, state }) => {
      state.isSilent = true;
      pipeline.ask(() => (state.isSilent = false));
      if (state.isSilent) return Infinity;
      return pipeline.status === 'unused' ? time : this.ports.network.broadcast(id, bytes, time);
    });
    return Math.max(time + this.settings.communication, ...arrivals);
  }

  /** Once all are level, they send their signatures. */
  private exchange(): void {
    const { state, settings, ports, coupled } = this;
    state.isReviewDue = false;
    if (state.phase !== 'levelling' || !this.nodes.every(({ isLevel }) => isLevel)) return;
    const levelAt = Math.max(ports.now(), state.countedAt, ...coupled.map(({ state }) => state.completedAt));
    state.phase = 'comparing';
    if (levelAt < Infinity)
      this.post(this.broadcast(SIGNATURE_BYTES, levelAt + settings.compression), 'compare');
  }

  private compare(isLate: boolean): void {
    const { state, settings, ports } = this;
    const failure = this.votes.judge(isLate);
    if (this.nodes.some(({ hasSilentCore }) => hasSilentCore)) state.doublings = 0;
    else if (failure?.isSlow) state.doublings = Math.min(MOST_DOUBLINGS, state.doublings + 1);
    if (failure) return this.rollBack(failure.why, failure.shortens, failure.isError);
    state.isReviewDue = false;
    for (const core of this.coupled) {
      core.checkpoint.save(0);
      core.clear();
      this.buffering.verify(core.id);
    }
    const doubled = Math.min(settings.interval, state.isStepping ? state.length : 2 * state.length);
    state.length = settings.input === 'relaxed' ? doubled : settings.interval;
    state.isStepping = false;
    state.phase = 'serving';
    this.counts.checkpoints[0]++;
    this.counts.checkpointCycles[0] += ports.now() + settings.checkpoint - state.calledAt;
    ports.show({
      cycle: state.calledAt,
      until: ports.now() + settings.checkpoint,
      label: 'checkpoint',
      text: 'all signatures matched',
    });
    this.serve();
  }

  /** The nodes that meet act one at a time, and then all go on. */
  private serve(): void {
    const time = this.ports.now() + this.settings.checkpoint;
    const next = this.nodes.find(({ hasMeeting }) => hasMeeting);
    this.post.cancel();
    if (next) this.post(time + this.timeout, 'timeout');
    if (next) return next.grant(time);
    for (const { leader } of this.nodes) this.ports.caches.reguard(leader.id);
    this.restart(time);
  }

  private restart(time: number): void {
    this.state.phase = 'idle';
    for (const node of this.nodes) {
      node.state.target = Infinity;
      node.state.refused = [];
      for (const { pipeline } of node.members) {
        pipeline.wait();
        pipeline.resume(time);
      }
    }
  }

  private rollBack(why: string, shortens: boolean, isError: boolean): void {
    const { state, settings, ports } = this;
    const until = ports.now() + settings.communication + settings.checkpoint;
    const backTo = this.nodes[0].leader.checkpoint.cycleOf(0);
    const ran = Math.min(
      state.length,
      (state.calledAt >= state.begunAt ? state.calledAt : ports.now()) - state.begunAt,
    );
    this.post.cancel();
    state.isReviewDue = false;
    if (shortens) state.length = Math.max(1, Math.floor(ran / 2));
    state.isStepping = isError && settings.input === 'relaxed';
    for (const node of this.nodes) node.disperse();
    for (const core of this.coupled) {
      core.checkpoint.restore(0, until);
      core.clear();
      this.buffering.discard(core.id);
      if (state.isStepping && !core.isLeader) ports.caches.clearData(core.id, () => false);
    }
    this.counts.rollbacks[0]++;
    ports.retried({ cores: this.coupled.map(({ id }) => id), backTo, until, text: why });
    // No core starts an instruction in this phase.
    state.phase = 'comparing';
    if (this.votes.act(until)) this.restart(until);
  }
}
