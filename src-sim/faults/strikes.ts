import type { Machine } from '../machine/machine.ts';
import { listed } from '../text.ts';
import { type Fault, type FaultRecord, isStuck } from './fault.ts';

/** One fault with nothing left open, and its cycle counted from the start. */
export interface Strike {
  /** Its place among the records. */
  record: number;
  fault: Fault;
  /** The core before whose instructions it strikes, if it is in one. */
  core?: number;
  /** Occurrences still to let pass. */
  skip: number;
  /** The current occurrence is one that it applies to. */
  isMet?: boolean;
  hasStruck?: boolean;
  hasPassed?: boolean;
  /** For a stuck bit in storage. */
  entry?: number;
  bits?: number[];
}

/** Such as `flipped bits 3 and 4`. */
export function describeBits(fault: Fault, bits: number[]): string {
  const which = `bit${bits.length > 1 ? 's' : ''} ${listed(bits.map(String), 'and')}`;
  return isStuck(fault) ? `stuck at ${fault.model?.at(-1)} ${which}` : `flipped ${which}`;
}

/** The faults that lie in wait or last, and the record of what each has done. */
export class Strikes {
  /** Told when the armed strikes have changed. */
  readonly listeners: (() => void)[] = [];
  /** Told each time that a fault has changed something. */
  onEffect: (strike: Strike, cycle: number) => void = () => undefined;
  private readonly state: { records: FaultRecord[]; armed: Strike[] };

  constructor(private readonly machine: Machine) {
    this.state = machine.state.data('faults', { records: [], armed: [] });
    machine.state.onOutsideChange(() => this.announce());
    // What lasts in a core stays behind in the hardware that a spare replaces.
    machine.recovery.replacementListeners.push((core) => {
      this.state.armed = this.state.armed.filter((strike) => strike.core !== core);
    });
  }

  get records(): FaultRecord[] {
    return this.state.records;
  }

  get armed(): readonly Strike[] {
    return this.state.armed;
  }

  /** Whether none can apply from `time` on. */
  areOver(time: number): boolean {
    return this.armed.every(
      ({ fault: { cycle, duration = Infinity, period } }) => period === undefined && time - cycle >= duration,
    );
  }

  arm(strike: Strike): void {
    this.state.armed = [...this.state.armed, strike];
    this.announce();
  }

  /** Disarms a strike whose time is over. */
  isActive(strike: Strike, time: number): boolean {
    const { cycle, duration = Infinity, period } = strike.fault;
    if (period !== undefined) return (time - cycle) % period < duration;
    if (time - cycle >= duration) this.disarm(strike);
    return time - cycle < duration;
  }

  /** An occurrence of the strike's kind is under way. Returns whether the fault applies to it. */
  meets(strike: Strike, time: number): boolean {
    if (!this.isActive(strike, time)) return false;
    strike.isMet = true;
    return strike.skip === 0;
  }

  /** The occurrence is over. */
  pass(strike: Strike): void {
    if (!strike.isMet) return;
    strike.isMet = false;
    if (strike.skip > 0) return void strike.skip--;
    // The first time was counted when it was reported.
    if (strike.hasPassed) this.records[strike.record].strikes++;
    strike.hasPassed = true;
    if (strike.fault.duration === undefined && !isStuck(strike.fault)) this.disarm(strike);
  }

  /** Puts a strike's first effect on record. `pc` is needed in the middle of an instruction. */
  report(strike: Strike, cycle: number, describe: () => string, pc?: number): void {
    const { machine } = this;
    machine.spinWatch.forget();
    if (strike.hasStruck) return this.onEffect(strike, cycle);
    const record = this.records[strike.record];
    const text = describe();
    strike.hasStruck = true;
    record.strikes++;
    if (record.struck === null)
      Object.assign(record, { struck: cycle, note: text, function: this.functionOf(strike, pc) });
    machine.timeline.add({ cycle, kind: 'fault', source: strike.fault.site, core: strike.core, text });
    this.onEffect(strike, cycle);
  }

  /** Says why a fault has not struck, unless it has. */
  excuse({ record }: Pick<Strike, 'record'>, note: string): void {
    if (this.records[record].struck === null) this.records[record].note = note;
  }

  private functionOf({ core }: Strike, pc: number | undefined): string | undefined {
    const { cores, program } = this.machine;
    return core === undefined ? undefined : program.executable.symbols.at(pc ?? cores[core].hart.pc[0])?.name;
  }

  private disarm(strike: Strike): void {
    this.state.armed = this.state.armed.filter((other) => other !== strike);
    this.announce();
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
