/** The experiment being written in the wizard. It holds what was typed; only the lab judges it. */
import type { Draft, DraftOptions, SavedRun } from '../../src-main/lab/api.ts';
import type { SchemeSettings } from '../../src-sim/experiments/experiment.ts';
import type { Settings } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { catalogue } from '../shell/catalogue.ts';
import { goTo } from '../shell/router.svelte.ts';
import { attempt, toasts } from '../shell/toasts.svelte.ts';
import { carryOver } from './merge.ts';
import { earlierTab, rememberTab, tab } from './tab.ts';

export interface WorkloadDraft extends Settings {
  name?: string;
  size?: string;
  elf?: string;
  args?: string[];
  stdin?: string;
  files?: string[];
  harts?: string | number;
}

export interface ExperimentDraft extends Settings {
  name: string;
  machine: Settings;
  workload: WorkloadDraft;
  schemes: SchemeSettings[];
  faults: Settings[];
  ignore?: string[];
  campaign?: Settings;
  sweep?: Record<string, unknown[]>;
}

export interface Work extends DraftOptions {
  draft: ExperimentDraft;
  /** What the program was compiled from, if it was compiled here. */
  sources?: { paths: string[]; flags: string; diagnostics: string };
  /** The settings that the last preset card gave, to tell them from those that were set by hand. */
  card?: Settings;
  /** Parts that were switched off, by their keys, in case they are switched on again. */
  setAside?: Settings;
}

export const firstWorkload = (): WorkloadDraft => ({ name: catalogue.workloads[0].id, size: 'small' });

const completed = (draft: Draft = {}): ExperimentDraft => ({
  name: '',
  machine: {},
  workload: firstWorkload(),
  schemes: [],
  faults: [],
  ...draft,
});

/** It outlives the screen and, kept by the lab, the application. */
export const work = $state({} as Work);
let untouched: string | undefined;

export function isWork(kept: unknown): kept is Work {
  const { machine, workload, schemes, faults } = (kept as Partial<Work> | null)?.draft ?? {};
  return (
    [schemes, faults].every(Array.isArray) && [machine, workload].every((part) => part instanceof Object)
  );
}

/** Once, before any screen is shown. */
export async function loadWork(): Promise<void> {
  const kept = await lab.keptWork(earlierTab);
  const fresh = { draft: completed() };
  untouched = JSON.stringify(fresh);
  Object.assign(work, isWork(kept) ? kept : fresh);
  let last = JSON.stringify(work);
  let hasFailed = false;
  $effect.root(() => {
    $effect(() => {
      if (last === (last = JSON.stringify(work)) || hasFailed) return;
      rememberTab();
      lab.keepWork(work, tab).catch((error: Error) => {
        if (!hasFailed) toasts.show({ text: `The draft cannot be kept for next time: ${error.message}` });
        hasFailed = true;
      });
    });
  });
}

function become(next: Work): void {
  for (const key of Object.keys(work)) if (!(key in next)) delete work[key as keyof Work];
  Object.assign(work, next);
}

/** Offers the old draft back if anything had been typed into it. Taking it back does the same for the new one. */
function swap(next: Work, text: string, isTyped: boolean): void {
  const old = { ...work };
  const run = async (): Promise<void> =>
    swap(old, 'The earlier draft replaced the one that you had begun.', true);
  if (JSON.stringify(work) !== untouched)
    toasts.show({ text, screen: 'new', action: { label: 'Undo', run } });
  become(next);
  untouched = isTyped ? undefined : JSON.stringify(work);
}

export function replaceWork(draft: Draft | undefined, options: Omit<Work, 'draft'>, text: string): void {
  swap({ draft: completed(draft), ...options }, text, false);
}

export function startOver(): void {
  replaceWork(undefined, {}, 'The draft was cleared.');
}

export function cloneIntoWizard({ id, kind, name, experiment }: SavedRun): Promise<void> {
  return attempt(async () => {
    const saved = kind === 'sweep' ? (await lab.sweep(id)).draft : experiment;
    const draft = await lab.tidyDraft({ ...saved, name: '' });
    replaceWork(draft, { inputsFrom: id }, `A copy of "${name}" replaced the draft.`);
    goTo('new');
  });
}

/** A copy of a draft without what the preset card gave it, except where that has been changed since. */
export function setByHand(draft: ExperimentDraft): ExperimentDraft {
  const copy = $state.snapshot(draft) as ExperimentDraft;
  carryOver(copy, $state.snapshot(work.card ?? {}) as Settings, { machine: {} });
  return copy;
}

/** The draft as the lab takes it. Swept presets take the card's place, and no list of schemes hides theirs. */
export function submitted(draft = work.draft): [Draft, DraftOptions] {
  const { inputsFrom, directory, chosen } = work;
  const options = { inputsFrom, directory, chosen, isStrict: true };
  if (!draft.sweep?.preset) return [draft, options];
  const { schemes, ...own } = setByHand(draft);
  return [schemes.length > 0 ? { ...own, schemes } : own, options];
}
