/** A person's own program in the draft: its ELF file or its sources, and its input files. */
import { listed } from '../../src-sim/text.ts';
import { lab } from '../lab.svelte.ts';
import { pathsOf, saveFile } from '../shell/files.ts';
import { goTo } from '../shell/router.svelte.ts';
import { attempt } from '../shell/toasts.svelte.ts';
import { work, type Work, type WorkloadDraft } from './draft.svelte.ts';
import { baseName, renewed, withFiles } from './file-names.ts';
import { offerUndo } from './undo.svelte.ts';

export const SOURCE = /\.[chs]$/i;
const ENTRY_POINT = /^[\w \t]*\bmain\s*\([^;{]*\{|^\s*(main|_start):/m;
const TYPING_MS = 800;

/** `isDue` while flags are being typed. */
export const compiler = $state({ jobs: 0, isDue: false });
export const isCompiling = (): boolean => compiler.jobs > 0 || compiler.isDue;
let timer: ReturnType<typeof setTimeout> | undefined;

export const isElf = async (file: File): Promise<boolean> => (await file.slice(0, 4).text()) === '\x7fELF';

function ownWorkload(): WorkloadDraft {
  if (work.draft.workload.elf === undefined) {
    const earlier = work.setAside?.workload as WorkloadDraft | undefined;
    work.setAside = { ...work.setAside, workload: work.draft.workload };
    work.draft.workload = earlier?.elf === undefined ? { elf: '' } : earlier;
  }
  return work.draft.workload;
}

/** Compiles the sources as they stand. If that fails, no older program is left in its place to be run by mistake. */
export async function compile(workload = work.draft.workload): Promise<void> {
  clearTimeout(timer);
  compiler.isDue = false;
  const { sources } = work;
  if (!sources || workload.elf === undefined) return;
  const inputs = (): string => JSON.stringify([sources.paths, sources.flags]);
  const asked = inputs();
  let made = { elf: null as string | null, diagnostics: '' };
  compiler.jobs++;
  try {
    if (!(await lab.compilerProblem()))
      made = await lab.compile(sources.paths, sources.flags.split(/\s+/).filter(Boolean));
  } finally {
    compiler.jobs--;
    if (work.sources === sources && inputs() === asked)
      [workload.elf, sources.diagnostics] = [made.elf ?? '', made.diagnostics];
  }
}

/** The program that the old flags made is dropped at once, and the new one is compiled when typing pauses. */
export function setFlags(flags: string): void {
  const { sources, draft } = work;
  const { workload } = draft;
  if (!sources) return;
  [sources.flags, workload.elf, compiler.isDue] = [flags, '', true];
  clearTimeout(timer);
  timer = setTimeout(() => {
    compiler.isDue = false;
    if (work.sources === sources) void attempt(() => compile(workload));
  }, TYPING_MS);
}

/** Puts sources or an ELF file in the program's place. `text` offers the sources that were there back. */
function setProgram(paths: string[], elf = '', text?: string): Promise<void> {
  const workload = ownWorkload();
  const old: [Work['sources'], string?] = [work.sources, workload.elf];
  if (text && work.sources) offerUndo(text, () => ([work.sources, workload.elf] = old));
  work.sources = paths.length > 0 ? { paths, flags: work.sources?.flags ?? '', diagnostics: '' } : undefined;
  workload.elf = elf;
  return compile(workload);
}

export function removeSources(paths: string[]): Promise<void> {
  const rest = work.sources?.paths.filter((path) => !paths.includes(path)) ?? [];
  const text = `${listed(paths.map(baseName), 'and')} ${paths.length > 1 ? 'were' : 'was'} removed.`;
  return setProgram(rest.every((path) => /\.h$/i.test(path)) ? [] : rest, '', text);
}

/** In a copy of a saved run, these then stand for the files as they are now. */
export function noteChosen(paths: string[]): string[] {
  if (work.inputsFrom) work.chosen = [...(work.chosen ?? []), ...paths];
  return paths;
}

/** Renews the input files, and the standard input, that have the same names. */
export function renewInputs(workload: WorkloadDraft, paths: string[]): void {
  workload.stdin &&= renewed([workload.stdin], paths)[0];
  workload.files &&= renewed(workload.files, paths);
}

export function addInputs(workload: WorkloadDraft, paths: string[]): void {
  renewInputs(workload, paths);
  workload.files = withFiles(workload.files ?? [], paths);
}

/** Sources join those that are there, unless they bring a `main` of their own in a file with a new name. */
async function isAnotherProgram(sources: File[]): Promise<boolean> {
  const known = work.sources?.paths.map(baseName) ?? [];
  const fresh = sources.filter(({ name }) => !known.includes(name));
  return (await Promise.all(fresh.map((file) => file.text()))).some((text) => ENTRY_POINT.test(text));
}

/** Takes an ELF file or C sources as the program, and anything else as its input files. */
export async function bringProgram(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const kinds = await Promise.all(
    files.map(async (file) => (SOURCE.test(file.name) ? 'source' : (await isElf(file)) ? 'elf' : 'input')),
  );
  const isAnother = await isAnotherProgram(files.filter((_, index) => kinds[index] === 'source'));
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
  addInputs(workload, inputs);
  noteChosen(paths);
  goTo('new', 'program');
  const replaced = `${listed([elf ?? sources].flat().map(baseName), 'and')} replaced the sources.`;
  if (elf || isAnother) await setProgram(sources, elf, replaced);
  else if (sources.length > 0) await setProgram(withFiles(work.sources?.paths ?? [], sources));
}

export async function saveProgram(elf: string): Promise<void> {
  const text = atob(await lab.compiledProgram(elf));
  await saveFile(
    baseName(elf),
    Uint8Array.from(text, (character) => character.charCodeAt(0)),
  );
}
