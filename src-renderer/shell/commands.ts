/** What the desktop application's menus ask of the screens, and the keys that stand in for them in a browser. */
import type { Command } from '../../src-main/lab/desktop-api.ts';
import { chooseAndOpen, openPath, saveDraft } from '../experiment/opening.svelte.ts';
import { desktop, lab } from '../lab.svelte.ts';
import { routeOf } from '../library/routes.ts';
import { goTo } from './router.svelte.ts';
import { SCREENS } from './screens.ts';
import { attempt } from './toasts.svelte.ts';

const LISTED = SCREENS.filter(({ partOf }) => !partOf).map(({ id, title }) => ({ id, title }));

async function obey(command: Command): Promise<void> {
  if (command.kind === 'go') goTo(command.address);
  else if (command.kind === 'show') goTo(...routeOf(await lab.getRun(command.id)));
  else if (command.kind === 'open') await openPath(command.path);
  else await saveDraft();
}

function actionOf({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
}: KeyboardEvent): (() => Promise<void>) | undefined {
  const isCommand = (ctrlKey || metaKey) && !altKey && !shiftKey;
  // On a Mac, Alt and a digit type a character such as #.
  const screen = altKey && !ctrlKey && code === `Digit${key}` ? LISTED[Number(key) - 1] : undefined;
  if (screen || key === 'F1') return () => obey({ kind: 'go', address: screen?.id ?? 'help' });
  return isCommand ? { o: chooseAndOpen, s: saveDraft }[key] : undefined;
}

/** Once, when the screens are ready. */
export async function listenForCommands(): Promise<void> {
  // A file dropped where nothing takes it would replace the page.
  for (const type of ['dragover', 'drop'] as const)
    addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  if (desktop) {
    desktop.onCommand((command) => void attempt(() => obey(command)));
    return desktop.api.ready(LISTED);
  }
  addEventListener('keydown', (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    if (!event.repeat) void attempt(action);
  });
}
