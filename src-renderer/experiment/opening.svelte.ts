/** Files into the wizard and out of it. */
import { listed } from '../../src-sim/text.ts';
import { editBench } from '../circuits/drafts.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { importBundles } from '../library/importing.ts';
import { chooseFiles, fileNameOf, pathsOf, saveFile } from '../shell/files.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { replaceWork, submitted, work } from './draft.svelte.ts';
import { baseName } from './file-names.ts';
import { bringProgram, isElf, SOURCE } from './program.svelte.ts';

const EXPERIMENT = /\.(ya?ml|json)$/i;

export async function openPath(path: string): Promise<void> {
  if (/\.faultline$/i.test(path)) return importBundles([path]);
  const { draft, directory, warning } = await lab.openDraft(path);
  if (warning) toasts.show({ text: warning, isError: true });
  if (draft.bench) return editBench(draft, { directory });
  replaceWork(draft, { directory }, `${baseName(path)} replaced the draft.`);
  goTo('new', 'review');
}

/** An experiment file, with any files that it names; or a program. */
export async function openFiles(files: File[]): Promise<void> {
  const names = files.map(({ name }) => name);
  const place = Math.max(
    0,
    names.findIndex((name) => EXPERIMENT.test(name)),
  );
  if (files.length === 0) return;
  const isProgram = (files.length > 1 && !EXPERIMENT.test(names[place])) || SOURCE.test(names[place]);
  if (isProgram || (await isElf(files[place]))) return bringProgram(files);
  return openPath((await pathsOf(files))[place]);
}

export const chooseAndOpen = async (): Promise<void> => openFiles(await chooseFiles({ multiple: true }));

export async function saveDraft(): Promise<void> {
  const { file, companions } = await lab.writeDraft(...submitted());
  const isSaved = await saveFile(fileNameOf(work.draft.name || 'experiment', 'yaml'), file);
  if (isSaved && companions.length > 0)
    toasts.show({ text: `Saved. Keep ${listed(companions, 'and')} in the same folder as the file.` });
}
