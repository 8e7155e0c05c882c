import type { Counters, Statistic } from '../../declarations/statistics.ts';
import { statistic } from '../../declarations/statistics.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import type { LineState } from '../../memory/protocol.ts';
import { closure } from './core-sets.ts';
import { Flusher } from './flusher.ts';
import { deadCores, hasMemory, nameCores, rollCallTime, stopAtAlarms, useSpares } from './repair.ts';
import { SavedHarts } from './saved-harts.ts';
import type { StableMemory } from './stable-memory.ts';

const CAUSES = {
  timer: 'its timer',
  output: 'input or output',
  overflow: 'a set full of dirty lines',
  sharing: "another core's access",
};
export type Cause = keyof typeof CAUSES;

/** Where schemes that commit groups to a two-bank memory differ. */
export interface GroupRules {
  /** Cycles from a core's commit until it starts the next; 0 is never. */
  periodOf(core: number): number;
  /** Those that must commit with a core, and those that must abort with it. */
  commitsWith(core: number): readonly number[];
  abortsWith(core: number): readonly number[];
  /** Only one commit of several cores may be open. */
  isOneGroupAtATime: boolean;
  /** The state that a group's dirty lines are left in. */
  keep(cores: readonly number[]): LineState;
  /** Sends the messages that form a group, whose initiator is first, and returns when its members can write back. */
  form(cores: readonly number[], time: number): number;
  /** Sends those that end it, and returns when memory is told to commit. */
  end(cores: readonly number[], beganAt: number, time: number): number;
  /** Members wait while their blocks are copied to the committed bank. */
  awaitsCopy: boolean;
  /** The cores have committed or aborted these blocks, so nothing depends on them any longer. They go on at `time`. */
  forget(cores: readonly number[], blocks: readonly number[], how: 'commit' | 'abort', time: number): void;
}

export function groupStatistics(
  id: string,
): Record<Cause | 'members' | 'blocks' | 'stalled' | 'aborted', Statistic> {
  const caused = (cause: Cause): Statistic =>
    statistic(
      `${id}.${cause}Commits`,
      `Commits for ${cause}`,
      'commits',
      `Commits that a core initiated because of ${CAUSES[cause]}.`,
    );
  return {
    timer: caused('timer'),
    output: caused('output'),
    overflow: caused('overflow'),
    sharing: caused('sharing'),
    members: statistic(`${id}.members`, 'Commits joined', 'commits', 'Commits in which a core took part.'),
    blocks: statistic(`${id}.blocks`, 'Blocks committed', 'blocks', 'Blocks copied to the committed bank.'),
    stalled: statistic(`${id}.stalled`, 'Committing', 'cycles', 'Cycles that a core spent in commits.'),
    aborted: statistic(
      `${id}.aborted`,
      'Rollbacks joined',
      'rollbacks',
      'Rollbacks in which a core took part.',
    ),
  };
}

interface Commit {
  /** The initiator first. */
  cores: number[];
  cause: Cause;
  cycle: number;
  flushing: number;
}

interface State {
  wanted: { core: number; cause: Cause }[];
  open: Commit[];
  /** Cores whose requests wait for a commit, in the order that they came. */
  waiting: number[];
  /** Of each core's committed registers. */
  slots: number[];
  /** For each core, when a detector last held up its commit, or a commit that it was queued behind. */
  waitedAt: number[];
  /** When the latest wait of any commit for a detector ends. */
  heldUntil: number;
}

/** Checkpoints of which each core has only one: cores that depend on each other flush and commit, or abort, together. */
export class GroupCommit {
  readonly state: State;
  private readonly registers: SavedHarts;
  private readonly flusher: Flusher;
  private readonly postStart: Post<void>;
  private readonly postTimer: Post<{ core: number; cause: Cause }>;
  private readonly postEnd: Post<{ initiator: number; stamp: number }>;
  private readonly counts: Counters<ReturnType<typeof groupStatistics>>;

