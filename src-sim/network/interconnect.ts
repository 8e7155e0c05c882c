import type { MachineConfig } from '../machine/parameters.ts';
import type { OrderingClock } from '../state/calendar.ts';
import type { StateRegistry } from '../state/registry.ts';
import { Buses } from './bus.ts';
import type { Network } from './network.ts';
import { SwitchedNetwork } from './switched.ts';
import { type Link, topologiesOf } from './topology.ts';

/** What has crossed one link. */
export interface LinkUse {
  name: string;
  bytes: number;
  /** Cycles booked. */
  busy: number;
  /** Cycles that messages waited for it. */
  waited: number;
  isDead: boolean;
}

export interface PlacedLink extends Link {
  network: Network;
  /** Within its network. */
  number: number;
}

/** The network for requests and the one for replies, which may be the same. */
export class Interconnect {
  readonly requests: Network;
  readonly replies: Network;
  /** Of both networks. */
  readonly links: PlacedLink[];

  constructor(state: StateRegistry, clock: OrderingClock, machine: MachineConfig) {
    const networks = topologiesOf(machine).map((topology, index) => {
      const config = index === 0 ? machine.network : { ...machine.network, width: machine.network.dataWidth };
      const Kind = topology.kind === 'bus' ? Buses : SwitchedNetwork;
      return new Kind({ state, clock, name: `network ${index}`, topology, config });
    });
    this.requests = networks[0];
    this.replies = networks[networks.length - 1];
    this.links = networks.flatMap((network, index) =>
      network.topology.links.map((link, number) => ({
        ...link,
        name: index ? `data ${link.name}` : link.name,
        network,
        number,
      })),
    );
  }

  use(): LinkUse[] {
    return this.links.map(({ name, network, number }) => ({
      name,
      bytes: network.use.bytes[number],
      busy: network.use.busy[number],
      waited: network.use.waited[number],
      isDead: network.isDead(number),
    }));
  }
}
