import { UnitPort } from '../core/unit-port.ts';
import { type WireDeclaration, Wires } from '../core/wires.ts';
import type { Machine } from './machine.ts';

/** A scheme's own logic in the cores. */
export class UnitControl {
  constructor(private readonly machine: Machine) {}

  portOf(core: number): UnitPort {
    const target = this.machine.cores[core];
    return (target.probes.units ??= new UnitPort(target));
  }

  /** They become a fault site. Every core must have the same. */
  wires(core: number, declaration: WireDeclaration): Wires {
    const wires = new Wires(declaration);
    this.machine.cores[core].probes.wires.push(wires);
    return wires;
  }

  /** Told when a spare has taken a core's place, with logic that has never been repaired. */
  onReplacement(listener: (core: number) => void): void {
    this.machine.recovery.replacementListeners.push(listener);
  }
}
