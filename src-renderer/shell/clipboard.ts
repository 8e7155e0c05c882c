import { desktop } from '../lab.svelte.ts';
import { toasts } from './toasts.svelte.ts';

/** `name` is what the message calls the text, such as `command`. */
export async function copyText(text: string, name: string): Promise<void> {
  await (desktop ? desktop.api.copy(text) : navigator.clipboard.writeText(text));
  toasts.show({ text: `The ${name} was copied.` });
}
