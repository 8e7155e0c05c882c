/** The experiment being written in the wizard. It holds what was typed; only the lab judges it. */
import type { Draft, DraftOptions, SavedRun } from '../../src-main/lab/api.ts';
import type { SchemeSettings } from '../../src-sim/experiments/experiment.ts';
import type { Settings } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { catalogue } from '../shell/catalogue.ts';
import { goTo } from '../shell/router.svelte.ts';
import { attempt, toasts } from '../shell/toasts.svelte.ts';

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

function isWork(kept: unknown): kept is Work {
  const { machine, workload, schemes, faults } = (kept as Partial<Work> | null)?.draft ?? {};
  return (
    [schemes, faults].every(Array.isArray) && [machine, workload].every((part) => part instanceof Object)
  );
}

/** Once, before any screen is shown. */
export async function loadWork(): Promise<void> {
  const kept = await lab.keptWork();
  const fresh = { draft: completed() };
  untouched = JSON.stringify(fresh);
  Object.assign(work, isWork(kept) ? kept : fresh);
  let last = JSON.stringify(work);
  let hasFailed = false;
  $effect.root(() => {
    $effect(() => {
      if (last === (last = JSON.stringify(work)) || hasFailed) return;
      lab.keepWork(work).catch((error: Error) => {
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

/** Offers the old draft back if anything had been typed into it. */
export function replaceWork(draft: Draft | undefined, options: DraftOptions, text: string): void {
  const old = { ...work };
  const run = async (): Promise<void> => become(old);
  if (JSON.stringify(work) !== untouched)
    toasts.show({ text, screen: 'new', action: { label: 'Undo', run } });
  become({ draft: completed(draft), ...options });
  untouched = JSON.stringify(work);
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

/** The draft as the lab takes it. An empty list of schemes would override those of a swept preset. */
export function submitted(): [Draft, DraftOptions] {
  const { draft, inputsFrom, directory, chosen } = work;
  const isOpen = draft.sweep?.preset && draft.schemes.length === 0;
  return [isOpen ? { ...draft, schemes: undefined } : draft, { inputsFrom, directory, chosen }];
}
