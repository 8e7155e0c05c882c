import type { Epochs } from './epochs.ts';
import type { Cut } from './races.ts';
import type { WaveCore } from './wave-core.ts';

/** Says how far each verification core may go, so that races come out as they did: the paper's section 3.4. */
export class Order {
  constructor(private readonly epochs: Epochs) {}

  /** For a core that has done all that it was cleared for: whether it may go on now. */
  clears(core: WaveCore): boolean {
    const { state, settings } = this.epochs;
    const { team, place } = core;
    if (state.isFailing) return false;
    // Once all is validated, it shows what it has where its partner meets.
    if (state.validated === state.open)
      return !state.isEnding && state.meeting === team.hart && place.count === team.leader.place.count;
    const { cuts } = state.closed[0];
    const policy = state.isStrict ? 'strict' : settings.order;
    const subepoch = cuts.findIndex(({ counts }) => counts[team.hart] > place.count);
    if (subepoch < 0) return false;
    if (policy === 'strict' && subepoch > 0 && !this.haveFinished(cuts[subepoch - 1])) return false;
    const lost =
      policy === 'selective' ? cuts.slice(0, subepoch).filter(({ loser }) => loser === team.hart) : [];
    if (!lost.every((cut) => this.haveFinished(cut, cut.winners))) return false;
    team.state.clearedTo = cuts[policy === 'blind' ? cuts.length - 1 : subepoch].counts[team.hart];
    return true;
  }

  /** A core has finished a subepoch, or there is a new epoch to verify. */
  reached(time: number): void {
    const { epochs } = this;
    for (const core of epochs.verifying)
      if (core.pipeline.isWaiting && !core.place.isMeeting && this.clears(core)) core.pipeline.resume(time);
    const last = epochs.state.closed.at(0)?.cuts.at(-1);
    if (last && this.haveFinished(last)) epochs.finished();
  }

  private haveFinished({ counts }: Cut, harts?: number[]): boolean {
    return this.epochs.verifying.every(
      ({ place }, hart) => place.count >= counts[hart] || harts?.includes(hart) === false,
    );
  }
}
