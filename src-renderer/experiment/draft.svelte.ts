/** The experiment being written in the wizard. It holds what was typed; only the lab judges it. */
import type { SavedRun } from '../../src-main/lab/api.ts';
import type { SchemeSettings } from '../../src-sim/experiments/experiment.ts';
import type { Preset } from '../../src-sim/experiments/presets.ts';
import type { Settings } from '../forms/settings.ts';
import { catalogue } from '../shell/catalogue.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';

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
}

export interface Work {
  draft: ExperimentDraft;
  /** The saved run that it was cloned from, whose program and inputs it may use. */
  inputsFrom?: string;
}

export const firstWorkload = (): WorkloadDraft => ({ name: catalogue.workloads[0].id, size: 'small' });

function freshWork(): Work {
  return { draft: { name: '', machine: {}, workload: firstWorkload(), schemes: [], faults: [] } };
}

let work: Work | undefined;
let untouched: string | undefined;

/** It outlives the screen, so nothing typed is lost by looking at another. */
export function currentWork(): Work {
  if (work) return work;
  const fresh = $state(freshWork());
  untouched = JSON.stringify(fresh);
  return (work = fresh);
}

/** Offers the old draft back if anything had been typed into it. */
function replaceWork(next: Work, text: string): void {
  const current = currentWork();
  const old = { inputsFrom: undefined, ...current };
  const run = async (): Promise<Work> => Object.assign(current, old);
  if (JSON.stringify(current) !== untouched) toasts.show({ text, action: { label: 'Undo', run } });
  Object.assign(current, { inputsFrom: undefined, ...next });
  untouched = JSON.stringify(current);
}

export function startOver(): void {
  replaceWork(freshWork(), 'The draft was cleared.');
}

export function cloneIntoWizard({ id, name, experiment }: SavedRun): void {
  const { machine, workload, schemes, faults, ...rest } = structuredClone(experiment);
  const draft = {
    ...rest,
    preset: undefined,
    name: '',
    machine,
    workload: { ...workload },
    schemes,
    faults: faults.map((fault) => ({ ...fault })),
  };
  replaceWork({ draft, inputsFrom: id }, `A copy of "${name}" replaced the draft.`);
  goTo('new');
}

/** A preset that brings no protection leaves the draft's own in place. */
export function applyPreset(draft: ExperimentDraft, preset: Preset): void {
  const { machine, schemes } = structuredClone(preset);
  draft.machine = machine;
  if (schemes.length === 0) return;
  draft.schemes = schemes.map((scheme) =>
    typeof scheme === 'string' ? { id: scheme } : (scheme as SchemeSettings),
  );
}
