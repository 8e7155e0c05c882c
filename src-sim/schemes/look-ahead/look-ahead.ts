import { corrects, IN_FLIGHT, REGISTERS } from '../covers.ts';
import { decouplingNeeds } from '../decoupling/settings.ts';
import { unmet } from '../recovery/needs.ts';
import { clashOfSupervisors } from '../redundancy/needs.ts';
import type { Scheme } from '../scheme.ts';
import { Pair } from './pair.ts';
import { PARAMETERS } from './settings.ts';
import { Skeleton } from './skeleton/skeleton.ts';
import { STATISTICS } from './statistics.ts';

const ROLES = ['main', 'lead', 'second lead'];

export const lookAhead: Scheme<typeof PARAMETERS> = {
  id: 'look-ahead',
  title: 'Decoupled look-ahead',
  summary:
    'For speed, not protection: a lead core runs a skeleton of the program, and gives the main core branch outcomes and prefetches, so a fault in the lead costs only time.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: ({ cores }) => [
    corrects(['look-ahead.*'], { isPermanentToo: true }),
    corrects([...IN_FLIGHT, ...REGISTERS, 'core.csr', 'core.dead', 'l1i.data'], { firstCore: cores }),
  ],
  cores: ({ cores }, { parallel }) => (parallel === 'on' ? 3 : 2) * cores,
  clashWith(other) {
    if (other.isRecovery) return 'do not agree on what a hart is: a lead has none to save or roll back';
    if (other.isMemoryChecker) return "do not agree on coherence, which the lead's caches are outside";
    return clashOfSupervisors(other);
  },
  needs(machine, settings) {
    const { parallel, boq, banks, dLow, dHigh } = settings;
    return [
      ...decouplingNeeds(machine, settings, 'an in-order core has no use for branch outcomes'),
      ...unmet(
        parallel === 'on' &&
          boq % banks !== 0 && {
            reason: `divides its outcome queue into equal banks; set boq to a multiple of ${banks}`,
          },
        parallel === 'on' &&
          dLow >= dHigh && { reason: `would find no spawn points; set dHigh above dLow, which is ${dLow}` },
      ),
    ];
  },
  attach(ports, settings) {
    const { harts } = ports;
    // Training takes a while, and many machines are built only to be looked at.
    let built: Skeleton | undefined;
    const skeleton = (): Skeleton => (built ??= new Skeleton(ports, settings));
    for (let hart = 0; hart < harts.count; hart++) new Pair(ports, hart, settings, skeleton);
    harts.nameRoles((core) => ROLES[Math.floor(core / harts.count)]);
    ports.speculation.remarkOnCode((address) => skeleton().remarkOn(address));
    ports.recovery.timesOutWithin(settings.refresh + settings.copyLatency);
  },
};
