import type { Progress } from '../../src-main/lab/api.ts';
import { messageOf } from '../../src-sim/errors.ts';
import { type Activity, activityOf } from '../diagram/activity.ts';
import { lab } from '../lab.svelte.ts';
import { attempt } from '../shell/toasts.svelte.ts';

const PERIOD_MS = 250;

/** Follows a run that is going. Make it while a component is being set up. */
export class Watch {
  /** null if the run is not going in this application. */
  value = $state.raw<Progress | null>();
  error = $state<string>();
  activity = $state.raw<Activity>();
  /** Changes whenever the machine's state does, so that views of it know to look again. */
  revision = $state('');
  private earlier: Progress | undefined;

  /** `onAbsent` is called at each look that finds the run not going here. */
  constructor(
    readonly id: string,
    private readonly onAbsent: () => Promise<void>,
  ) {
    $effect(() => {
      let isWatching = true;
      const poll = async (): Promise<void> => {
        if (!isWatching) return;
        await this.look();
        setTimeout(poll, PERIOD_MS);
      };
      void poll();
      return () => (isWatching = false);
    });
  }

  /** Controls the run, and shows the effect without waiting for the next look. */
  async control(action: (id: string) => Promise<unknown>): Promise<void> {
    await attempt(() => action(this.id));
    await this.look();
  }

  private async look(): Promise<void> {
    try {
      const progress = await lab.progress(this.id);
      this.error = undefined;
      if (progress) return this.accept(progress);
      // A run that has just ended keeps its last picture until its result is here.
      await this.onAbsent();
      this.value ??= null;
    } catch (error) {
      this.error = messageOf(error);
    }
  }

  private accept(progress: Progress): void {
    const last = this.value ?? undefined;
    const revision = `${progress.cycles} ${progress.events.length} ${progress.faults.length}`;
    const { isPaused, pace, phase } = progress;
    if (
      revision === this.revision &&
      last?.isPaused === isPaused &&
      last.pace === pace &&
      last.phase === phase
    )
      return;
    if (last?.cycles !== progress.cycles) this.earlier = last;
    this.activity = activityOf(progress, this.earlier);
    this.value = progress;
    this.revision = revision;
  }
}
