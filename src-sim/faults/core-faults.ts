import type { Core } from '../core/core.ts';
import type { InstructionTap } from '../core/probes.ts';
import { FIRST_FLOAT_REGISTER } from '../isa/decoder.ts';
import { Op, type Unit, unitOf } from '../isa/operations.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from '../isa/registers.ts';
import { hex } from '../text.ts';
import { bitsOf, type Fault, faultyBit } from './fault.ts';
import type { StorageFaults } from './storage-faults.ts';
import { describeBits, type Strike, type Strikes } from './strikes.ts';

const REGISTER_NAMES = [...INTEGER_NAMES, ...FLOAT_NAMES];
const IN_FLIGHT = /^(core\.(result|instruction|address|branch|forwarding)|store-buffer\.bypass)$/;
/** A core uses these without telling their watchers, so a stuck bit there is forced before each instruction. */
const UNWATCHED = /^(core\.(pc|csr)$|predictor\.)/;

export function corruptWord(fault: Fault, value: number, bits: number[]): number {
  return bits.reduce(
    (word, bit) => (word & ~(1 << bit)) | (faultyBit(fault, (word >>> bit) & 1) << bit),
    value,
  );
}

/** The faults in what flows through one core's instructions. */
export class CoreFaults implements InstructionTap {
  isArmed = false;
  isStepping = false;
  private own: Strike[] = [];
  private stuck: Strike[] = [];

  constructor(
    private readonly core: Core,
    private readonly strikes: Strikes,
    private readonly storage: StorageFaults,
  ) {
    strikes.listeners.push(() => {
      const here = strikes.armed.filter((strike) => strike.core === core.id);
      this.own = here.filter(({ fault }) => IN_FLIGHT.test(fault.site));
      this.stuck = here.filter(({ fault }) => UNWATCHED.test(fault.site));
      this.isStepping = this.stuck.length > 0;
      this.isArmed = this.isStepping || this.own.length > 0;
    });
  }

  word(fetched: number): number {
    return this.corrupt('core.instruction', fetched, 'the instruction');
  }

  address(address: number): number {
    return this.corrupt('core.address', address, 'the address');
  }

  invertsBranch(): boolean {
    const met = this.meeting('core.branch');
    for (const strike of met) this.report(strike, () => 'a branch went the wrong way');
    return met.length > 0;
  }

  skipsForwarding(): boolean {
    const met = this.meeting('store-buffer.bypass');
    for (const strike of met) this.report(strike, () => 'a load passed a buffered store to its address');
    return met.length > 0;
  }

  result(op: Op, register: number, wasForwarded: boolean): void {
    const unit = unitOf(op);
    if (!unit && !wasForwarded) return;
    const file = this.core.hart.fileOf(register);
    const entry = register % FIRST_FLOAT_REGISTER;
    const fits = (fault: Fault): boolean =>
      (fault.unit ?? unit) === unit && Math.max(...bitsOf(fault)) < file.width;
    for (const strike of this.meeting(unit ? 'core.result' : 'core.forwarding', fits)) {
      const bits = bitsOf(strike.fault);
      for (const bit of bits)
        file.setField(entry, bit, 1, faultyBit(strike.fault, file.field(entry, bit, 1)));
      const what = (): string =>
        `the ${unit ? `${unit} result` : 'forwarded value'} for ${REGISTER_NAMES[register]}`;
      this.report(strike, () => `${describeBits(strike.fault, bits)} of ${what()}`);
    }
  }

  /** A product's bits count from the word that the instruction keeps. */
  unitResult(unit: Unit, op: Op, words: Int32Array): void {
    const first = unit === 'multiplier' && op !== Op.Mul ? 1 : 0;
    const fits = (fault: Fault): boolean =>
      (fault.unit ?? unit) === unit && Math.max(...bitsOf(fault)) < (unit === 'fpu' ? 64 : 32);
    for (const strike of this.meeting('core.result', fits)) {
      const bits = bitsOf(strike.fault);
      for (const bit of bits)
        words[first + (bit >> 5)] = corruptWord(strike.fault, words[first + (bit >> 5)], [bit & 31]);
      this.report(
        strike,
        () => `${describeBits(strike.fault, bits)} of the ${unit} result, before its check`,
      );
    }
  }

  finished(): void {
    for (const strike of this.own) this.strikes.pass(strike);
  }

  resuming(): void {
    for (const strike of this.stuck) this.storage.force(strike);
  }

  private report(strike: Strike, describe: () => string): void {
    this.strikes.report(strike, this.core.now(), describe, this.core.probes.pc);
  }

  private meeting(site: string, fits: (fault: Fault) => boolean = () => true): Strike[] {
    return this.own.filter(
      (strike) =>
        strike.fault.site === site && fits(strike.fault) && this.strikes.meets(strike, this.core.now()),
    );
  }

  private corrupt(site: string, value: number, what: string): number {
    return this.meeting(site).reduce((word, strike) => {
      const bits = bitsOf(strike.fault);
      this.report(strike, () => `${describeBits(strike.fault, bits)} of ${what} ${hex(word)}`);
      return corruptWord(strike.fault, word, bits);
    }, value);
  }
}
