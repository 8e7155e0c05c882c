import type { Statistics } from '../declarations/statistics.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { Network } from '../network/network.ts';
import type { StateRegistry } from '../state/registry.ts';
import { CacheController } from './cache-controller.ts';
import { Cache } from './cache.ts';
import { DirectoryHome } from './directory-home.ts';
import { Directory } from './directory.ts';
import { Fabric } from './fabric.ts';
import { FillController } from './fill-controller.ts';
import { Holds } from './holds.ts';
import { Port } from './legs.ts';
import { MainMemory } from './main-memory.ts';
import { Protocol } from './protocol.ts';
import { SnoopingHome } from './snooping-home.ts';

/** Everything between the cores and main memory, assembled. */
export class Hierarchy {
  readonly memory: MainMemory;
  readonly holds: Holds;
  readonly data: CacheController[] = [];
  readonly instructions: FillController[] = [];

  constructor(
    state: StateRegistry,
    statistics: Statistics,
    network: Network,
    config: MachineConfig,
    seed: number,
  ) {
    const { cores, coherence, l1d, l1i } = config;
    const isSnooping = coherence.kind === 'snooping';
    const protocol = new Protocol(coherence.protocol);
    const validBit = new Protocol('si');
    const fabric = new Fabric(statistics, network, {
      nodes: cores,
      line: l1d.line,
      header: config.network.header,
      isSnooping,
    });
    const memory = new MainMemory(state, statistics, l1d.line, config.memory, seed);
    const home = isSnooping
      ? new SnoopingHome(state, memory, fabric, protocol)
      : new DirectoryHome(
          new Directory(state, memory, cores),
          memory,
          fabric,
          protocol,
          coherence.directoryLatency,
        );
    const controller = {
      supplyLatency: coherence.supplyLatency,
      reportsSharedEvictions: !isSnooping && coherence.evictionNotice === 'explicit',
    };
    for (let core = 0; core < cores; core++) {
      const data = new Cache(state, { name: 'l1d', title: 'data cache', core, shape: l1d, protocol });
      const code = new Cache(state, {
        name: 'l1i',
        title: 'instruction cache',
        core,
        shape: l1i,
        protocol: validBit,
      });
      this.data.push(new CacheController(state, statistics, core, data, fabric, controller));
      this.instructions.push(new FillController(state, core, code, fabric));
      fabric.connect(core, Port.Home, home);
    }
    this.memory = memory;
    this.holds = new Holds(state);
  }
}
