import { DEAD_PROCESSOR, IN_A_CORE, PRIVATE_DATA, undoes } from '../covers.ts';
import { directory, noSharedCache, protocol, unmet } from '../recovery/needs.ts';
import { SavedHarts } from '../recovery/saved-harts.ts';
import type { Scheme } from '../scheme.ts';
import { Checkpoints } from './checkpoints.ts';
import { DepSets } from './dep-sets.ts';
import { WritebackLog } from './log.ts';
import { Rollback } from './rollback.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';
import { Tracking } from './tracking.ts';

export const rebound: Scheme<typeof PARAMETERS> = {
  id: 'rebound',
  title: 'Rebound',
  summary:
    'The directory shows which cores have exchanged data, and only those checkpoint or roll back together.',
  isRecovery: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [undoes([...IN_A_CORE, ...PRIVATE_DATA]), undoes(DEAD_PROCESSOR, { takesSpare: true })],
  needs: (machine) =>
    unmet(
      directory(machine, 'it keeps the last writer of each line'),
      protocol(machine, ['mesi', 'msi'], 'memory must get a copy of every line that is shared'),
      noSharedCache(machine, 'directory entries must outlive cached copies'),
    ),

  attach(ports, settings) {
    const sets = new DepSets(ports, settings);
    const tracking = new Tracking(ports, settings, sets);
    const parts = {
      sets,
      log: new WritebackLog(ports, settings, sets),
      registers: new SavedHarts(ports, settings.depSets, 'memory'),
    };
    new Rollback(ports, settings, {
      ...parts,
      tracking,
      checkpoints: new Checkpoints(ports, settings, parts),
    });
  },
};
