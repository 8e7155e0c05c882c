import { FIRST_FLOAT_REGISTER, type RegisterUse, registerUseOf } from '../isa/decoder.ts';
import type { Op } from '../isa/operations.ts';
import type { Core } from './core.ts';

/** Sees each result as it is written, before any check bits are made for it. Registers are as in `RegisterUse`. */
export interface ResultTap {
  isArmed(): boolean;
  tap(op: Op, register: number): void;
}

const MOST_REMEMBERED = 1 << 16;

/** The hooks around each instruction. The interpreter pays one test for them while none is in use. */
export class Probes {
  results: ResultTap | undefined = undefined;
  private readonly uses = new Map<number, RegisterUse>();
  private destination = 0;

  constructor(private readonly core: Core) {}

  get isActive(): boolean {
    return this.core.hart.isWatched || this.results?.isArmed() === true;
  }

  /** Returns false if the instruction must not run. */
  before(fetched: number): boolean {
    const { hart, environment } = this.core;
    const { sources, destination } = this.useOf(fetched);
    for (const register of sources) {
      if (register !== 0) hart.fileOf(register).reading(register % FIRST_FLOAT_REGISTER);
    }
    this.destination = destination;
    return !environment.scheduler.clock.isStopped;
  }

  after(op: Op): void {
    const { destination, results } = this;
    if (destination === 0) return;
    if (results?.isArmed()) results.tap(op, destination);
    this.core.hart.fileOf(destination).written(destination % FIRST_FLOAT_REGISTER);
  }

  private useOf(fetched: number): RegisterUse {
    let use = this.uses.get(fetched);
    if (!use) {
      if (this.uses.size >= MOST_REMEMBERED) this.uses.clear();
      this.uses.set(fetched, (use = registerUseOf(fetched)));
    }
    return use;
  }
}
