import { choice } from '../../declarations/parameters.ts';
import type { MachineConfig } from '../../machine/parameters.ts';
import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import { LineState } from '../../memory/protocol.ts';
import { mix } from '../../state/random.ts';
import type { Need } from '../scheme.ts';
import type { Team } from './team.ts';

export const PHANTOM = choice({
  label: 'Phantom requests',
  options: { null: 'Null', shared: 'Shared cache', global: 'Global' },
  default: 'global',
  help: "Where a mute's miss looks for data; what it does not find is arbitrary.",
});
type Strength = typeof PHANTOM.default;

export function phantomNeeds({ llc, l2 }: MachineConfig, strength: Strength): (Need | false)[] {
  return [
    strength === 'shared' &&
      llc.size === 0 && {
        reason: 'needs a shared cache for its phantom requests to look in; set machine.llc.size to 1 MiB',
        fix: { 'machine.llc.size': '1 MiB' },
      },
    strength !== 'global' &&
      l2.size > 0 && {
        reason: 'would fetch instructions from arbitrary data in a private L2; set machine.l2.size to 0',
        fix: { 'machine.l2.size': 0, 'machine.l1d.write': 'back' },
      },
  ];
}

/** Takes the replicas' caches out of coherence, and serves their misses by phantom requests. */
export function muteReplicas(ports: Ports, strength: Strength): void {
  const { harts, lines, homes, network, config } = ports;
  for (const core of harts.all.slice(harts.count)) lines.setRole(core, Role.Mute);
  if (strength === 'global') return;
  const words = new Int32Array(lines.size / 4);
  ports.hookMemory({
    serve(core, block, _, __, time) {
      if (lines.isVocal(core)) return undefined;
      const home = homes.placement.homeOf(block);
      const asked = strength === 'null' ? time : network.send(core, home, 0, time) + config.llc.latency;
      const arrival = strength === 'null' ? time : network.send(home, core, lines.size, asked);
      if (strength === 'shared' && arrival < Infinity && lines.isInSharedCache(block))
        homes.read(block, words);
      else for (let word = 0; word < words.length; word++) words[word] = mix(block + word + 1);
      return lines.fill(core, block, words, LineState.Modified, arrival < Infinity ? arrival : time);
    },
  });
}

/** What the host writes for a leader, its replicas fetch anew. */
export function shareHostWrites(ports: Ports, teamOf: (core: number) => Team | undefined): void {
  const { lines } = ports;
  ports.hookMemory({
    performed(core, address, _, __, ___, isWrite) {
      const team = isWrite ? teamOf(core) : undefined;
      if (team?.leader.id !== core || !team.isActing(team.leader)) return;
      for (const { id } of team.members.slice(1)) lines.drop(id, lines.blockOf(address));
    },
  });
}
