import type { Ports } from '../../machine/ports.ts';
import { LineState } from '../../memory/protocol.ts';
import { DEAD_PROCESSOR, detects, IN_A_CORE, PRIVATE_DATA, undoes } from '../covers.ts';
import { CoreSets } from '../recovery/core-sets.ts';
import { GroupCommit, groupStatistics } from '../recovery/group-commit.ts';
import { startHeartbeat } from '../recovery/heartbeat.ts';
import { directory, noSharedCache, protocol, unmet } from '../recovery/needs.ts';
import { sendSurely } from '../recovery/repair.ts';
import { NOBODY, StableMemory } from '../recovery/stable-memory.ts';
import type { Scheme } from '../scheme.ts';
import { shortTimerNeed, TIMER_PARAMETERS, timerOf } from './timers.ts';

/** The initiator asks every memory module, and then tells every member. */
function roundTrip(ports: Ports, cores: readonly number[], time: number): number {
  const [initiator] = cores;
  const answers = ports.harts.all.map((home) =>
    sendSurely(ports, home, initiator, 0, sendSurely(ports, initiator, home, 0, time)),
  );
  return Math.max(...cores.map((core) => sendSurely(ports, initiator, core, 0, Math.max(...answers))));
}

export const drsm: Scheme<typeof TIMER_PARAMETERS> = {
  id: 'drsm',
  title: 'DRSM',
  summary:
    'Each memory module has a working and a committed bank, and records who depends on whom; dependent cores checkpoint and roll back together.',
  isRecovery: true,
  parameters: TIMER_PARAMETERS,
  statistics: groupStatistics('drsm'),
  covers: () => [
    undoes([...IN_A_CORE, ...PRIVATE_DATA]),
    undoes(DEAD_PROCESSOR, { takesSpare: true }),
    detects(DEAD_PROCESSOR),
  ],
  needs: (machine, settings) =>
    unmet(
      directory(machine, 'each home tracks the dependences'),
      protocol(machine, ['msi'], 'every first write must reach the home'),
      noSharedCache(machine, 'writebacks must reach the working bank'),
      shortTimerNeed(machine, settings),
    ),

  attach(ports, settings) {
    const { harts, config } = ports;
    const help = "A memory module's matrix: for each core, those whose uncommitted data it has used.";
    const matrices = harts.all.map(
      (core) =>
        new CoreSets(
          ports.state.array({
            name: 'drsm.dependences',
            help,
            core,
            entries: config.cores,
            width: config.cores,
            housing: 'memory',
          }),
        ),
    );
    const dependsOn = (core: number, other: number): boolean =>
      matrices.some((matrix) => matrix.has(core, other));
    const memory = new StableMemory(ports, ({ requester, to: home }, isWrite, writer) => {
      if (writer === NOBODY || writer === requester) return;
      matrices[home].set(requester, writer);
      if (isWrite) matrices[home].set(writer, requester);
    });
    new GroupCommit(ports, memory, {
      isOneGroupAtATime: false,
      awaitsCopy: true,
      periodOf: (core) => timerOf(settings, core),
      commitsWith: (core) => harts.all.filter((other) => dependsOn(core, other)),
      abortsWith: (core) => harts.all.filter((other) => dependsOn(other, core)),
      keep: () => LineState.Shared,
      form: (cores, time) => roundTrip(ports, cores, time),
      end: (cores, _, time) => roundTrip(ports, cores, time),
      forget(cores) {
        for (const matrix of matrices) {
          for (const ended of cores) {
            matrix.clear(ended);
            for (const core of harts.all) matrix.set(core, ended, false);
          }
        }
      },
    });
    startHeartbeat(ports, settings);
  },
};
