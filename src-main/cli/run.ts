import { readFileSync } from 'node:fs';
import { IN_MEMORY } from '../../db/database.ts';
import { InputError } from '../../src-sim/errors.ts';
import { InvalidExperiment } from '../../src-sim/experiments/experiment.ts';
import { grouped } from '../../src-sim/text.ts';
import type { Draft, SavedRun } from '../lab/api.ts';
import type { Lab } from '../lab/lab.ts';
import { type DraftFlags, draftOf, readSource } from './draft.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { printJson, tell } from './print.ts';
import { printRun, runAsJson } from './report.ts';

export interface RunOptions extends CommonOptions, DraftFlags {
  save: boolean;
  from?: string;
}

const INTERRUPTED = 130;
const CLEAR_LINE = '\r\x1b[K';

/** Shows progress on a terminal, and cancels the run on Ctrl-C. */
async function follow(lab: Lab, id: string): Promise<SavedRun> {
  const cancel = (): void => void lab.api.cancel(id).catch(() => undefined);
  const show = async (): Promise<void> => {
    const progress = await lab.api.progress(id);
    if (!progress) return;
    const doing = progress.phase === 'judging' ? '; finishing the fault-free run' : '';
    process.stderr.write(
      `${CLEAR_LINE}cycle ${grouped(progress.cycles)}, ${grouped(progress.instructions)} instructions${doing}`,
    );
  };
  const timer = process.stderr.isTTY ? setInterval(() => void show(), 500) : undefined;
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  await lab.whenOver(id);
  process.off('SIGINT', cancel).off('SIGTERM', cancel);
  clearInterval(timer);
  if (timer) process.stderr.write(CLEAR_LINE);
  return lab.api.getRun(id);
}

/** `args` are the words after `--`. Returns the exit status. */
export async function runCommand(
  path: string | undefined,
  args: string[],
  options: RunOptions,
): Promise<number> {
  if (options.from !== undefined && (path !== undefined || !options.save)) {
    throw new InputError(
      '--from takes the experiment from the library, so it goes with neither a file nor --no-save',
    );
  }
  if (path === undefined && !options.from && !options.workload && !options.set) {
    throw new InputError(
      'nothing to run; give an experiment file, an ELF program, or a workload as in --workload fft',
    );
  }
  const source = readSource(path, options);
  if (options.stdin === '-') source.origin.stdin = readFileSync(0);
  const carryOut = async (lab: Lab): Promise<SavedRun> => {
    if (options.from !== undefined) {
      const { experiment } = await lab.api.getRun(options.from);
      // A changed experiment gets a name of its own.
      source.written = options.set || options.workload ? { ...experiment, name: '' } : experiment;
    }
    const { draft, where } = draftOf(source, options, args);
    const id = await lab.api.start(draft as Draft, { inputsFrom: options.from }).catch((error: unknown) => {
      throw error instanceof InvalidExperiment ? new InvalidExperiment(error.problems, where) : error;
    });
    return follow(lab, id);
  };
  const run = await withLab(options.save ? options : { library: IN_MEMORY }, carryOut, source.origin);
  if (options.json) printJson({ ...runAsJson(run), saved: options.save });
  else printRun(run, options.save);
  const message = run.error ?? run.result?.detail;
  if (message && (options.json || !process.stdout.isTTY))
    tell(`faultline: ${run.outcome ?? run.status}: ${message}`);
  return run.status === 'done' ? 0 : run.status === 'cancelled' ? INTERRUPTED : 1;
}