  constructor(
    private readonly ports: Ports,
    private readonly memory: StableMemory,
    private readonly rules: GroupRules,
  ) {
    const { harts, id } = ports;
    this.state = ports.state.data<State>(`${id} commits`, {
      wanted: [],
      open: [],
      waiting: [],
      slots: harts.all.map(() => 0),
      waitedAt: harts.all.map(() => 0),
      heldUntil: 0,
    });
    this.registers = new SavedHarts(ports, 2, 'memory');
    this.flusher = new Flusher(ports, { flushed: (core) => this.flushed(core) });
    this.counts = ports.statistics.declare(groupStatistics(id));
    this.postStart = ports.timer('start', () => this.startWanted());
    this.postEnd = ports.timer('end', ({ initiator, stamp }) => this.end(initiator, stamp));
    this.postTimer = ports.timer('timer', ({ core, cause }) => {
      if (cause === 'timer' || harts.hasCalledSince(core, this.registers.notes(core, this.state.slots[core])))
        this.want(core, cause);
    });
    ports.hookCores({ contact: (core) => this.postTimer(ports.soon(), { core, cause: 'output' }) });
    ports.hookMemory({
      admit: (core, block) => (this.commitOf(memory.writerOf(block)) ? this.wait(core) : 0),
    });
    stopAtAlarms(ports);
    ports.recovery.adopt({ scope: 'some', recover: (alarm) => this.abort(alarm) });
    this.restartTimers(harts.all, 0);
  }

  /** A dead core asks for nothing. */
  want(core: number, cause: Cause): void {
    if (!this.ports.harts.answers(core)) return;
    if (this.commitOf(core) || this.state.wanted.some((other) => other.core === core)) return;
    this.state.wanted.push({ core, cause });
    this.state.waitedAt[core] = this.state.heldUntil;
    this.postStart(this.ports.soon());
  }

  /** A gate's answer that stops a core until the next commit has ended. */
  wait(core: number): number {
    if (!this.state.waiting.includes(core)) this.state.waiting.push(core);
    this.ports.harts.hold(core);
    return 1;
  }

  private commitOf(core: number): Commit | undefined {
    const { open } = this.state;
    return open.length === 0 ? undefined : open.find(({ cores }) => cores.includes(core));
  }

  private restartTimers(cores: readonly number[], time: number): void {
    this.state.wanted = this.state.wanted.filter(({ core }) => !cores.includes(core));
    this.postTimer.cancel(({ core }) => cores.includes(core));
    for (const core of cores)
      this.postTimer(time + (this.rules.periodOf(core) || Infinity), { core, cause: 'timer' });
  }

  /** In the order wanted. A group that has to wait keeps its members from starting commits of their own. */
  private startWanted(): void {
    const { ports, state, rules } = this;
    state.wanted = state.wanted.filter(({ core }) => ports.harts.answers(core));
    const reserved = new Set<number>();
    for (const { core, cause } of state.wanted) {
      if (this.commitOf(core)) continue;
      const cores = closure([core], (member) => rules.commitsWith(member));
      const isSecondGroup =
        rules.isOneGroupAtATime && cores.length > 1 && state.open.some((other) => other.cores.length > 1);
      if (!isSecondGroup && !cores.some((member) => reserved.has(member) || this.commitOf(member)))
        this.start(cores, cause);
      for (const member of cores) reserved.add(member);
    }
  }

  private start(cores: number[], cause: Cause): void {
    const { ports, rules, state } = this;
    const cycle = ports.now();
    state.open.push({ cores, cause, cycle, flushing: cores.length });
    const formedAt = rules.form(cores, cycle);
    for (const core of cores) {
      ports.harts.hold(core);
      this.registers.save(core, 1 - state.slots[core]);
      this.flusher.start(core, { blocks: ports.caches.dirtyBlocks(core), keep: rules.keep(cores) }, formedAt);
    }
  }

