import type { Ports } from '../../machine/ports.ts';
import { corrects, detects, IN_FLIGHT } from '../covers.ts';
import { unmet } from '../recovery/needs.ts';
import type { Rules } from '../redundancy/check-stage/check-stage.ts';
import { rulesInStep } from '../redundancy/check-stage/in-step.ts';
import { FingerprintQueue } from '../redundancy/check-stage/outputs.ts';
import { Fingerprint } from '../redundancy/fingerprint.ts';
import { clashOfReplicas } from '../redundancy/needs.ts';
import { muteReplicas, phantomNeeds, shareHostWrites } from '../redundancy/phantoms.ts';
import { Pins } from '../redundancy/pins.ts';
import { Watchdog } from '../redundancy/watchdog.ts';
import type { Scheme } from '../scheme.ts';
import { Pair } from './pair.ts';
import { PARAMETERS, type Settings, STATISTICS } from './settings.ts';

function rulesOf(ports: Ports, settings: Settings): Rules {
  if (settings.input === 'lockstep') return rulesInStep(ports);
  const { core, storeBuffer, consistency } = ports.config;
  const { interval } = settings;
  const isInOrder = core.model === 'in-order';
  const hasRaces = settings.input === 'relaxed';
  const bits = Number(settings.fingerprintBits);
  const options = {
    hash: new Fingerprint(bits),
    bits,
    hashesLoadAddresses: !hasRaces,
    hashesStoreData: settings.hashStoreData === 'on',
  };
  return {
    latency: settings.compareLatency,
    interval,
    isTimed: true,
    stallsAtCheck: isInOrder,
    withholdsStores: consistency === 'tso',
    hasRaces,
    capacity: {
      instructions: isInOrder ? interval : core.rob,
      loads: Math.min(
        isInOrder ? interval : core.loadQueue,
        settings.input === 'lvq' ? settings.loadQueue : Infinity,
      ),
      stores: isInOrder ? storeBuffer.entries : core.storeQueue,
    },
    outputsOf: (pipeline, size) => new FingerprintQueue(ports, pipeline, size, options),
  };
}

export const reunion: Scheme<typeof PARAMETERS> = {
  id: 'reunion',
  title: 'Reunion',
  summary:
    'A vocal and a mute core run each hart with their own caches, and compare fingerprints before they retire; a race is repaired like a fault.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [corrects(IN_FLIGHT), detects(['core.dead'])],
  cores: ({ cores }) => 2 * cores,
  clashWith: clashOfReplicas,
  needs: (machine, { input, phantom }) =>
    input === 'relaxed' ? unmet(...phantomNeeds(machine, phantom)) : [],
  attach(ports, settings) {
    const { harts } = ports;
    const shared = {
      settings,
      rules: rulesOf(ports, settings),
      watchdog: new Watchdog(ports, settings.watchdog),
      pins: new Pins(ports),
    };
    const pairs = harts.all.slice(0, harts.count).map((hart) => new Pair(ports, hart, shared));
    harts.nameRoles((core) => (core < harts.count ? 'vocal' : 'mute'));
    if (settings.input !== 'relaxed') return;
    muteReplicas(ports, settings.phantom);
    shareHostWrites(ports, (core) => pairs.at(core));
  },
};
