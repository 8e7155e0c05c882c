/** Attaches the census to a machine, so that it sees every use of the arrays that a campaign strikes. */
import { storageOf } from '../../../faults/sites.ts';
import type { BitArray, Watcher } from '../../../state/bit-array.ts';
import { DEAF_TRACER } from '../../../state/tracer.ts';
import { runFaultFree, type Survey } from '../survey.ts';
import type { Simulation } from '../../simulation.ts';
import { Copies } from './copies.ts';
import { Lifetimes, type LiveSink, type Scope } from './lifetimes.ts';
import { StrikeClock } from './strike-clock.ts';

/** For arrays that do not go with the blocks of main memory. */
const PAGE_ENTRIES = 1024;

const nothing = (): void => undefined;

/** Each distinct array of a site on the chosen cores. */
export function scopesOf(
  { machine, sites, experiment }: Simulation,
  survey: Survey,
  id: string,
): Map<BitArray, Scope> {
  const [{ isPerCore, entries, width }] = sites.filter((site) => site.id === id);
  const chosen = experiment.campaign?.cores ?? [];
  const cores = chosen.length > 0 ? chosen : machine.cores.map((core) => core.id);
  const extent = storageOf(machine, id).isByBlock
    ? { pageEntries: machine.hierarchy.memory.blocks.pageEntries, pages: survey.pages }
    : {
        pageEntries: PAGE_ENTRIES,
        pages: Array.from({ length: Math.ceil(entries / PAGE_ENTRIES) }, (_, page) => page * PAGE_ENTRIES),
      };
  const scopes = new Map<BitArray, Scope>();
  for (const core of isPerCore ? cores : [-1]) {
    const { array } = storageOf(machine, id, Math.max(0, core));
    if (!scopes.has(array) || array.core === core)
      scopes.set(array, { core, width, end: entries, ...extent });
  }
  return scopes;
}

/** It is never quiet, so the machine takes no shortcut past the array. It passes on what only watchers are told. */
function watcherOf(array: BitArray): Watcher {
  if (array.tracing !== 'watchers')
    return { reading: nothing, writing: nothing, written: nothing, isQuiet: () => false };
  return {
    reading: (entry, from, to) => array.tracer?.used(entry, 8 * from, 8 * to),
    writing: nothing,
    written: (entry, from, to) => array.tracer?.replaced(entry, 8 * from, 8 * to),
    isQuiet: () => false,
  };
}

/** A fault makes the machine rebuild what it derives from its arrays. An array that is read for that is read at any flip. */
function readAtAnyFlip({ machine }: Simulation, arrays: BitArray[]): Set<BitArray> {
  const read = new Set<BitArray>();
  for (const array of arrays) {
    const used = (): void => void read.add(array);
    array.tracer = { ...DEAF_TRACER, used, copiedOut: used, usedEntries: used };
  }
  machine.state.announceOutsideChange();
  for (const array of arrays) array.tracer = undefined;
  return read;
}

/** A fault also drops the data caches' shortcuts, so a scheme is then asked about accesses that it had let through. */
function closeShortcuts({ machine }: Simulation, arrays: BitArray[]): void {
  const caches = machine.hierarchy.nodes.map(({ l1d }) => l1d);
  const subjects = arrays.flatMap((array) => machine.state.modelsOf(array));
  for (const array of new Set([...subjects, ...caches.map(({ data }) => data)]))
    if (array.tracing === 'watchers' || storageOf(machine, array.name, array.core).cache)
      array.watchers = [watcherOf(array), ...array.watchers];
  for (const { data, isPassed } of caches) {
    const written = (slot: number): void => void (isPassed[slot] = 0);
    data.watchers = [...data.watchers, { reading: nothing, writing: nothing, written, isQuiet: () => false }];
  }
}

/**
 * Makes the fault-free run, and gives each site's live flips to its sink. Returns the sites whose every use could be
 * seen; what the other sinks got means nothing. Returns undefined if being watched changed the run's timing, as it can
 * under Reunion with a prefetcher. It uses the simulation up.
 */
export function followSites(
  simulation: Simulation,
  survey: Survey,
  sinks: Map<string, LiveSink>,
): string[] | undefined {
  const sites = [...sinks].map(([id, sink]) => {
    const scopes = scopesOf(simulation, survey, id);
    return { id, sink, scopes, arrays: [...scopes.keys()] };
  });
  const unseen = readAtAnyFlip(
    simulation,
    sites.flatMap(({ arrays }) => arrays),
  );
  const isSeen = ({ arrays }: (typeof sites)[number]): boolean =>
    arrays.every((array) => array.tracing !== 'none' && !unseen.has(array));
  const followed = sites.filter(isSeen);
  if (followed.length === 0) return [];
  const clock = new StrikeClock(simulation.machine);
  // A scheme may look at a line as it moves, so under one a copy counts as a use.
  const copies = simulation.experiment.schemes.length === 0 ? new Copies(simulation.machine) : undefined;
  for (const { scopes, sink } of followed)
    for (const [array, scope] of scopes) {
      const lifetimes = (array.tracer = new Lifetimes(scope, survey.window, clock, sink));
      lifetimes.copies = copies?.sinkFor(array, sink) ?? sink;
    }
  copies?.watchAccesses();
  closeShortcuts(
    simulation,
    followed.flatMap(({ arrays }) => arrays),
  );
  runFaultFree(simulation);
  if (simulation.machine.cycle !== survey.cycles) return undefined;
  // A scheme may have taken an array's bytes in the course of the run.
  return followed.filter(isSeen).map(({ id }) => id);
}
