import { readFile } from 'node:fs/promises';
import { basename, dirname, extname, resolve, sep } from 'node:path';
import { InputError } from '../../src-sim/errors.ts';
import { compile, findCompiler } from './compiler.ts';
import { openDraft, tidyDraft, writeDraft } from './draft-files.ts';
import type { Drafts } from './drafts.ts';
import { Estimator } from './estimator.ts';
import { type Origin, readUserFile } from './inputs.ts';
import type { LabHost } from './lab.ts';
import type { Compiled, SetupApi } from './setup-api.ts';
import { Workspace } from './workspace.ts';

const SOURCE = /\.[cs]$/i;

/** What the wizard needs beyond checking and starting. */
export class Setup {
  readonly api: SetupApi;
  readonly estimator: Estimator;
  private readonly workspace: Workspace;

  constructor(
    private readonly host: LabHost,
    drafts: Drafts,
    private readonly origin: Origin,
  ) {
    const workspace = (this.workspace = new Workspace(host.library));
    this.estimator = new Estimator(() => host.spawn());
    this.api = {
      beginUpload: () => workspace.newFolder(),
      upload: (folder, name, piece) => workspace.append(folder, name, Buffer.from(piece, 'base64')),
      keptWork: async () => workspace.keptWork(),
      keepWork: async (work) => workspace.keepWork(work),
      openDraft: async (path) => openDraft(path, origin.directory),
      tidyDraft: async (draft) => tidyDraft(draft),
      writeDraft: async (draft, { directory = origin.directory } = {}) =>
        writeDraft(draft, directory, (path) => workspace.holds(path)),
      estimate: async (draft, options = {}) => this.estimator.estimate(drafts.plan(draft, options, origin)),
      compilerProblem: () =>
        findCompiler().then(
          () => null,
          (error: InputError) => error.message,
        ),
      compile: (sources, flags) => this.compile(sources, flags),
      async compiledProgram(elf) {
        const bytes = workspace.holds(elf) && (await readFile(elf).catch(() => undefined));
        if (!bytes) throw new InputError('that program is no longer here; compile it again');
        return bytes.toString('base64');
      },
    };
  }

  close(): void {
    this.estimator.stop();
    this.workspace.close();
  }

  private async compile(written: string[], flags: string[]): Promise<Compiled> {
    const paths = written.map((path) => resolve(this.origin.directory, path));
    const sources = paths.filter((path) => SOURCE.test(path));
    const stray = paths.find((path) => !SOURCE.test(path) && extname(path) !== '.h');
    if (stray) throw new InputError(`${basename(stray)} is not C or assembly; choose .c, .h and .S files`);
    if (sources.length === 0) throw new InputError('there is nothing to compile; add a .c file');
    if (flags.includes('-')) throw new InputError('a lone "-" is not a flag; remove it');
    const wide = paths.find((path) => readUserFile(path, '').subarray(0, 4).includes(0));
    if (wide) throw new InputError(`${basename(wide)} is in UTF-16, which GCC cannot read; save it as UTF-8`);
    const folder = this.workspace.pathOf(await this.workspace.newFolder());
    const elf = resolve(folder, basename(sources[0]).replace(SOURCE, '.elf'));
    const folders = [...new Set(paths.map((path) => dirname(path)))];
    const { status, diagnostics } = await compile({
      // GCC would take `.C` for C++.
      args: [
        ...sources.flatMap((path) => (path.endsWith('.C') ? ['-xc', path, '-xnone'] : path)),
        ...folders.map((place) => `-I${place}`),
        ...flags,
        '-o',
        elf,
      ],
      guestDirectory: this.host.guestDirectory,
      cwd: folder,
    });
    return {
      elf: status === 0 ? elf : null,
      diagnostics: folders.reduce((text, place) => text.replaceAll(place + sep, ''), diagnostics),
    };
  }
}
