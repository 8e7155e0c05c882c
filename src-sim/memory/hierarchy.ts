import { Interconnect } from '../network/interconnect.ts';
import type { Cache } from './cache.ts';
import type { Context } from './context.ts';
import { DirectoryHome } from './directory-home.ts';
import { Directory } from './directory.ts';
import { Fabric } from './fabric.ts';
import { Holds } from './holds.ts';
import { Inclusion } from './inclusion.ts';
import { Port } from './legs.ts';
import { MainMemory } from './main-memory.ts';
import { Placement } from './placement.ts';
import { PrivateCaches } from './private-caches.ts';
import { Protocol } from './protocol.ts';
import { SharedCache } from './shared-cache.ts';
import { SnoopingHome } from './snooping-home.ts';

/** Everything between the cores and main memory, assembled. */
export class Hierarchy {
  readonly networks: Interconnect;
  readonly fabric: Fabric;
  readonly memory: MainMemory;
  readonly llc: Cache | undefined;
  readonly directory: Directory | undefined;
  readonly holds: Holds;
  readonly nodes: PrivateCaches[];
  readonly shared: SharedCache | undefined;
  /** Told to discard the messages that are still on their way. */
  readonly drainListeners: (() => void)[] = [];
  private readonly inclusion: Inclusion | undefined;

  constructor(context: Context) {
    const { config, state, clock } = context;
    const placement = new Placement(context);
    this.networks = new Interconnect(state, clock, config);
    const fabric = (this.fabric = new Fabric(context, this.networks, placement));
    const memory = (this.memory = new MainMemory(context, placement));
    const holds = (this.holds = new Holds(state, clock));
    const shared = config.llc.size > 0 ? new SharedCache(context, memory) : undefined;
    const inclusive = config.llc.inclusion === 'inclusive' ? shared : undefined;
    const directory =
      config.coherence.kind === 'directory' ? new Directory(context, memory, inclusive?.cache) : undefined;
    const parts = {
      fabric,
      backing: shared ?? memory,
      protocol: new Protocol(config.coherence.protocol),
      inclusion: inclusive && new Inclusion(context, inclusive, fabric, holds, directory),
    };
    const home = directory
      ? new DirectoryHome(config, directory, parts)
      : new SnoopingHome(state, memory, parts);
    this.shared = shared;
    this.inclusion = parts.inclusion;
    this.llc = shared?.cache;
    this.directory = directory;
    this.nodes = Array.from({ length: config.cores }, (_, core) => {
      fabric.connect(core, Port.Home, home);
      return new PrivateCaches(context, core, fabric, holds);
    });
  }

  /** Empties the network, and withdraws every open transaction. Whoever waited for one asks again. */
  drain(time: number): void {
    for (const listener of this.drainListeners) listener();
    this.holds.clear();
    this.inclusion?.clear();
    for (const { controller, instructions } of this.nodes) {
      controller.miss.isOpen = false;
      controller.flushes.open = 0;
      instructions.fill.awaited = [];
      controller.onLateReply(time);
    }
  }
}
