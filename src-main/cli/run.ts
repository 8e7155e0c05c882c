import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { IN_MEMORY } from '../../db/database.ts';
import { matchName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import { InvalidExperiment } from '../../src-sim/experiments/experiment.ts';
import { PRESETS } from '../../src-sim/experiments/presets.ts';
import { plural } from '../../src-sim/text.ts';
import type { Draft, Extension, WorkOptions, WorkSize } from '../lab/api.ts';
import type { Lab } from '../lab/lab.ts';
import { type DraftFlags, draftOf, readSource } from './draft.ts';
import { seeThrough } from './follow.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, tell } from './print.ts';
import { settingsText } from './sweep-report.ts';
import { tellWarnings } from './warnings.ts';

export interface RunOptions extends CommonOptions, DraftFlags, WorkOptions {
  save: boolean;
  dryRun?: boolean;
  from?: string;
  /** The work goes to a cluster, where a failure would show only much later. */
  isRemote?: boolean;
}

/** A saved experiment spells out every setting, which would leave nothing for `--preset` to decide. */
function withoutMachine(saved: object, preset: string | undefined): object {
  const { schemes } = PRESETS.find(({ id }) => matchName(preset ?? '', [id])) ?? {};
  if (!schemes) return saved;
  const replaced = schemes.length > 0 ? ['machine', 'schemes', 'detector'] : ['machine'];
  return Object.fromEntries(Object.entries(saved).filter(([key]) => !matchName(key, replaced)));
}

function announce({ kind, runs, campaigns, trials, baselines, invalid, isByPrecision }: WorkSize): void {
  if (kind !== 'sweep') return;
  const parts = [
    runs > 0 && plural(runs, 'run'),
    campaigns > 0 &&
      `${plural(campaigns, 'campaign')} of ${isByPrecision ? 'at most ' : ''}${plural(trials, 'trial')} in all`,
  ];
  const added = baselines > 0 ? `, with ${plural(baselines, 'unprotected baseline')} added` : '';
  tell(`A sweep of ${parts.filter(Boolean).join(' and ')}${added}.`);
  for (const { settings, reason } of invalid) tell(`Left out, ${settingsText(settings)}: ${reason}`);
}

function folderOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return resolve(path);
  throw new InputError(`--directory: there is no folder ${path}`);
}

/** Reads and checks what the command line asks for, and unless this is a dry run hands it to `use`. */
export async function withDraft(
  path: string | undefined,
  args: string[],
  options: RunOptions,
  use: (lab: Lab, draft: Draft) => Promise<number>,
): Promise<number> {
  if (options.from !== undefined && (path !== undefined || !options.save)) {
    throw new InputError(
      '--from takes the experiment from the library, so it goes with neither a file nor --no-save',
    );
  }
  if (path === undefined && !options.from && !options.workload && !options.circuit && !options.set) {
    throw new InputError(
      'nothing to run; give an experiment file, an ELF program, or a workload as in --workload fft',
    );
  }
  const source = readSource(path, options);
  if (options.directory !== undefined) source.origin.directory = folderOf(options.directory);
  if (options.stdin === '-') source.origin.stdin = readFileSync(0);
  const carryOut = async (lab: Lab): Promise<number> => {
    if (options.from !== undefined) {
      const { experiment, kind, id } = await lab.api.getRun(options.from);
      const saved = kind === 'sweep' ? (await lab.api.sweep(id)).draft : experiment;
      // A changed experiment gets a name of its own.
      const isChanged = options.set || options.workload || options.preset;
      source.written = isChanged ? { ...withoutMachine(saved, options.preset), name: '' } : saved;
    }
    const { draft, where } = draftOf(source, options, args);
    const inputs = { inputsFrom: options.from };
    const { problems, size, warnings = [] } = await lab.api.check(draft as Draft, inputs);
    if (!size) throw new InvalidExperiment(problems, where);
    // A lone run or campaign that is carried out here finds the same out for itself, as soon.
    const isForeseen = size.kind !== 'bench' && (size.kind === 'sweep' || options.dryRun || options.isRemote);
    const foreseen = isForeseen ? await lab.api.foresee(draft as Draft, inputs) : null;
    if (foreseen?.problems.length) throw new InvalidExperiment(foreseen.problems, where);
    warnings.push(...(foreseen?.warnings ?? []));
    announce(size);
    tellWarnings(warnings, where);
    if (options.dryRun)
      return (
        options.json
          ? printJson({ ...size, warnings })
          : print(`The ${size.kind === 'bench' ? 'bench run' : size.kind} is valid.`),
        0
      );
    return use(lab, draft as Draft);
  };
  return withLab(
    options.save && !(options.dryRun && !options.from) ? options : { library: IN_MEMORY },
    carryOut,
    source.origin,
  );
}

/** `args` are the words after `--`. Returns the exit status. */
export function runCommand(path: string | undefined, args: string[], options: RunOptions): Promise<number> {
  const { from: inputsFrom, workers, accelerate, json, save } = options;
  return withDraft(path, args, options, async (lab, draft) =>
    seeThrough(lab, await lab.api.start(draft, { inputsFrom, workers, accelerate }), json, save),
  );
}

export function resumeCommand(id: string, options: CommonOptions & WorkOptions & Extension): Promise<number> {
  return withLab(options, async (lab) => {
    const { workers, accelerate, trials, precision, relativePrecision, budget } = options;
    await lab.api.proceed(id, { workers, accelerate, trials, precision, relativePrecision, budget });
    return seeThrough(lab, (await lab.api.getRun(id)).id, options.json);
  });
}
