import { untrack } from 'svelte';
import type { Progress } from '../../src-main/lab/api.ts';
import { messageOf } from '../../src-sim/errors.ts';
import { plural } from '../../src-sim/text.ts';
import { type Activity, activityOf } from '../diagram/activity.ts';
import { lab } from '../lab.svelte.ts';
import { attempt, toasts } from '../shell/toasts.svelte.ts';

const PERIOD_MS = 250;
const LONGEST_PERIOD_MS = 1000;
const CONTROLS = ['isPaused', 'pace', 'phase', 'pausesOnAlarm', 'isAtAlarm', 'seeking'] as const;

/** Follows a run that is going. Make it while a component is being set up. */
export class Watch {
  /** null if the run is not going in this application. */
  value = $state.raw<Progress | null>();
  error = $state<string>();
  activity = $state.raw<Activity>();
  /** Changes whenever the machine's state does, so that views of it know to look again. */
  revision = $state('');
  private asked = 0;
  private answered = 0;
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
        const start = performance.now();
        await this.look();
        // A slow answer means a large machine or a busy host, so the simulator is left more time.
        setTimeout(poll, Math.min(LONGEST_PERIOD_MS, Math.max(PERIOD_MS, 8 * (performance.now() - start))));
      };
      untrack(() => void poll());
      return () => (isWatching = false);
    });
  }

  /** Controls the run, and shows the effect without waiting for the next look. */
  async control(action: (id: string) => Promise<unknown>): Promise<void> {
    await attempt(() => action(this.id));
    await this.look();
  }

  goBack(cycle: number): Promise<void> {
    return this.control(async (id) => {
      const undone = await lab.goBack(id, Math.max(0, cycle));
      if (undone > 0) toasts.show({ text: `That undid ${plural(undone, 'fault')} made by hand.` });
    });
  }

  private async look(): Promise<void> {
    try {
      const { events = [], rewinds = 0 } = this.value ?? {};
      const turn = ++this.asked;
      const progress = await lab.progress(this.id, { rewinds, events: events.length });
      this.error = undefined;
      if (turn < this.answered) return;
      this.answered = turn;
      if (progress) return this.accept(progress);
      // A run that has just ended keeps its last picture until its result is here.
      await this.onAbsent();
      this.value ??= null;
    } catch (error) {
      this.error = messageOf(error);
    }
  }

  private accept(news: Progress): void {
    const last = this.value ?? undefined;
    const known = last?.rewinds === news.rewinds ? last.events : undefined;
    // The list stays the same object while nothing is added, so that what is drawn from it is not worked out again.
    const isSame = known?.length === news.firstEvent + news.events.length;
    const events = isSame ? known : [...(known ?? []).slice(0, news.firstEvent), ...news.events];
    const progress = { ...news, events };
    const revision = `${news.rewinds} ${news.cycles} ${events.length} ${news.faults.length}`;
    if (revision === this.revision && CONTROLS.every((key) => last?.[key] === news[key])) return;
    if (last?.cycles !== news.cycles || !known) this.earlier = known && last;
    this.activity = activityOf(progress, this.earlier);
    this.value = progress;
    this.revision = revision;
  }
}
