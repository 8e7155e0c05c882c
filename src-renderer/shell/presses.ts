/**
 * One press, one action, for every control of the application. The guard drops:
 * - the later clicks of a double click, wherever they land once the first has changed the screen;
 * - the repeats of an Enter key that is held down;
 * - any press of a control whose last action is still under way (see `holdingControl`).
 *
 * A control that is meant to be pressed in quick succession, such as Step, opts out with `data-repeatable`.
 */
const CONTROLS = 'button, a[href], summary, label, input, [role="button"]';
/** Ticking a box twice is plain to see, and a double click in a text box selects a word. */
const REPEATABLE = '[data-repeatable], summary, label, input';

/** The last click or submission that was let through. */
let press: { event: Event; control: Element | null } | undefined;

const controlAt = (target: EventTarget | null): Element | null =>
  target instanceof Element ? target.closest(CONTROLS) : null;

const isRepeatable = (control: Element | null | undefined): boolean => control?.matches(REPEATABLE) ?? false;

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function admit(event: Event, control: Element | null): void {
  if (control?.ariaBusy === 'true') drop(event);
  else press = { event, control };
}

function onClick(event: MouseEvent): void {
  const control = controlAt(event.target);
  // `detail` counts clicks by the system's own measure of a double click.
  const isSurplus = control && event.detail > 1 && !(isRepeatable(control) && isRepeatable(press?.control));
  if (isSurplus) drop(event);
  else admit(event, control);
}

function onKeyDown(event: KeyboardEvent): void {
  if (!event.repeat || event.key !== 'Enter' || event.target instanceof HTMLTextAreaElement) return;
  if (controlAt(event.target)?.matches(':not([data-repeatable])')) drop(event);
}

/** Once, before any screen is shown. */
export function guardPresses(): void {
  const first = { capture: true };
  addEventListener('click', onClick, first);
  addEventListener('keydown', onKeyDown, first);
  addEventListener('submit', (event) => admit(event, event.submitter ?? (event.target as Element)), first);
}

/**
 * Runs the action of the control that is being pressed, which takes no other press until the action has ended.
 * Call it straight from the control's handler; anywhere else it only runs the action. `attempt` calls it.
 */
export async function holdingControl<T>(action: () => Promise<T>): Promise<T> {
  const control = press && press.event.eventPhase !== Event.NONE ? press.control : null;
  if (!control || isRepeatable(control) || control.ariaBusy === 'true') return action();
  control.ariaBusy = 'true';
  try {
    return await action();
  } finally {
    control.ariaBusy = null;
  }
}
