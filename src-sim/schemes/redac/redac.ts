import type { Ports } from '../../machine/ports.ts';
import { Purpose } from '../../memory/legs.ts';
import { LineState } from '../../memory/protocol.ts';
import { corrects, detects, IN_FLIGHT, switchedOn } from '../covers.ts';
import { Fingerprint } from '../redundancy/fingerprint.ts';
import { clashOfReplicas } from '../redundancy/needs.ts';
import { muteReplicas, shareHostWrites } from '../redundancy/phantoms.ts';
import { Pins } from '../redundancy/pins.ts';
import { Watchdog } from '../redundancy/watchdog.ts';
import type { Scheme } from '../scheme.ts';
import { Hints } from './hints.ts';
import { Pair, type Rules } from './pair.ts';
import { PARAMETERS, type Settings, STATISTICS } from './settings.ts';

/** Without checkpoints, the reorder buffer holds this many intervals. */
const IN_THE_WINDOW = 4;

function rulesOf({ config, caches }: Ports, settings: Settings): Rules {
  const slots = settings.checkpoints || IN_THE_WINDOW;
  return {
    settings,
    slots,
    interval: settings.checkpoints > 0 ? settings.interval : Math.ceil(config.core.rob / slots),
    splits: settings.splitAtSync === 'on',
    speculates: settings.orderSpeculation === 'on' && settings.checkpoints > 0,
    hash: new Fingerprint(16),
    marksNote: caches.annotate(
      'marks',
      slots,
      'For each line, the pending intervals that have read it: in a vocal, speculatively.',
    ),
  };
}

function attach(ports: Ports, settings: Settings): void {
  const { harts } = ports;
  const [rules, watchdog, pins] = [
    rulesOf(ports, settings),
    new Watchdog(ports, settings.watchdog),
    new Pins(ports),
  ];
  const sendsHints = settings.hints === 'on' && settings.redundancy === 'on' && settings.input === 'relaxed';
  const hints = sendsHints ? new Hints(ports, (hart) => pairs[hart]) : undefined;
  const pairs: Pair[] = harts.all
    .slice(0, harts.count)
    .map((hart) => new Pair(ports, hart, rules, watchdog, pins, hints));
  if (settings.memory === 'vocalOnly') ports.homes.placement.nodes = harts.count;
  if (settings.redundancy === 'on') harts.nameRoles((core) => (core < harts.count ? 'vocal' : 'mute'));
  muteReplicas(ports, 'global');
  shareHostWrites(ports, (core) => pairs.at(core));
  ports.hookMemory({
    leaving(core, cache, slot, next, cause) {
      if (next !== LineState.Invalid) return;
      const pair = pairs[core % harts.count];
      const bits = pair.members[Math.floor(core / harts.count)].marks.take(cache, slot);
      if (bits !== 0 && core < harts.count) pair.lost(bits, !cause || cause.purpose === Purpose.Recall);
    },
  });
}

export const redac: Scheme<typeof PARAMETERS> = {
  id: 'redac',
  title: 'REDAC',
  summary:
    'A vocal and a mute core on different nodes retire into checkpointed intervals, which commit when fingerprints sent over the network match.',
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers(_, { redundancy }) {
    const needs = [switchedOn(redundancy, 'redac.redundancy', 'has its redundancy off')];
    return [corrects(IN_FLIGHT, { needs }), detects(['core.dead'], { needs })];
  },
  cores: ({ cores }, { redundancy }) => (redundancy === 'on' ? 2 : 1) * cores,
  clashWith: clashOfReplicas,
  needs: () => [],
  attach,
};
