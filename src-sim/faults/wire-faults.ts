/** Faults in the schemes' logic: lines that carry a value, and the gates of a functional unit. */
import { type NetFault, simpleFault, transistorFault } from '../circuits/net-faults.ts';
import type { Netlist } from '../circuits/netlist.ts';
import type { Core } from '../core/core.ts';
import type { Wires, WireTap } from '../core/wires.ts';
import type { Machine } from '../machine/machine.ts';
import { corruptWord } from './core-faults.ts';
import { bitsOf, type Fault } from './fault.ts';
import { describeBits, type Strike, type Strikes } from './strikes.ts';

/** A fault's bits count the netlist's sites, unless it names a net. Throws an InputError for a wrong name. */
export function netFaultsOf(netlist: Netlist, fault: Fault): NetFault[] {
  const { net, defect, model = 'flip' } = fault;
  const nets = net === undefined ? bitsOf(fault).map((bit) => netlist.sites[bit]) : [netlist.netOf(net)];
  return nets.map((one) =>
    defect === undefined
      ? simpleFault(netlist, one, model === 'flip' ? 'inverted' : model)
      : transistorFault(netlist, one, defect),
  );
}

export class WireFaults implements WireTap {
  private own: Strike[] = [];
  private readonly known = new WeakMap<Fault, NetFault[]>();

  constructor(
    private readonly machine: Machine,
    private readonly core: Core,
    private readonly wires: Wires,
    private readonly strikes: Strikes,
  ) {
    strikes.listeners.push(() => {
      this.own = strikes.armed.filter(
        ({ fault, core: id }) => id === core.id && fault.site === wires.declaration.name,
      );
      // A hit through a shortcut would pass the wires by.
      if (!wires.tap && this.own.length > 0) core.data.cache.dropShortcuts();
      wires.tap = this.own.length > 0 ? this : undefined;
    });
  }

  carry(value: number): number {
    this.meet(({ fault }) => {
      value = corruptWord(fault, value, bitsOf(fault));
      return () => `${describeBits(fault, bitsOf(fault))} of the lines`;
    });
    return value;
  }

  gates(): NetFault[] {
    const netlist = this.wires.declaration.lines as Netlist;
    const all: NetFault[] = [];
    const describe = ({ name, net }: NetFault): string =>
      `${name}, in ${netlist.blocks[netlist.nets[net].block].title}`;
    this.meet(({ fault }) => {
      const faults = this.known.get(fault) ?? netFaultsOf(netlist, fault);
      this.known.set(fault, faults);
      all.push(...faults);
      return () => faults.map(describe).join('; ');
    }, this.core.probes.pc);
    return all;
  }

  /** `apply` returns how to describe what it did. */
  private meet(apply: (strike: Strike) => () => string, pc?: number): void {
    const { strikes } = this;
    const now = this.machine.now();
    for (const strike of this.own) {
      if (now >= strike.fault.cycle && strikes.meets(strike, now))
        strikes.report(strike, now, apply(strike), pc);
      strikes.pass(strike);
    }
  }
}
