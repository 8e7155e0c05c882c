import { readNumberParameter } from '../../src-sim/declarations/schema.ts';
import { type Autopsy, performAutopsy } from '../../src-sim/experiments/autopsy/autopsy.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import * as inspector from '../../src-sim/experiments/inspector.ts';
import { Run } from '../../src-sim/experiments/run.ts';
import {
  suggestFault,
  type Suggestion,
  suggestLine,
} from '../../src-sim/experiments/suggestion/suggestion.ts';
import type { Fault, FaultRecord } from '../../src-sim/faults/fault.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { Program, type ProgramInputs } from '../../src-sim/program/program.ts';
import type { Findings } from '../../src-sim/studies/study.ts';
import type { Known, Pace, Progress, StartOptions } from '../lab/api.ts';
import { type BenchWorkApi, createBenchService } from './bench.ts';
import { type CampaignApi, createCampaignService } from './campaign.ts';
import { type Pilot, pilot } from './pilot.ts';
import { lengthIfShort } from './reach.ts';
import { type Finished, Session } from './session.ts';
import { findPart, type StudyPart } from './study.ts';

/** What a simulator process does for the lab. It does one thing at a time. */
export interface SimulatorApi extends CampaignApi, BenchWorkApi {
  autopsy(experiment: Experiment, inputs: ProgramInputs): Autopsy;
  findPart(part: StudyPart): Findings;
  pilot(experiment: Experiment, inputs: ProgramInputs): Pilot;
  lengthIfShort: typeof lengthIfShort;
  /** Answers when the run is over. */
  run(experiment: Experiment, inputs: ProgramInputs, options: StartOptions): Promise<Finished>;
  progress(known?: Known): Progress;
  setPaused(isPaused: boolean): void;
  setPace(pace: Pace): void;
  setPauseOnAlarm(isOn: boolean): void;
  step(cycles: number): Promise<void>;
  /** Answers as it sets out, with the faults that remain. */
  goBack(cycle: number): { undone: number; faults: Fault[] };
  /** Also gives all of the run's faults, for saving. */
  inject(fault: Omit<Fault, 'cycle'>): { record: FaultRecord; faults: Fault[] };
  suggestFault(experiment: Experiment, inputs: ProgramInputs): ReturnType<typeof suggestFault>;
  suggestLine(site: string, core?: number): Suggestion | null;
  sites(): Site[];
  inspectEntries(query: inspector.EntryQuery): inspector.EntryPage;
  inspectCode(core: number): inspector.InstructionView[];
}

const atLeast = (min: number, written: unknown): number =>
  readNumberParameter({ kind: 'integer', min, max: 1e15 }, written);
const paceOf = (pace: Pace | undefined): Pace =>
  typeof pace === 'number' ? atLeast(1, Math.ceil(pace)) : null;

export function createService(): SimulatorApi {
  let session: Session;
  return {
    ...createCampaignService(),
    ...createBenchService(),
    autopsy: performAutopsy,
    findPart,
    pilot,
    lengthIfShort,
    run(experiment, inputs, options) {
      const pauseAt = options.pauseAt === undefined ? undefined : atLeast(0, options.pauseAt);
      session = new Session(new Run(experiment, inputs), { ...options, pauseAt, pace: paceOf(options.pace) });
      return session.drive();
    },
    progress: (known) => session.progress(known),
    setPauseOnAlarm: (isOn) => void (session.pausesOnAlarm = isOn),
    goBack: (cycle) => ({ undone: session.goBack(atLeast(0, cycle)), faults: session.history.faults }),
    setPaused: (isPaused) => session.setPaused(isPaused),
    setPace: (pace) => session.setPace(paceOf(pace)),
    step: (cycles) => session.step(atLeast(1, cycles)),
    inject: (fault) => ({ record: session.inject(fault), faults: session.history.faults }),
    suggestFault: (experiment, inputs) => suggestFault(experiment, new Program(inputs)),
    suggestLine: (site, core) => suggestLine(session.run.simulation, site, core),
    sites: () => session.run.simulation.sites,
    inspectEntries: (query) => inspector.inspectEntries(session.run.simulation.machine, query),
    inspectCode: (core) => inspector.inspectCode(session.run.simulation.machine, core),
  };
}