  private flushed(core: number): void {
    const commit = this.commitOf(core);
    if (!commit || --commit.flushing > 0) return;
    const { ports } = this;
    this.postEnd(this.rules.end(commit.cores, commit.cycle, ports.now()), {
      initiator: commit.cores[0],
      stamp: ports.horizon(),
    });
  }

  private end(initiator: number, stamp: number): void {
    const { ports, state, memory, rules, counts } = this;
    const commit = this.commitOf(initiator);
    const now = ports.now();
    if (!commit?.cores.every((core) => ports.harts.answers(core))) return;
    const { cores, cycle, cause } = commit;
    const wait = ports.recovery.waitFor(stamp);
    if (wait > 0) {
      state.heldUntil = Math.max(state.heldUntil, now + wait);
      for (const core of [...cores, ...state.wanted.map(({ core }) => core)])
        state.waitedAt[core] = state.heldUntil;
      return this.postEnd(now + wait, { initiator, stamp });
    }
    if (!memory.hasAllOf(cores))
      return ports.alarm(`a block of core ${initiator}'s commit never reached memory`, initiator);
    const blocks = memory.listedBy(cores);
    const copiedAt = memory.settle(cores, 'commit', now);
    const until = rules.awaitsCopy ? copiedAt : now;
    rules.forget(cores, blocks, 'commit', until);
    for (const core of cores) {
      ports.harts.commit(core, this.registers.notes(core, (state.slots[core] ^= 1)));
      counts.members[core]++;
      counts.stalled[core] += until - cycle;
    }
    counts[cause][initiator]++;
    counts.blocks[initiator] += blocks.length;
    ports.show({
      cycle,
      until,
      cores,
      label: 'commit',
      text: `${nameCores(ports, cores)} committed, because of ${CAUSES[cause]}`,
    });
    this.resume(cores, until);
  }

  /** Those that waited go first, or a member could take a block back before they had it. */
  private resume(cores: readonly number[], time: number): void {
    const { ports, state } = this;
    state.open = state.open.filter((commit) => !cores.includes(commit.cores[0]));
    const waiting = state.waiting.splice(0).filter((core) => !cores.includes(core) && !this.commitOf(core));
    waiting.forEach((core, place) => ports.harts.release(core, ports.now() + 1 + place));
    for (const core of cores) ports.harts.release(core, time + 1 + waiting.length);
    this.restartTimers(cores, time);
    if (state.wanted.length > 0) this.postStart(time + 1 + waiting.length);
  }

  private abort(alarm: Alarm): void {
    const { ports, memory, rules, state } = this;
    const { harts } = ports;
    const dead = deadCores(ports);
    if (!hasMemory(ports, alarm) || !useSpares(ports, alarm, dead)) return;
    const seeds = alarm.core === undefined ? harts.all : [alarm.core, ...dead];
    const cores = closure(seeds, (core) => [
      ...rules.abortsWith(core),
      ...(this.commitOf(core)?.cores ?? []),
    ]);
    this.postEnd.cancel(({ initiator }) => cores.includes(initiator));
    ports.network.reset();
    for (const core of cores) {
      this.flusher.cancel(core);
      ports.caches.clear(core);
      this.counts.aborted[core]++;
    }
    const blocks = memory.listedBy(cores);
    const until =
      memory.settle(cores, 'abort', Math.max(ports.now(), alarm.cycle)) +
      ports.config.memory.latency +
      rollCallTime(alarm, dead);
    rules.forget(cores, blocks, 'abort', until);
    ports.homes.rebuildDirectory();
    const saved = cores.map((core) => this.registers.load(core, state.slots[core]));
    harts.restore(saved);
    this.resume(cores, until);
    const text = `${nameCores(ports, cores)} went back to ${cores.length > 1 ? 'their' : 'its'} last commit`;
    ports.recovery.rolledBack(alarm, { cores, backTo: saved.map(({ notes }) => notes.cycle), until, text });
  }
}
