/** What a campaign must know of the fault-free run before it can draw a fault. */
import { InputError } from '../../errors.ts';
import { HEADER_BITS } from '../../faults/catalogue.ts';
import type { Fault } from '../../faults/fault.ts';
import { type Site, storageOf } from '../../faults/sites.ts';
import type { Program } from '../../program/program.ts';
import { grouped } from '../../text.ts';
import type { Experiment } from '../experiment.ts';
import { type Observation, withoutLines } from '../outcomes.ts';
import { referenceOf, resultOf, type RunResult } from '../result.ts';
import { Simulation, total } from '../simulation.ts';
import { sampleSize } from './intervals.ts';
import type { CampaignSettings } from './settings.ts';
import { chosenSites, modelFault } from './targets.ts';

export type Campaign = Experiment & { campaign: CampaignSettings };

/** Some of an event site's occurrences: those on one core that have a range of bits. */
export interface Stratum {
  core?: number;
  firstBit: number;
  bits: number;
  /** How many there are from each of the survey's marks to the next. */
  counts: number[];
}

export interface SiteSpace {
  id: string;
  kind: Site['kind'];
  /** Of storage on the chosen cores; in main memory, of the pages that the program touches. */
  bits: number;
  /** The number of different faults: bit-cycles, occurrences times their bits, or component-cycles. */
  size: number;
  strata?: Stratum[];
}

export interface Survey {
  /** Of the whole fault-free run. */
  cycles: number;
  /** In cycles from the start of the run. */
  window: { from: number; to: number };
  /** Cycles within the window, from which event faults count occurrences. */
  marks: number[];
  /** The first block of each page that the program touches. */
  pages: number[];
  sites: SiteSpace[];
  /** As many as `trials` or `margin` ask for; 0 in a campaign by precision. */
  trials: number;
}

/** Those under which a program is run before a campaign, to see whether its output varies. */
export const PERTURBATIONS = [1, 2];
const MARKS = 64;
const NEVER = Number.MAX_SAFE_INTEGER;

export function runFaultFree(simulation: Simulation): void {
  simulation.runUntil(Infinity);
  const { ending } = simulation.machine;
  if (ending?.kind === 'completed') return;
  throw new InputError(
    `even without faults the run ends in a ${ending?.kind}, so there is nothing to judge trials against: ${ending?.detail}`,
  );
}

function windowOf({ machine }: Simulation, { measure, campaign: { window } }: Campaign): Survey['window'] {
  const { start, end = machine.cycle } = measure === 'region' ? machine.region : { start: 0 };
  if (start === undefined)
    throw new InputError('the program marks no region of interest; mark one, or set measure to whole');
  if (start + window.from < end)
    return { from: start + window.from, to: Math.min(end, start + (window.to ?? Infinity)) };
  throw new InputError(
    `campaign.window.from is ${grouped(window.from)}, and what is measured lasts only ${grouped(end - start)} cycles`,
  );
}

function strataOf(site: Site, { campaign }: Campaign, cores: number): Stratum[] {
  const all = site.isPerCore ? Array.from({ length: cores }, (_, core) => core) : [undefined];
  // The upper bits belong only to floating-point values, or to messages with data.
  const split = site.isPerCore ? 32 : HEADER_BITS;
  const ranges =
    site.width > split
      ? [
          [0, split],
          [split, site.width - split],
        ]
      : [[0, site.width]];
  return (campaign.cores.length > 0 ? campaign.cores : all).flatMap((core) =>
    ranges.map(([firstBit, bits]) => ({ core, firstBit, bits, counts: [] })),
  );
}

