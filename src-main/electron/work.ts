/** What the desktop shows and does while the lab is at work. */
import { app, BrowserWindow, dialog, Notification, powerSaveBlocker } from 'electron';
import { plural } from '../../src-sim/text.ts';
import type { RunSummary } from '../lab/api.ts';
import type { Lab } from '../lab/lab.ts';

const LONG_MS = 10_000;
const REFRESH_MS = 1000;
/** What `setProgressBar` takes for no bar, and for one that shows no amount. */
const [NO_BAR, BUSY_BAR] = [-1, 2];

function progressOf(batches: RunSummary[], isBusy: boolean): number {
  if (batches.length === 0) return isBusy ? BUSY_BAR : NO_BAR;
  return batches.reduce((sum, { finished, planned }) => sum + finished / (planned || 1), 0) / batches.length;
}

function newsOf({ kind, status, outcome, exitCode, failedExperiments }: RunSummary): string | undefined {
  if (status === 'failed') return `The ${kind} failed`;
  if (status === 'done' && failedExperiments > 0)
    return `The sweep ended, and ${plural(failedExperiments, 'experiment')} failed`;
  if (outcome === 'completed' && exitCode) return `The run ended with exit code ${exitCode}`;
  if (status === 'done') return kind === 'run' ? `The run ended: ${outcome}` : `The ${kind} is finished`;
  return undefined;
}

/** Keeps the task bar's progress up to date, holds off sleep, and tells of long work that ends unwatched. */
export function followWork(lab: Lab, show: (id: string) => void): void {
  const since = new Map<string, number>();
  /** A notification that is collected no longer answers a click. */
  const shown = new Set<Notification>();
  let blocker: number | undefined;

  async function tell(id: string): Promise<void> {
    const run = await lab.api.getRun(id);
    const title = newsOf(run);
    if (!title || BrowserWindow.getFocusedWindow() || !Notification.isSupported()) return;
    const notification = new Notification({ title, body: run.name });
    shown.add(notification);
    notification.on('click', () => show(id)).on('close', () => shown.delete(notification));
    notification.show();
  }

  function refresh(): void {
    const { runs, studies } = lab.going;
    const batches = runs.filter(({ kind }) => kind !== 'run');
    for (const window of BrowserWindow.getAllWindows())
      window.setProgressBar(progressOf(batches, studies > 0));
    // A single run may stay paused for days, so it does not count.
    if (batches.length + studies > 0) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) blocker = void powerSaveBlocker.stop(blocker);
    for (const { id } of runs) since.set(id, since.get(id) ?? Date.now());
    for (const [id, start] of since) {
      if (runs.some((run) => run.id === id)) continue;
      since.delete(id);
      if (Date.now() - start >= LONG_MS) tell(id).catch(console.error);
    }
  }

  const timer = setInterval(refresh, REFRESH_MS);
  lab.on('change', refresh);
  app.prependListener('will-quit', () => {
    clearInterval(timer);
    lab.off('change', refresh);
  });
}

/** Gives a listener for events that would end the application, which holds them up to ask while work is going. */
export function guardQuitting(lab: Lab): (event: { preventDefault(): void }) => void {
  let state: 'open' | 'asking' | 'agreed' = 'open';

  async function ask({ runs, studies }: Lab['going']): Promise<void> {
    const isResumable = runs.some(({ kind }) => kind !== 'run');
    const isLost = studies > 0 || runs.some(({ kind }) => kind === 'run');
    const count = runs.length + studies;
    const subject = count === 1 && runs[0] ? `"${runs[0].name}"` : plural(count, 'experiment');
    const { response } = await dialog.showMessageBox(BrowserWindow.getAllWindows()[0], {
      type: 'question',
      message: `${subject} ${count === 1 ? 'is' : 'are'} still going. Quit anyway?`,
      detail: [
        isResumable && 'Campaigns and sweeps keep what they have finished, and can be resumed.',
        isLost && 'A single run or a study has to be run again.',
      ]
        .filter(Boolean)
        .join(' '),
      buttons: ['Keep Working', 'Quit'],
      defaultId: 0,
      cancelId: 0,
    });
    state = response === 1 ? 'agreed' : 'open';
    if (state === 'agreed') app.quit();
  }

  return (event) => {
    if (state === 'agreed') return;
    const { going } = lab;
    if (going.runs.length + going.studies === 0) return;
    event.preventDefault();
    if (state === 'asking') return;
    state = 'asking';
    void ask(going);
  };
}
