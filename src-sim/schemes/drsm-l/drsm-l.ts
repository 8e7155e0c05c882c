import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { Guard } from '../../memory/cache.ts';
import { LineState } from '../../memory/protocol.ts';
import { DEAD_PROCESSOR, detects, IN_A_CORE, PRIVATE_CACHES, undoes } from '../covers.ts';
import { shortTimerNeed } from '../drsm/timers.ts';
import { startHeartbeat } from '../recovery/heartbeat.ts';
import {
  directory,
  fixedFrames,
  noPrefetcher,
  noSharedCache,
  protocol,
  sequentialConsistency,
  unmet,
} from '../recovery/needs.ts';
import { hasMemory, stopAtAlarms, useSpares } from '../recovery/repair.ts';
import { SavedHarts } from '../recovery/saved-harts.ts';
import type { Scheme } from '../scheme.ts';
import { Module } from './module.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

function connect(ports: Ports, modules: Module[]): void {
  const { homes, config } = ports;
  const { refusals } = ports.statistics.declare(STATISTICS);
  const isReplaying = (core: number): boolean => modules[core].state.mode === 'replaying';
  stopAtAlarms(ports);
  ports.caches.guard(Guard.All);
  ports.hookCores({ contact: (core) => modules[core].checkpoint('contact') });
  ports.hookMemory({
    admit(core, block, isWrite, time) {
      for (let node = 0; node < modules.length && !isReplaying(core); node++) {
        if (node === core || !modules[node].isRefusing || !homes.involves(node, block, isWrite)) continue;
        refusals[core]++;
        return modules[node].refuse(time);
      }
      return modules[core].admit(block);
    },
    access: (core, _, frame) => modules[core].access(frame),
    filled: (core, _, frame, previous) =>
      void (previous === LineState.Invalid && modules[core].filled(frame)),
    leaving: (core, _, frame, next) => modules[core].leaving(frame, next),
    serve: (core, block, held, isWrite, time) =>
      isReplaying(core) ? modules[core].serve(block, held, isWrite, time) : undefined,
    fetch(core, block, words, time) {
      if (!isReplaying(core)) return undefined;
      homes.read(block, words);
      return time + config.memory.latency;
    },
  });
}

function recover(ports: Ports, modules: Module[], alarm: Alarm): void {
  const { core } = alarm;
  const other = modules.findIndex(({ state }, node) => node !== core && state.recovery !== null);
  if (core === undefined) return ports.recovery.fail(alarm, 'the error is not in one processor module');
  if (other >= 0) return ports.recovery.fail(alarm, `core ${other} had failed as well`);
  if (hasMemory(ports, alarm) && useSpares(ports, alarm, ports.harts.answers(core) ? [] : [core]))
    modules[core].recover(alarm);
}

export const drsmL: Scheme<typeof PARAMETERS> = {
  id: 'drsm-l',
  title: 'DRSM-L',
  summary:
    'Each node logs the lines that enter its cache and how often it used them, so a failed core replays alone and nobody else rolls back.',
  isRecovery: true,
  clashWith: (other) =>
    other.isMemoryChecker === true &&
    'do not combine: it replays one failed core, and errors in the memory system belong to none',
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [
    // A module must stop before it sends bad data.
    undoes([...IN_A_CORE, ...PRIVATE_CACHES], { longestLatency: 0 }),
    undoes(DEAD_PROCESSOR, { takesSpare: true }),
    detects(DEAD_PROCESSOR),
  ],
  needs: (machine, settings) =>
    unmet(
      directory(machine, 'it keeps requests from a node that is recovering'),
      protocol(machine, ['msi'], 'the audit trail knows only those states'),
      fixedFrames(machine, 'the audit trail names the frame of each line'),
      noSharedCache(machine, 'a recovery hands its lines straight to memory'),
      sequentialConsistency(machine, 'accesses must be counted in program order'),
      noPrefetcher(machine, 'a replay must miss where the first run did'),
      shortTimerNeed(machine, settings),
    ),

  attach(ports, settings) {
    const notes = {
      counter: ports.caches.annotate(
        'counter',
        settings.counterBits,
        'How often each line has been used since it was last logged.',
      ),
      isData: ports.caches.annotate('is-data', 1, 'Set on a line that has been used for data.'),
    };
    const registers = new SavedHarts(ports, 2, 'memory');
    const modules = ports.harts.all.map((core) => new Module(ports, settings, core, notes, registers));
    connect(ports, modules);
    startHeartbeat(ports, settings);
    ports.recovery.adopt({
      scope: 'some',
      recover: (alarm) => recover(ports, modules, alarm),
      isBusy: () => modules.some(({ state }) => state.recovery !== null),
    });
  },
};