/** Counts occurrences with faults that wait for ever for their turn. */
function countOccurrences(
  campaign: Campaign,
  program: Program,
  spaces: SiteSpace[],
  { window, marks }: Pick<Survey, 'window' | 'marks'>,
): void {
  const strata = spaces.flatMap(({ id, strata = [] }) => strata.map((stratum) => ({ id, stratum })));
  if (strata.length === 0) return;
  const simulation = new Simulation(campaign, program);
  const { injector, sites } = simulation;
  for (const { id, stratum } of strata) {
    const { leg } = modelFault(campaign.campaign, sites.filter((site) => site.id === id)[0]);
    const counter: Fault = {
      site: id,
      cycle: window.from,
      from: 'start',
      core: stratum.core,
      bit: stratum.firstBit,
      leg,
      index: NEVER,
    };
    injector.schedule(counter);
  }
  for (const end of [...marks.slice(1), window.to]) {
    simulation.runUntil(end);
    for (const { record, skip } of injector.strikes.armed) {
      const { counts } = strata[record].stratum;
      counts.push(NEVER - skip - total(counts));
    }
  }
}

export function surveyOf(
  campaign: Campaign,
  program: Program,
): { survey: Survey; result: RunResult; judged: Observation } {
  const settings = campaign.campaign;
  const simulation = new Simulation(campaign, program);
  const { machine } = simulation;
  const { blocks } = machine.hierarchy.memory;
  const touched = new Set<number>();
  const touch = (entry: number): void => void touched.add(entry - (entry % blocks.pageEntries));
  blocks.watchers = [
    ...blocks.watchers,
    { reading: touch, writing: touch, written: touch, isQuiet: () => true },
  ];
  runFaultFree(simulation);

  const window = windowOf(simulation, campaign);
  const cycles = window.to - window.from;
  const onGrid = Array.from({ length: MARKS }, (_, i) =>
    machine.scheduler.gridBelow(window.from + (cycles * i) / MARKS),
  );
  const marks = [window.from, ...new Set(onGrid.filter((mark) => mark > window.from))];
  const pages = [...touched].sort((a, b) => a - b);
  const sites = chosenSites(settings, simulation.sites).map((site): SiteSpace => {
    const { id, kind } = site;
    if (kind === 'event')
      return { id, kind, bits: 0, size: 0, strata: strataOf(site, campaign, machine.cores.length) };
    const cores = settings.cores.length > 0 ? settings.cores : machine.cores.map((core) => core.id);
    const copyOn = (core: number): unknown =>
      kind === 'storage' ? storageOf(machine, id, core).array : core;
    const copies = site.isPerCore ? new Set(cores.map(copyOn)).size : 1;
    const entries =
      kind === 'storage' && storageOf(machine, id).isByBlock
        ? pages.length * blocks.pageEntries
        : site.entries;
    return {
      id,
      kind,
      bits: copies * entries * site.width,
      size: copies * entries * Math.max(1, site.width) * cycles,
    };
  });
  countOccurrences(campaign, program, sites, { window, marks });
  for (const site of sites)
    if (site.strata)
      site.size = total(site.strata.map(({ bits, counts }) => Math.max(1, bits) * total(counts)));
  const space = Math.max(1, total(sites.map(({ size }) => size)));
  const trials = settings.margin
    ? sampleSize(settings.confidence, settings.margin, space)
    : (settings.trials ?? 0);
  return {
    survey: { cycles: machine.cycle, window, marks, pages, sites, trials },
    result: resultOf(simulation, undefined),
    judged: judgedOf(simulation),
  };
}

/** What counts of a fault-free run with its timing perturbed. */
export function outputUnder(experiment: Experiment, program: Program, perturbation: number): Observation {
  const { machine, seed } = experiment;
  const memory = { ...machine.memory, jitter: machine.memory.jitter + 10 * perturbation };
  const simulation = new Simulation(
    { ...experiment, seed: seed + perturbation, machine: { ...machine, memory } },
    program,
  );
  simulation.runUntil(Infinity);
  return judgedOf(simulation);
}

function judgedOf({ machine, experiment }: Simulation): Observation {
  const { ending, output, files } = referenceOf(machine);
  return withoutLines({ ending, output, files }, experiment.ignore);
}
