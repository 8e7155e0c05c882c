/** The application's messages. Each is shown for a while at the foot of the window, and then kept in a log. */
import { untrack } from 'svelte';
import { messageOf } from '../../src-sim/errors.ts';
import { sentence } from '../format.ts';
import { holdingControl } from './presses.ts';
import { route } from './router.svelte.ts';

export interface Toast {
  text: string;
  isError?: boolean;
  /** It goes when the person leaves this screen. */
  screen?: string;
  action?: { label: string; run(): Promise<unknown> };
}

export interface LoggedMessage {
  toast: Toast;
  at: Date;
  /** Its action can still be taken. One that belongs to a screen ends with its message, as the screen moves on. */
  isOffered: boolean;
}

const NOTICE_MS = 4000;
/** For an error, or an offer such as Undo. */
const DECISION_MS = 10_000;
const READING_MS_A_CHARACTER = 40;
const LONGEST_MS = 20_000;
/** How often a message that is due to leave checks whether it is still being read. */
const LINGER_MS = 1500;
const MOST_SHOWN = 3;
const MOST_LOGGED = 100;

const needsDecision = ({ isError, action }: Toast): boolean => Boolean(isError || action);

const lifetimeOf = (toast: Toast): number =>
  Math.min(
    LONGEST_MS,
    (needsDecision(toast) ? DECISION_MS : NOTICE_MS) + READING_MS_A_CHARACTER * toast.text.length,
  );

class Toasts {
  shown = $state.raw<Toast[]>([]);
  /** Newest first, since the window was opened. */
  log = $state.raw<LoggedMessage[]>([]);
  /** Errors in the log that the person has neither dismissed nor looked up. */
  unread = $state.raw<Toast[]>([]);
  /** Where the messages are drawn. None leaves while the pointer or the focus is in it. */
  place: Element | undefined;

  show(toast: Toast): void {
    // An effect that shows a message must not come to depend on the messages.
    untrack(() => {
      const { text, isError, action, screen } = toast;
      const others = this.shown.filter((other) => other.action || other.text !== text);
      const crowdedOut = others.length < MOST_SHOWN ? -1 : others.findIndex((one) => !needsDecision(one));
      this.shown = [...others.filter((_, place) => place !== crowdedOut), toast].slice(-MOST_SHOWN);
      this.log = [{ toast, at: new Date(), isOffered: !!action && !screen }, ...this.log].slice(
        0,
        MOST_LOGGED,
      );
      if (isError) this.unread = [...this.unread, toast].slice(-MOST_LOGGED);
    });
    this.expire(toast, lifetimeOf(toast));
  }

  dismiss(toast: Toast): void {
    this.hide(toast);
    this.unread = this.unread.filter((other) => other !== toast);
  }

  /** Takes a message's action, once. */
  act(toast: Toast): void {
    this.dismiss(toast);
    this.log = this.log.map((entry) => (entry.toast === toast ? { ...entry, isOffered: false } : entry));
    if (toast.action) void attempt(toast.action.run);
  }

  private hide(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }

  private expire(toast: Toast, delay: number): void {
    setTimeout(() => {
      if (!this.shown.includes(toast)) return;
      if (this.place?.matches(':hover, :focus-within')) this.expire(toast, LINGER_MS);
      else this.hide(toast);
    }, delay);
  }
}

export const toasts = new Toasts();
addEventListener('hashchange', () => {
  toasts.shown = toasts.shown.filter(({ screen = route.screen }) => screen === route.screen);
});

/** Does what a person asked for, and tells them why if it fails. The control that they pressed waits until then. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await holdingControl(action);
  } catch (error) {
    toasts.show({ text: sentence(messageOf(error)), isError: true });
  }
}
