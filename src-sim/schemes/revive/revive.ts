import {
  DEAD_NODE,
  DEAD_PROCESSOR,
  DEAD_WIRING,
  detects,
  IN_A_CORE,
  IN_THE_PROTOCOL,
  LOST_MESSAGES,
  PRIVATE_CACHES,
  undoes,
} from '../covers.ts';
import { directory, noSharedCache, unmet, wholePages } from '../recovery/needs.ts';
import { TransactionWatch } from '../recovery/transaction-watch.ts';
import type { Scheme } from '../scheme.ts';
import { Checkpoints } from './checkpoints.ts';
import { DirectoryControllers } from './controller.ts';
import { Layout } from './layout.ts';
import { MemoryLogs } from './log.ts';
import { ProtectedPages } from './pages.ts';
import { Rollback } from './rollback.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';

export const revive: Scheme<typeof PARAMETERS> = {
  id: 'revive',
  title: 'ReVive',
  summary:
    'Flushed caches make memory the checkpoint; logs in memory undo later writes, and parity across nodes rebuilds a lost one.',
  isRecovery: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers({ cores }, { interval }) {
    const checkpoints = interval === 0 && {
      reason: 'takes no checkpoints',
      fix: { 'schemes.revive.interval': PARAMETERS.interval.default },
    };
    const parity = cores < 2 && { reason: 'has no second node to hold parity', fix: { 'machine.cores': 2 } };
    const passing = [...IN_A_CORE, ...PRIVATE_CACHES, 'directory', ...IN_THE_PROTOCOL, ...DEAD_WIRING];
    return [
      undoes(passing, { needs: [checkpoints] }),
      undoes(DEAD_PROCESSOR, { needs: [checkpoints], takesSpare: true }),
      undoes(['memory.dead', 'node.dead'], { needs: [checkpoints, parity], takesSpare: true }),
      detects([...LOST_MESSAGES, ...DEAD_WIRING, ...DEAD_NODE]),
    ];
  },
  needs: (machine) =>
    unmet(
      directory(machine, 'its controllers do the logging'),
      noSharedCache(machine, 'every writeback must reach memory'),
      wholePages(machine, 'parity groups are made of pages'),
    ),

  attach(ports, settings) {
    const layout = new Layout(ports.config.cores, settings.protection === 'mirror' ? 2 : settings.group);
    const watch = new TransactionWatch(ports, settings.timeout);
    const pages = new ProtectedPages(ports, settings, layout);
    const logs = new MemoryLogs(ports, settings, layout);
    const parts = { watch, pages, logs, controllers: new DirectoryControllers(ports, settings, pages, logs) };
    new Rollback(ports, settings, layout, { ...parts, checkpoints: new Checkpoints(ports, settings, parts) });
    ports.recovery.timesOutWithin(settings.interval + 2 * settings.timeout);
  },
};
