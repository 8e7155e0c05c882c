/**
 * Chooses a bit that matters, for a person who has not named one. A copy of the run goes on without a fault, to see which
 * cached values are read before they are overwritten. The best of those are then tried, as far as a budget allows.
 */
import { InputError } from '../../errors.ts';
import type { Fault } from '../../faults/fault.ts';
import { storageOf } from '../../faults/sites.ts';
import type { Machine } from '../../machine/machine.ts';
import { isDirty } from '../../memory/protocol.ts';
import type { Program } from '../../program/program.ts';
import type { Snapshot } from '../../state/registry.ts';
import { hex } from '../../text.ts';
import type { Experiment } from '../experiment.ts';
import { type Reference, referenceOf, verdictOf } from '../result.ts';
import { Simulation } from '../simulation.ts';
import { followLines, type Line, linesOf, runFor, type Use } from './first-uses.ts';

export interface Suggestion {
  /** At which the line holds this data. */
  cycle: number;
  /** The cache's owner, unless it is shared. */
  core?: number;
  /** The line, as a fault's `index`. */
  index: number;
  /** In the line's data: the highest bit below the sign of a value that is read. */
  bit: number;
  /** Of the byte that holds that bit. */
  address: number;
  /** The first read of that value. */
  read: { cycle: number; core: number };
  /** Whether the flip was tried, and changed the result or was noticed by a scheme. */
  isProven: boolean;
}

/** Budgets count instructions, not host time, so the choice is the same on every computer. */
const LOOK_AHEAD = 2e6;
const LONGEST_RUN = 20e6;
const ALL_TRIALS = 40e6;
const MOST_TRIALS = 32;
/** They cost no cycle, so a fault that is chosen without them is the same with them, and shows what they prevent. */
const CODES = ['ecc', 'parity'];

/** A dirty copy in a cache nearer to a core hides a flip in this line. */
function isHidden({ hierarchy: { nodes } }: Machine, { cache, address }: Line): boolean {
  const { core } = cache.data;
  const inner =
    core === undefined
      ? nodes.flatMap(({ all }) => all)
      : nodes[core].all.slice(0, Math.max(0, nodes[core].all.indexOf(cache)));
  return inner.some(
    (other) =>
      other.name !== 'l1i' && other.find(address) >= 0 && isDirty(other.stateAt(other.find(address))),
  );
}

const liveBytes = ({ uses }: Line): number => uses.reduce((sum, { bytes }) => sum + bytes, 0);

/** The asked-for core's first; then those with the most bytes still to be read, dirty ones, and the soonest read. */
function ranked(lines: Line[], core: number): Line[] {
  const isOwn = ({ cache }: Line): number => Number((cache.data.core ?? core) === core);
  return lines
    .filter(({ uses }) => uses.length > 0)
    .sort(
      (a, b) =>
        isOwn(b) - isOwn(a) ||
        liveBytes(b) - liveBytes(a) ||
        Number(b.isDirty) - Number(a.isDirty) ||
        a.uses[0].cycle - b.uses[0].cycle,
    );
}

function suggestionOf({ cache, slot, address, uses }: Line, now: number): Suggestion {
  const { offset, bytes, cycle, core } = uses.reduce((a: Use, b: Use) => (b.offset < a.offset ? b : a));
  const bit = 8 * (offset + bytes) - 2;
  return {
    cycle: now,
    core: cache.data.core,
    index: slot,
    bit,
    address: address + (bit >> 3),
    read: { cycle, core },
    isProven: false,
  };
}

const detectionsOf = ({ timeline }: Machine): number => timeline.count('alarm') + timeline.count('recovery');

function matters(
  simulation: Simulation,
  fault: Fault,
  reference: Reference,
  usualDetections: number,
): boolean {
  simulation.injector.schedule(fault);
  simulation.runWithinBudget(Infinity, reference.cycles);
  const { outcome } = verdictOf(simulation, reference);
  const isAsBefore = outcome === 'masked' || outcome === 'recovered' || outcome === reference.ending.kind;
  return !isAsBefore || detectionsOf(simulation.machine) > usualDetections;
}

