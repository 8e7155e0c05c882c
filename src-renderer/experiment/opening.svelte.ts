/** Files into the wizard and out of it. */
import { listed } from '../../src-sim/text.ts';
import { editBench } from '../circuits/drafts.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { importBundles } from '../library/importing.ts';
import { chooseFiles, fileNameOf, pathsOf, saveFile } from '../shell/files.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { replaceWork, submitted, work, type WorkloadDraft } from './draft.svelte.ts';

const SOURCE = /\.[chs]$/i;
const EXPERIMENT = /\.(ya?ml|json)$/i;

export const compiler = $state({ isBusy: false });

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

function ownWorkload(): WorkloadDraft {
  if (work.draft.workload.elf === undefined) {
    work.setAside = { ...work.setAside, workload: work.draft.workload };
    work.draft.workload = { elf: '' };
  }
  return work.draft.workload;
}

/** A program that does not compile leaves no older one in its place to be run by mistake. */
export async function compileSources(paths: string[]): Promise<void> {
  const workload = Object.assign(ownWorkload(), { elf: '' });
  work.sources = { paths, flags: work.sources?.flags ?? '', diagnostics: '' };
  const { sources } = work;
  compiler.isBusy = true;
  try {
    if (await lab.compilerProblem()) return;
    const { elf, diagnostics } = await lab.compile(paths, sources.flags.split(/\s+/).filter(Boolean));
    if (work.sources !== sources) return;
    sources.diagnostics = diagnostics;
    workload.elf = elf ?? '';
  } finally {
    compiler.isBusy = false;
  }
}

/** In a copy of a saved run, these then stand for the files as they are now. */
export function noteChosen(paths: string[]): string[] {
  if (work.inputsFrom) work.chosen = [...(work.chosen ?? []), ...paths];
  return paths;
}

const isElf = async (file: File): Promise<boolean> => (await file.slice(0, 4).text()) === '\x7fELF';

/** Takes an ELF file or C sources as the program, and anything else as its input files. */
export async function bringProgram(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const kinds = await Promise.all(
    files.map(async (file) => (SOURCE.test(file.name) ? 'source' : (await isElf(file)) ? 'elf' : 'input')),
  );
  const paths = await pathsOf(files);
  const [sources, programs, inputs] = ['source', 'elf', 'input'].map((kind) =>
    paths.filter((_, index) => kinds[index] === kind),
  );
  if (programs.length + Math.sign(sources.length) > 1)
    throw new Error('that is more than one program; bring one ELF file, or the sources of one');
  const workload = ownWorkload();
  // With no program at all, the lab is left to say what the file is instead.
  const elf =
    programs.at(0) ?? (sources.length > 0 || workload.elf || work.sources ? undefined : inputs.shift());
  workload.files = [...(workload.files ?? []).filter((path) => !inputs.includes(path)), ...inputs];
  noteChosen(paths);
  if (elf) [workload.elf, work.sources] = [elf, undefined];
  goTo('new', 'program');
  if (sources.length > 0) await compileSources(sources);
}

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

export async function saveProgram(elf: string): Promise<void> {
  const text = atob(await lab.compiledProgram(elf));
  await saveFile(
    baseName(elf),
    Uint8Array.from(text, (character) => character.charCodeAt(0)),
  );
}
