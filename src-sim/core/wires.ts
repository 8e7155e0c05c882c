import type { NetFault } from '../circuits/net-faults.ts';
import type { Netlist } from '../circuits/netlist.ts';

export interface WireDeclaration {
  /** The fault site. */
  name: string;
  /** One sentence. */
  help: string;
  /** How many lines there are, up to 32; or the netlist whose nets they are. */
  lines: number | Netlist;
}

/** Each call is one use of the wires. */
export interface WireTap {
  carry(value: number): number;
  gates(): readonly NetFault[];
}

const NONE: readonly NetFault[] = [];

/** Logic in one core that stores nothing, so that a fault in it waits for its next use. */
export class Wires {
  /** Present while a fault lies in wait or lasts. */
  tap: WireTap | undefined = undefined;

  constructor(readonly declaration: WireDeclaration) {}

  get width(): number {
    const { lines } = this.declaration;
    return typeof lines === 'number' ? lines : lines.sites.length;
  }

  /** What arrives when the lines are driven with `value`. */
  carry(value: number): number {
    return this.tap ? this.tap.carry(value) : value;
  }

  /** What is wrong with the netlist for this operation. */
  gates(): readonly NetFault[] {
    return this.tap ? this.tap.gates() : NONE;
  }
}
