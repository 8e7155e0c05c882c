import type { Ports } from '../../machine/ports.ts';
import { Lead } from './lead.ts';
import type { Pair } from './pair.ts';
import type { Spawn } from './skeleton/spawn-points.ts';
import { RegisterViolations } from './violations.ts';

interface State {
  /** The context that runs the oldest part of the skeleton. */
  lead: number;
  /** Where the other one started, with the values of a loop's indices there, and when it is given up. */
  child: { target: number; indices: [number, number][]; endsAt: number } | null;
}

/** The lead core's contexts: one, or in parallel look-ahead two, with their spawning and merging. */
export class Threads {
  readonly contexts: Lead[];
  readonly violations: RegisterViolations | undefined;
  private readonly state: State;

  constructor(
    ports: Ports,
    private readonly pair: Pair,
  ) {
    const { parallel, versioning } = pair.settings;
    this.state = ports.state.data<State>(`look-ahead threads ${pair.hart}`, { lead: 0, child: null });
    this.contexts = (parallel === 'on' ? [1, 2] : [1]).map(
      (rank) => new Lead(ports, pair, pair.hart + rank * ports.harts.count),
    );
    this.contexts.at(1)?.window.shareUnitsOf(this.contexts[0].window);
    this.violations =
      parallel === 'on' && versioning === 'detect' ? new RegisterViolations(ports, pair.hart) : undefined;
  }

  get lead(): Lead {
    return this.contexts[this.state.lead];
  }

  get child(): Lead | undefined {
    return this.state.child === null ? undefined : this.contexts[1 - this.state.lead];
  }

  /** A context is at a spawn point or a target. Returns false if it ends there. */
  passJunction(context: Lead, place: number, pc: number): boolean {
    if (context !== this.lead) return true;
    const { child } = this.state;
    const { pipeline, window } = context;
    if (child && window.now >= child.endsAt) this.kill(window.now);
    else if (
      child?.target === pc &&
      child.indices.every(([register, value]) => pipeline.hart.read(register) === value)
    ) {
      if (!this.violations?.isViolatedBy(context)) return this.merge();
      this.violated();
      // To spawn again from here would only repeat the violation at once.
      return true;
    }
    const spawn = this.state.child ? undefined : this.pair.skeleton.spawns.get(place);
    if (spawn) this.spawn(spawn);
    return true;
  }

  /** Whether a context may queue an outcome. A parent that has filled its bank, or run out of time, ends its child. */
  makeRoom(context: Lead): boolean {
    const { outcomes } = this.pair;
    const { child } = this.state;
    if (child === null) return outcomes.hasRoom(false);
    const { now } = context.window;
    if (context === this.lead && (outcomes.isCornered || now >= child.endsAt)) this.kill(now);
    return outcomes.hasRoom(context !== this.lead);
  }

  /** The main core has taken an outcome at `time`. */
  wake(time: number): void {
    for (const context of this.contexts)
      if (context.pipeline.isWaiting && this.pair.outcomes.hasRoom(context.isChild))
        context.pipeline.resume(time);
  }

  /** In the parent's turn. */
  violated(): void {
    if (!this.child) return;
    this.pair.counts.violations[this.pair.hart]++;
    this.kill(this.lead.window.now);
  }

  /** Outside the child's turn. */
  kill(time: number): void {
    this.child?.window.stop(time);
    if (this.child) this.endChild(false);
  }

  private spawn({ target, branches, advances }: Spawn): void {
    const { pair, state, lead } = this;
    const { spawnWait, childLimit } = pair.settings;
    const child = this.contexts[1 - state.lead];
    if (!pair.outcomes.openChild(branches)) return;
    const { now } = lead.window;
    const indices = advances.map(([register, by]): [number, number] => [
      register,
      (lead.pipeline.hart.read(register) + by) | 0,
    ]);
    child.startFrom(lead.pipeline, target, now + spawnWait);
    child.window.awaitRegistersOf(lead.window);
    for (const [register, value] of indices) child.pipeline.hart.write(register, value);
    this.violations?.begin(child);
    state.child = { target, indices, endsAt: now + childLimit };
    pair.counts.spawns[pair.hart]++;
  }

  private merge(): false {
    this.endChild(true);
    this.state.lead = 1 - this.state.lead;
    this.pair.counts.merges[this.pair.hart]++;
    return false;
  }

  private endChild(isMerged: boolean): void {
    this.pair.outcomes.closeChild(isMerged);
    this.pair.l0.endChild(isMerged);
    this.state.child = null;
  }
}
