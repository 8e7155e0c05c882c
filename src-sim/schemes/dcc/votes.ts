import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import type { Controller } from './controller.ts';
import type { CoupledCore } from './coupled-core.ts';
import type { Node } from './node.ts';

export interface Failure {
  why: string;
  /** The next interval is to be half as long. */
  shortens: boolean;
  /** Some node's cores were seen to differ, or one of them was silent. */
  isError: boolean;
  /** The timeout came while a core was still waiting for memory, or a signature was on its way. */
  isSlow: boolean;
}

/** Failures of one interval after which a node recruits a third core. */
const MISMATCHES = 2;
const TIMEOUTS = 3;
/** Runs of an interval on three cores without a majority, after which the node gives up. */
const BALLOTS = 8;

/** Compares each node's signatures, and finds the broken core of one that keeps failing: the paper's section 3.3. */
export class Votes {
  private readonly state: { spares: number[]; losers: number[] };
  /** Due when a retired master, whose number it carries, should have written its lines back. */
  private readonly postOverdue: Post<number>;

  constructor(
    private readonly ports: Ports,
    private readonly controller: Controller,
  ) {
    const { harts } = ports;
    this.state = ports.state.data('dcc spares', { spares: harts.all.slice(2 * harts.count), losers: [] });
    this.postOverdue = ports.timer(
      'writeback overdue',
      (core: number) =>
        this.giveUp(controller.cores[core].team, "the master's verified lines were lost with it"),
      { wakes: true },
    );
  }

  roleOf(core: number): string {
    const { nodes, cores } = this.controller;
    if (nodes.some(({ state }) => state.cores.includes(core)))
      return cores[core].isLeader ? 'master' : 'slave';
    return this.state.spares.includes(core) ? 'spare' : 'retired';
  }

  /** Why there can be no checkpoint, if there is a reason. */
  judge(isLate: boolean): Failure | undefined {
    const { nodes, settings } = this.controller;
    const late = nodes.filter(({ isLevel }) => !isLevel);
    const differing = nodes.filter((node) => this.examine(node));
    const names = (some: Node[]): string =>
      some.map(({ cores }) => `cores ${cores.join(' and ')}`).join('; ');
    if (differing.length > 0)
      return {
        why: `the signatures of ${names(differing)} differ`,
        shortens: isLate || settings.input === 'relaxed',
        isError: true,
        isSlow: false,
      };
    if (isLate)
      return {
        why:
          late.length > 0 ? `${names(late)} did not draw level in time` : 'a signature did not come in time',
        shortens: true,
        isError: late.some(({ isStuck }) => isStuck),
        isSlow:
          late.length === 0 ||
          late.some(({ members }) => members.some(({ isBusy, state }) => isBusy && !state.isRefused)),
      };
    for (const node of nodes) this.acquit(node);
    return undefined;
  }

  /** After a rollback: retires each core that has lost a vote, and recruits for each node that needs one. Returns whether all may go on. */
  act(time: number): boolean {
    const { nodes, cores } = this.controller;
    if (!this.state.losers.splice(0).every((loser) => this.retire(cores[loser], time))) return false;
    for (const node of nodes.toSorted((a, b) => b.state.mismatches - a.state.mismatches)) {
      const { mismatches, timeouts } = node.state;
      if (mismatches < MISMATCHES && timeouts < TIMEOUTS) continue;
      if (node.members.length === 2) this.recruit(node, time);
      else if (mismatches + timeouts > BALLOTS) this.giveUp(node, 'three cores found no majority');
    }
    return true;
  }