/** Tries flips from the `start` state, if the rest of the run is short enough. Undefined if none is found to matter. */
function firstThatMatters(
  simulation: Simulation,
  start: Snapshot,
  site: string,
  candidates: Suggestion[],
): Suggestion | undefined {
  const { machine } = simulation;
  machine.state.restore(start);
  const { cycle, instructions } = machine;
  runFor(simulation, LONGEST_RUN);
  if (!machine.ending) return undefined;
  const [reference, detections] = [referenceOf(machine), detectionsOf(machine)];
  let spent = 0;
  for (const candidate of candidates.slice(0, MOST_TRIALS)) {
    if (spent > ALL_TRIALS) break;
    machine.state.restore(start);
    const { core, index, bit } = candidate;
    if (matters(simulation, { site, cycle, from: 'start', core, index, bit }, reference, detections))
      return { ...candidate, isProven: true };
    spent += machine.instructions - instructions;
  }
  return undefined;
}

/** It leaves the simulation wherever its last trial ended. */
function suggestIn(simulation: Simulation, site: string, core: number): Suggestion | undefined {
  const { machine } = simulation;
  const caches = new Set(machine.cores.flatMap(({ id }) => storageOf(machine, site, id).cache ?? []));
  const lines = [...caches].flatMap(linesOf).filter((line) => !isHidden(machine, line));
  if (lines.length === 0 || machine.ending) return undefined;
  const start = machine.state.snapshot();
  const { cycle } = machine;
  followLines(simulation, lines, LOOK_AHEAD);
  const candidates = ranked(lines, core).map((line) => suggestionOf(line, cycle));
  if (candidates.length === 0) return undefined;
  // An assumed detector raises its alarm at any flip, so a trial would tell nothing.
  if (simulation.experiment.detector.kind === 'assumed') return candidates[0];
  return firstThatMatters(simulation, start, lines[0].cache.data.name, candidates) ?? candidates[0];
}

/** A line of a cache in a run that is going, which is left untouched. Another core's, if none of `core`'s will do. */
export function suggestLine({ experiment, machine }: Simulation, site: string, core = 0): Suggestion | null {
  if (!machine.state.arrays.has(site) || !storageOf(machine, site, core).cache)
    throw new InputError(`"${site}" is not a site in a cache`);
  const copy = new Simulation(experiment, machine.program);
  copy.machine.state.restore(machine.state.snapshot());
  return suggestIn(copy, site, core) ?? null;
}

/** Leaves a fault-free run halfway through its region of interest, or through as much of that as the budget reaches. */
function runToMiddle(simulation: Simulation): void {
  const { machine } = simulation;
  const start = machine.state.snapshot();
  runFor(simulation, LONGEST_RUN);
  const { start: from = 0, end: to = machine.cycle } = machine.region;
  machine.state.restore(start);
  simulation.runUntil(machine.scheduler.gridBelow((from + to) / 2));
}

/** One scripted fault for an experiment: a flip in the first-level data cache or, if no value there is read again, in a pc. */
export function suggestFault(experiment: Experiment, program: Program): { fault: Fault; isProven: boolean } {
  const schemes = experiment.schemes.filter(({ id }) => !CODES.includes(id));
  const simulation = new Simulation({ ...experiment, schemes, faults: [] }, program);
  const { machine } = simulation;
  runToMiddle(simulation);
  const when = { cycle: machine.cycle, ...(experiment.measure === 'region' && { from: 'start' as const }) };
  const running = machine.cores.find(({ progress }) => progress.status === 'running')?.id ?? 0;
  const line = suggestIn(simulation, 'l1d.data', running);
  if (!line) return { fault: { site: 'core.pc', ...when, core: running, bit: 30 }, isProven: false };
  const { symbols } = program.executable;
  const name = symbols.at(line.address)?.name ?? '';
  // Several static variables may share a name, and a fault cannot spell every name.
  const isNamed =
    /^[a-z_.$][\w.$]*$/i.test(name) && symbols.addressOf(name) === symbols.at(line.address)?.address;
  const address = (isNamed && symbols.label(line.address)) || hex(line.address);
  return {
    fault: { site: 'l1d.data', ...when, core: line.core, address, bit: line.bit % 8 },
    isProven: line.isProven,
  };
}
