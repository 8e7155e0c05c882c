import { messageOf } from '../../src-sim/errors.ts';
import { onRunChange } from '../lab.svelte.ts';

/**
 * An answer from the lab that is asked for again whenever the state that `load` reads changes. The last answer
 * stays until a newer one comes. Make it while a component is being set up.
 */
export class Resource<T> {
  value = $state.raw<T>();
  error = $state<string>();
  private asked = 0;
  private answered = 0;

  constructor(private readonly load: () => Promise<T>) {
    $effect(() => void this.refresh());
  }

  /** Also asks again whenever a run starts, ends or is edited. */
  followingRuns(): this {
    $effect(() => onRunChange(() => void this.refresh()));
    return this;
  }

  async refresh(): Promise<void> {
    const turn = ++this.asked;
    const answer = await this.load().then(
      (value) => ({ value, error: undefined }),
      (error: unknown) => ({ value: undefined, error: messageOf(error) }),
    );
    if (turn < this.answered) return;
    this.answered = turn;
    ({ value: this.value, error: this.error } = answer);
  }
}