  /**
   * Counts what an interval shows against a node's cores, and returns whether their signatures differ. A trailer that
   * memory or another node holds up shows nothing. Nor do cores that a race may have parted, whether they then differ
   * or cannot draw level; with relaxed inputs, only a stepping interval is free of races.
   */
  private examine(node: Node): boolean {
    const { counts, settings, state } = this.controller;
    const { isLevel, isStuck, members } = node;
    const isRaceFree = settings.input === 'ageTable' || state.isStepping;
    const odd = this.dissentersOf(node);
    const differs = isLevel && odd.length > 0;
    if (differs) counts.mismatches[node.hart]++;
    if (differs && isRaceFree) node.state.mismatches++;
    if (isLevel) node.state.timeouts = 0;
    else if (node.hasSilentCore || (isStuck && isRaceFree)) node.state.timeouts++;
    if (members.length < 3) return differs;
    counts.votes[node.hart]++;
    const isOutvoted = isRaceFree && odd.length === 1 && (differs || isStuck);
    const loser = members.findLast(({ state }) => state.isSilent) ?? (isOutvoted ? odd[0] : undefined);
    if (loser) this.state.losers.push(loser.id);
    return differs;
  }

  /** Its cores that agree with no other. */
  private dissentersOf(node: Node): CoupledCore[] {
    const { members } = node;
    const signatures = members.map((core) => (core.state.isSilent ? `${core.id}` : core.signature()));
    const agree = (i: number, k: number): boolean =>
      signatures[i] === signatures[k] &&
      (members[i].place.isMeeting || members[k].place.isMeeting
        ? node.meetAlike(members[i], members[k])
        : true);
    return members.filter((_, i) => !members.some((_, k) => k !== i && agree(i, k)));
  }

  private acquit(node: Node): void {
    const [master, slave, third] = node.members as (CoupledCore | undefined)[];
    node.state.mismatches = 0;
    if (!master || !slave || !third) return;
    node.couple([master.id, slave.id]);
    this.dismiss(third);
    this.state.spares.push(third.id);
  }

  private dismiss({ id, pipeline, place }: CoupledCore): void {
    this.controller.buffering.reassign(id, Role.Detached);
    place.isMeeting = false;
    place.trap = null;
    pipeline.setStatus('unused');
  }

  private recruit(node: Node, time: number): void {
    const { ports, controller } = this;
    if (controller.settings.coupling === 'static')
      return this.giveUp(node, 'a static pair cannot tell which is broken');
    const source = node.members.find(({ state }) => !state.isSilent);
    if (!source) return this.giveUp(node, 'neither of them answers');
    const spare = this.state.spares.shift();
    const isLent = controller.nodes.some(({ members }) => members.length === 3);
    if (spare === undefined && isLent) return;
    if (spare === undefined)
      return this.giveUp(node, 'there is no spare to vote with them; raise machine.spares');
    const third = controller.cores[spare];
    node.couple([...node.cores, spare]);
    node.copyRegisters(source, third);
    third.place.count = source.place.count;
    third.pipeline.setStatus(source.pipeline.status);
    third.pipeline.squash(0, time);
    third.checkpoint.save(0);
    third.clear();
    ports.show({
      cycle: ports.now(),
      cores: node.cores,
      label: 'vote',
      text: `core ${spare} joins them as a second slave`,
    });
  }

  /** Returns false if it is a master whose caches do not write back. */
  private retire(loser: CoupledCore, time: number): boolean {
    const { ports, controller } = this;
    const node = loser.team;
    const wasMaster = loser.isLeader;
    const wasRecruit = loser === node.members[2];
    let hasWrittenBack = !wasMaster;
    ports.caches.ask(loser.id, () => (hasWrittenBack = true));
    if (!hasWrittenBack) {
      this.postOverdue(time + controller.timeout, loser.id);
      return false;
    }
    node.couple(node.cores.filter((core) => core !== loser.id));
    this.dismiss(loser);
    if (wasMaster) controller.buffering.reassign(node.leader.id, Role.Vocal);
    controller.counts.retired[loser.id]++;
    // A broken spare says nothing about the pair, which recruits the next one.
    if (wasRecruit && loser.state.isSilent) node.state.timeouts--;
    else node.state.mismatches = node.state.timeouts = 0;
    const promotion = wasMaster ? `, and core ${node.leader.id} is now the master` : '';
    ports.recovered(
      `core ${loser.id} lost the vote and is retired${promotion}`,
      { cycles: 0, lostWork: 0 },
      loser.id,
    );
    return true;
  }

  private giveUp(node: Node, why: string): void {
    this.ports.alarm(`cores ${node.cores.join(' and ')} keep failing, and ${why}`, node.leader.id);
  }
}
