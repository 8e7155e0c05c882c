import { LineState } from '../../memory/protocol.ts';
import { corrects } from '../covers.ts';
import { decouplingNeeds } from '../decoupling/settings.ts';
import { clashOfSupervisors } from '../redundancy/needs.ts';
import type { Scheme } from '../scheme.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';
import { ShadowRun } from './shadow-run.ts';
import { SlackenedCore } from './slackened-core.ts';

export const smde: Scheme<typeof PARAMETERS> = {
  id: 'smde',
  title: 'Slackened memory dependences (SMDE)',
  summary:
    'For speed, not protection: loads and stores use an L0 in any order, and are repeated in order at the L1, so a fault in the L0 costs only a replay.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [corrects(['smde.l0.*', 'smde.fdq.*'], { isPermanentToo: true })],
  clashWith: clashOfSupervisors,
  needs: (machine, settings) => decouplingNeeds(machine, settings, 'it replaces their load and store queues'),
  attach(ports, settings) {
    const shadow = new ShadowRun(ports, settings.l0Latency);
    const cores = ports.harts.all.map((id) => new SlackenedCore(ports, id, settings, shadow));
    const passesStores = settings.writeBuffer === 'full' || settings.writeBuffer === 'noForward';
    if (!passesStores || settings.idealBackEnd === 'on' || ports.config.consistency !== 'sc') return;
    const { rewinds } = ports.statistics.declare(STATISTICS);
    ports.hookMemory({
      leaving(core, _, __, next, cause) {
        if (next === LineState.Invalid && cause && cores[core].backEnd.rewind(cause.time)) rewinds[core]++;
      },
    });
  },
};
