import type { SavedRun } from '../../src-main/lab/api.ts';
import type { Catalogue } from '../../src-sim/experiments/catalogue.ts';
import type { SchemeSettings } from '../../src-sim/experiments/experiment.ts';
import type { Fault } from '../../src-sim/faults/fault.ts';
import { describeFix, makeFit } from '../experiment/fixes.ts';
import { lab } from '../lab.svelte.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { watchingPace } from './pace.ts';

type Scheme = Catalogue['schemes'][number];

/** The scheme's defaults, widened to the struck sites wherever it offers a choice of what to protect. */
function covering({ id, parameters }: Scheme, faults: Fault[]): SchemeSettings {
  const settings: SchemeSettings = { id };
  for (const [key, parameter] of Object.entries(parameters)) {
    if (parameter.kind !== 'subset') continue;
    settings[key] = parameter.options
      .map(({ value }) => value)
      .filter((value) => parameter.default.includes(value) || faults.some(({ site }) => site === value));
  }
  return settings;
}

/** The same machine, program and faults, at full speed. */
export async function runAgain({ id, name, experiment }: SavedRun): Promise<void> {
  goTo('monitor', await lab.start({ ...experiment, name }, { inputsFrom: id }), id);
}

/** As `runAgain`, but only as far as a cycle, where it pauses to be looked into. */
export async function inspectAt({ id, name, experiment }: SavedRun, cycle: number): Promise<void> {
  const options = { inputsFrom: id, pauseAt: cycle, pace: watchingPace(experiment) };
  goTo('monitor', await lab.start({ ...experiment, name }, options), id);
}

/** As `runAgain`, with this scheme in place of the run's own, and the machine changed as far as the scheme needs. */
export async function repeatWith(run: SavedRun, scheme: Scheme): Promise<void> {
  const experiment = {
    ...structuredClone(run.experiment),
    schemes: [covering(scheme, run.experiment.faults)],
  };
  // With nothing to roll back, an assumed detector would halt the machine at every fault.
  if (!scheme.isRecovery) experiment.detector = { ...experiment.detector, kind: 'none' };
  const changes = describeFix(await makeFit(experiment, { inputsFrom: run.id }));
  await runAgain({ ...run, name: '', experiment });
  if (changes) toasts.show({ text: `For ${scheme.title}, the machine was changed: ${changes}.` });
}
