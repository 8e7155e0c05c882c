import { copyFile, readFile } from 'node:fs/promises';
import { basename, dirname, extname, resolve, sep } from 'node:path';
import { InputError } from '../../src-sim/errors.ts';
import { compile, findCompiler } from './compiler.ts';
import { openDraft, tidyDraft, writeDraft } from './draft-files.ts';
import type { Drafts } from './drafts.ts';
import { Estimator } from './estimator.ts';
import { Foresight } from './foresight.ts';
import { type Origin, readUserFile } from './inputs.ts';
import type { LabHost } from './lab.ts';
import type { Compiled, SetupApi } from './setup-api.ts';
import { Workspace } from './workspace.ts';

const SOURCE = /\.[cs]$/i;

/** What the wizard needs beyond checking and starting. */
export class Setup {
  readonly api: SetupApi;
  private readonly estimator: Estimator;
  private readonly foresight: Foresight;
  private readonly workspace: Workspace;

  constructor(
    private readonly host: LabHost,
    drafts: Drafts,
    private readonly origin: Origin,
  ) {
    const workspace = (this.workspace = new Workspace(host.library));
    this.estimator = new Estimator(() => host.spawn());
    this.foresight = new Foresight(() => host.spawn());
    this.api = {
      beginUpload: () => workspace.newFolder(),
      upload: (folder, name, piece) => workspace.append(folder, name, Buffer.from(piece, 'base64')),
      keptWork: async (tab) => workspace.drafts.read(tab),
      keepWork: async (work, tab) => workspace.drafts.write(work, tab),
      listKeptWork: async () => workspace.drafts.list(),
      openDraft: async (path) => openDraft(path, origin.directory),
      tidyDraft: async (draft) => tidyDraft(draft),
      writeDraft: async (draft, { directory = origin.directory } = {}) =>
        writeDraft(draft, directory, (path) => workspace.holds(path)),
      estimate: async (draft, options = {}) => this.estimator.estimate(drafts.plan(draft, options, origin)),
      foresee: async (draft, options = {}) => this.foresight.foresee(drafts.plan(draft, options, origin)),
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

  stopTrialRuns(): void {
    this.estimator.stop();
    this.foresight.stop();
  }

  close(): void {
    this.stopTrialRuns();
    this.workspace.close();
  }

  /**
   * Copies a browser's uploads into one folder. GCC looks for a header beside its source first, where an earlier
   * upload of that header may lie.
   */
  private gather(paths: string[], folder: string): Promise<string[]> {
    const isAlone = (path: string): boolean =>
      paths.filter((one) => basename(one) === basename(path)).length === 1;
    return Promise.all(
      paths.map(async (path) => {
        if (!this.workspace.holds(path) || !isAlone(path)) return path;
        await copyFile(path, resolve(folder, basename(path)));
        return resolve(folder, basename(path));
      }),
    );
  }

  private async compile(written: string[], flags: string[]): Promise<Compiled> {
    const paths = written.map((path) => resolve(this.origin.directory, path));
    const stray = paths.find((path) => !SOURCE.test(path) && extname(path) !== '.h');
    if (stray) throw new InputError(`${basename(stray)} is not C or assembly; choose .c, .h and .S files`);
    if (!paths.some((path) => SOURCE.test(path)))
      throw new InputError('there is nothing to compile; add a .c file');
    if (flags.includes('-')) throw new InputError('a lone "-" is not a flag; remove it');
    const wide = paths.find((path) => readUserFile(path, '').subarray(0, 4).includes(0));
    if (wide) throw new InputError(`${basename(wide)} is in UTF-16, which GCC cannot read; save it as UTF-8`);
    const folder = this.workspace.pathOf(await this.workspace.newFolder());
    const gathered = await this.gather(paths, folder);
    const sources = gathered.filter((path) => SOURCE.test(path));
    const elf = resolve(folder, basename(sources[0]).replace(SOURCE, '.elf'));
    const folders = [...new Set(gathered.map((path) => dirname(path)))];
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
