import { messageOf } from '../../src-sim/errors.ts';
import { sentence } from '../format.ts';
import { route } from './router.svelte.ts';

export interface Toast {
  text: string;
  isError?: boolean;
  /** It goes when the person leaves this screen. */
  screen?: string;
  action?: { label: string; run(): Promise<unknown> };
}

const LIFETIME_MS = 5000;
const MOST_TOASTS = 3;

class Toasts {
  shown = $state.raw<Toast[]>([]);

  /** An error or an offer, such as to undo, stays until it is dismissed or crowded out. */
  show(toast: Toast): void {
    this.shown = [...this.shown, toast].slice(-MOST_TOASTS);
    if (!toast.isError && !toast.action) setTimeout(() => this.dismiss(toast), LIFETIME_MS);
  }

  dismiss(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }
}

export const toasts = new Toasts();
addEventListener('hashchange', () => {
  toasts.shown = toasts.shown.filter(({ screen = route.screen }) => screen === route.screen);
});

/** Does what a person asked for, and tells them why if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    toasts.show({ text: sentence(messageOf(error)), isError: true });
  }
}
