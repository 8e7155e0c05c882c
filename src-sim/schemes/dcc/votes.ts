import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import type { Controller } from './controller.ts';
import type { CoupledCore } from './coupled-core.ts';
import type { Node } from './node.ts';

export interface Failure {
  why: string;
  /** The next interval is to be half as long. */
  shortens: boolean;
  /** Some node's cores were seen to differ. */
  isError: boolean;
}

/** Failures of one interval after which a node recruits a third core. */
const MISMATCHES = 2;
const TIMEOUTS = 3;
/** Runs of an interval on three cores without a majority, after which the node gives up. */
const BALLOTS = 8;

/** Compares each node's signatures, and finds the broken core of one that keeps failing: the paper's section 3.3. */
export class Votes {
  private readonly state: { spares: number[]; losers: number[] };

  constructor(
    private readonly ports: Ports,
    private readonly controller: Controller,
  ) {
    const { harts } = ports;
    this.state = ports.state.data('dcc spares', { spares: harts.all.slice(2 * harts.count), losers: [] });
  }

  roleOf(core: number): string {
    const { nodes, cores } = this.controller;
    if (nodes.some(({ state }) => state.cores.includes(core)))
      return cores[core].isLeader ? 'master' : 'slave';
    return this.state.spares.includes(core) ? 'spare' : 'retired';
  }

  /** Why there can be no checkpoint, if there is a reason. */
  judge(isLate: boolean): Failure | undefined {
    const { nodes, counts, settings, state } = this.controller;
    const late = nodes.filter(({ isLevel }) => !isLevel);
    const ballots = nodes.map((node) => ({ node, odd: this.dissentersOf(node) }));
    const differing = ballots
      .filter(({ node, odd }) => odd.length > 0 && !late.includes(node))
      .map(({ node }) => node);
    for (const { node, odd } of ballots) {
      if (node.members.length === 3) counts.votes[node.hart]++;
      if (node.members.length === 3 && odd.length === 1 && (differing.includes(node) || this.isStuck(odd[0])))
        this.state.losers.push(odd[0].id);
      // A race is no sign of a broken core, and only a stepping interval has none.
      if (differing.includes(node) && (settings.input === 'ageTable' || state.isStepping))
        node.state.mismatches++;
      if (differing.includes(node)) counts.mismatches[node.hart]++;
      node.state.timeouts = late.includes(node) ? node.state.timeouts + 1 : 0;
    }
    const names = (some: Node[]): string =>
      some.map(({ cores }) => `cores ${cores.join(' and ')}`).join('; ');
    if (differing.length > 0)
      return {
        why: `the signatures of ${names(differing)} differ`,
        shortens: isLate || settings.input === 'relaxed',
        isError: true,
      };
    if (isLate)
      return {
        why: late.length > 0 ? `${names(late)} did not draw level in time` : 'a signature was lost',
        shortens: true,
        isError: false,
      };
    for (const node of nodes) this.acquit(node);
    return undefined;
  }

  /** After a rollback: retires each core that has lost a vote, and recruits for each node that needs one. */
  act(time: number): void {
    const { nodes, cores } = this.controller;
    for (const loser of this.state.losers.splice(0)) this.retire(cores[loser]);
    for (const node of nodes.toSorted((a, b) => b.state.mismatches - a.state.mismatches)) {
      const { mismatches, timeouts } = node.state;
      if (mismatches < MISMATCHES && timeouts < TIMEOUTS) continue;
      if (node.members.length === 2) this.recruit(node, time);
      else if (mismatches + timeouts > BALLOTS) this.giveUp(node, 'three cores found no majority');
    }
  }

  /** A core that has not answered, rather than one that others' requests have held up. */
  private isStuck({ pipeline }: CoupledCore): boolean {
    return pipeline.status !== 'running';
  }

  /** Its cores that agree with no other. */
  private dissentersOf(node: Node): CoupledCore[] {
    const { members } = node;
    const signatures = members.map((core) =>
      core.pipeline.status === 'dead' ? `${core.id}` : core.signature(),
    );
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
    this.state.spares = this.state.spares.filter((core) => ports.harts.answers(core));
    const spare = this.state.spares.shift();
    const isLent = controller.nodes.some(({ members }) => members.length === 3);
    if (spare === undefined && isLent) return;
    if (spare === undefined)
      return this.giveUp(node, 'there is no spare to vote with them; raise machine.spares');
    const third = controller.cores[spare];
    const source = node.members.find(({ pipeline }) => pipeline.status !== 'dead') ?? node.leader;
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

  private retire(loser: CoupledCore): void {
    const { ports, controller } = this;
    const node = loser.team;
    const wasMaster = loser.isLeader;
    if (wasMaster && !ports.caches.answers(loser.id))
      return this.giveUp(node, "the master's verified lines were lost with it");
    node.couple(node.cores.filter((core) => core !== loser.id));
    this.dismiss(loser);
    if (wasMaster) controller.buffering.reassign(node.leader.id, Role.Vocal);
    controller.counts.retired[loser.id]++;
    node.state.mismatches = node.state.timeouts = 0;
    const promotion = wasMaster ? `, and core ${node.leader.id} is now the master` : '';
    ports.recovered(
      `core ${loser.id} lost the vote and is retired${promotion}`,
      { cycles: 0, lostWork: 0 },
      loser.id,
    );
  }

  private giveUp(node: Node, why: string): void {
    this.ports.alarm(`cores ${node.cores.join(' and ')} keep failing, and ${why}`, node.leader.id);
  }
}
