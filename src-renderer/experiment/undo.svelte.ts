/** Changes to the draft that come with an offer to take back that change, and no later one. */
import type { Remedy } from '../../src-sim/declarations/parameters.ts';
import { type Settings, setValueAt, valueAt } from '../forms/settings.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { type ExperimentDraft, work } from './draft.svelte.ts';
import { carryOver, isSame } from './merge.ts';

const copyOf = (draft: ExperimentDraft): ExperimentDraft => $state.snapshot(draft) as ExperimentDraft;

export function offerUndo(text: string, undo: () => unknown): void {
  const { draft } = work;
  const run = async (): Promise<unknown> => {
    if (work.draft !== draft) throw new Error('that change was to a draft that has since been replaced');
    return undo();
  };
  toasts.show({ text, screen: 'new', action: { label: 'Undo', run } });
}

/** `edit` works on a copy, so what is typed while it waits for the lab is kept. */
export async function changeDraft(text: string, edit: (copy: ExperimentDraft) => unknown): Promise<void> {
  const { draft } = work;
  const [before, after] = [copyOf(draft), copyOf(draft)];
  await edit(after);
  if (work.draft !== draft || isSame(before, after)) return;
  carryOver(draft, before, after);
  offerUndo(text, () => carryOver(draft, after, before));
}

/** A change without a value removes its setting. */
export function makeChanges(draft: ExperimentDraft, changes: Remedy['changes']): void {
  for (const { path, value } of changes) {
    if (value !== undefined) setValueAt(draft, path, value);
    else delete (valueAt(draft, path.slice(0, -1)) as Settings | undefined)?.[path[path.length - 1]];
  }
  draft.schemes ??= [];
  if (Object.keys(draft.sweep ?? {}).length === 0) delete draft.sweep;
}

export const applyRemedy = ({ label, changes }: Remedy): Promise<void> =>
  changeDraft(`Done: ${label.charAt(0).toLowerCase()}${label.slice(1)}.`, (draft) =>
    makeChanges(draft, changes),
  );
