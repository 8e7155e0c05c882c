/** Times the start of an experiment on this computer, to tell how long the whole will take. */
import type { Range } from '../../src-sim/experiments/campaign/census/census.ts';
import { PRECISION_LEVELS } from '../../src-sim/experiments/campaign/labels.ts';
import { drawFaults } from '../../src-sim/experiments/campaign/precision/draws.ts';
import { type Forecast, forecastBefore } from '../../src-sim/experiments/campaign/precision/forecast.ts';
import { totalsOf } from '../../src-sim/experiments/campaign/precision/goal.ts';
import type { Draw } from '../../src-sim/experiments/campaign/precision/steering.ts';
import { type CampaignSettings, isByPrecision } from '../../src-sim/experiments/campaign/settings.ts';
import { type Campaign, surveyOf } from '../../src-sim/experiments/campaign/survey.ts';
import { TrialRunner } from '../../src-sim/experiments/campaign/trial-runner.ts';
import type { TrialOutcome } from '../../src-sim/experiments/campaign/trial.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { Simulation } from '../../src-sim/experiments/simulation.ts';
import { NOMINAL_INSTRUCTIONS } from '../../src-sim/experiments/workload.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';

export interface Pilot {
  /** Of one fault-free run. For an unfinished program of unknown length, what the pilot itself took. */
  seconds: number;
  /** Present if the pilot reached the program's end. */
  cycles: number | null;
  /** Of a campaign whose runs are short enough to try: what each worker does first, and the mean of a trial. */
  trials?: { setUp: number; each: number };
  /** Of such a campaign by precision: its trials as asked for, and at each of `PRECISION_LEVELS`. */
  forecasts?: { asked: Forecast; levels: Forecast[] };
}

const RUN_SECONDS = 4;
/** The host's compiler needs this long to reach its speed. */
const WARM_UP_SECONDS = 1;
const TRIAL_SECONDS = 1.5;
/** A forecast rests on the trials' outcomes as well as on their time, so it takes more of them. */
const FORECAST_SECONDS = 4;
const SAMPLED_TRIALS = 300;
const STRIDE = 100_000;

const now = (): number => performance.now() / 1000;

function timeRun(experiment: Experiment, program: Program): Pilot {
  const start = now();
  const simulation = new Simulation({ ...experiment, faults: [] }, program);
  const { machine } = simulation;
  const runTo = (seconds: number): { at: number; instructions: number } => {
    const stride = Math.ceil(STRIDE / machine.cores.length);
    while (!machine.ending && now() - start < seconds) simulation.runUntil(machine.cycle + stride);
    return { at: now() - start, instructions: machine.instructions };
  };
  const [warm, last] = [runTo(WARM_UP_SECONDS), runTo(RUN_SECONDS)];
  if (machine.ending) return { seconds: last.at, cycles: machine.cycle };
  const { workload, limits } = experiment;
  if ('elf' in workload || last.instructions === warm.instructions) return { seconds: last.at, cycles: null };
  const length = Math.min(limits.instructions, NOMINAL_INSTRUCTIONS[workload.size]);
  const rest = Math.max(0, length - last.instructions) / (last.instructions - warm.instructions);
  return { seconds: last.at + rest * (last.at - warm.at), cycles: null };
}

function timeTrials(campaign: Campaign, program: Program): Pilot['trials'] {
  const start = now();
  const { survey } = surveyOf(campaign, program);
  const runner = new TrialRunner(campaign, program, survey, true);
  const sample = Array.from({ length: Math.min(SAMPLED_TRIALS, survey.trials) }, (_, index) => index);
  const pruned = new Set(runner.prune(sample).map(({ trial }) => trial.index));
  const open = sample.filter((index) => !pruned.has(index));
  const ready = now();
  let tried = 0;
  while (tried < open.length && now() - ready < TRIAL_SECONDS) runner.run(open[tried++]);
  const each = tried && ((now() - ready) / tried) * (open.length / sample.length);
  return { setUp: ready - start, each };
}

/** Takes the census, and runs the first trials, mostly where the campaign will have most. */
function timeByPrecision(campaign: Campaign, program: Program): Pick<Pilot, 'trials' | 'forecasts'> {
  const start = now();
  const { survey } = surveyOf(campaign, program);
  const runner = new TrialRunner(campaign, program, survey, true);
  const wanted = Object.fromEntries(survey.sites.map(({ id }): [string, Range] => [id, [0, SAMPLED_TRIALS]]));
  const { census, drawn } = drawFaults({ campaign, program, survey, runner }, wanted);
  runner.prepare();
  const ready = now();
  const weights = new Map(
    totalsOf(campaign.campaign, survey, { census }).flatMap(({ sites }) =>
      sites.map(({ id, share, live }) => [id, share * live]),
    ),
  );
  const turnOf = ({ site, number }: Draw): number => (number + 0.5) / (weights.get(site) ?? 0);
  const outcomes: { site: string; outcome: TrialOutcome }[] = [];
  for (const { site, fault, pruned } of drawn
    .sort((a, b) => turnOf(a) - turnOf(b))
    .slice(0, SAMPLED_TRIALS)) {
    if (now() - ready > FORECAST_SECONDS) break;
    outcomes.push({ site, outcome: (pruned ?? runner.run(0, fault)).trial.outcome });
  }
  const each = outcomes.length && (now() - ready) / outcomes.length;
  const forecastAt = (goal: Partial<CampaignSettings>): Forecast =>
    forecastBefore({ ...campaign.campaign, ...goal }, survey, census, outcomes);
  const levels = PRECISION_LEVELS.map(({ precision }) =>
    forecastAt({ precision, relativePrecision: undefined }),
  );
  return { trials: { setUp: ready - start, each }, forecasts: { asked: forecastAt({}), levels } };
}

export function pilot(experiment: Experiment, inputs: ProgramInputs): Pilot {
  const program = new Program(inputs);
  const run = timeRun(experiment, program);
  if (!experiment.campaign || run.cycles === null) return run;
  if (isByPrecision(experiment.campaign))
    return { ...run, ...timeByPrecision(experiment as Campaign, program) };
  return { ...run, trials: timeTrials(experiment as Campaign, program) };
}
