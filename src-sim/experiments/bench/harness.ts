/** How the bench drives a netlist, and reads it. */
import type { NetFault } from '../../circuits/net-faults.ts';
import type { Bus, Netlist } from '../../circuits/netlist.ts';
import { quoted } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import type { OperandField, Probe } from './subject.ts';

export interface Shown {
  label: string;
  bus: Bus;
  show(value: bigint): string;
}

export interface Operand extends OperandField, Shown {
  read(text: string): bigint;
}

/** Applies up to 32 bits, from bit `from` of the bus on. */
export type Put = (bus: Bus, value: number, from?: number) => void;

export interface Harness {
  netlist: Netlist;
  operands: Operand[];
  /** Without it, operands are uniform bits. */
  draw?(vector: number, put: Put): void;
  /** Values for the other inputs. */
  controls?: Record<string, number>;
  /** Where the alarm comes from a second pass, in which an input holds an output of the first. */
  recheck?: { controls: Record<string, number>; from: Bus; to: Bus };
  result: Bus;
  /** Any of these at 1. It is empty for a unit that nothing checks, and absent for a circuit under test. */
  alarm?: Bus;
  /** 0 for operands that are not checked. */
  checked?: number;
  /** The value of a result, from its low and high words; NaN where a relative error means nothing. */
  numberOf?(low: number, high: number, isRight: boolean): number;
  shown: Shown[];
  follow?(fault: NetFault, operands: bigint[]): Partial<Pick<Probe, 'story' | 'inCore'>>;
}

export const hexOf = (value: bigint, bits: number): string =>
  `0x${value.toString(16).padStart(Math.ceil(bits / 4), '0')}`;

/** A negative number stands for its two's complement. */
export function readBits(text: string, bits: number): bigint {
  const [, sign, digits] =
    /^([-+]?)(\d{1,20}|0x[\da-f]{1,16}|0b[01]{1,64})$/i.exec(text.trim().replaceAll('_', '')) ?? [];
  if (!digits) throw new InputError(`expected a whole number such as 5 or 0x1f, found ${quoted(text)}`);
  const value = BigInt(digits);
  if (sign === '-' ? value > 1n << BigInt(bits - 1) : value >> BigInt(bits) > 0n)
    throw new InputError(`${text.trim()} does not fit in ${bits} bits`);
  return BigInt.asUintN(bits, sign === '-' ? -value : value);
}

export const shownWord = (label: string, bus: Bus): Shown => ({
  label,
  bus,
  show: (value) => (bus.length > 4 ? hexOf(value, bus.length) : String(value)),
});

export const wordOperand = (netlist: Netlist, name: string, label: string): Operand => ({
  ...shownWord(label, netlist.bus(name)),
  name,
  help: `${netlist.bus(name).length} bits, in decimal or as 0x1f.`,
  read: (text) => readBits(text, netlist.bus(name).length),
});

/** Written in the order of the bus. */
export function readDigits(text: string, count: number): bigint {
  const digits = text.replace(/[\s_,]/g, '');
  if (digits.length === count && /^[01]+$/.test(digits)) return BigInt(`0b${[...digits].reverse().join('')}`);
  throw new InputError(`expected ${count} digits, each 0 or 1, found ${quoted(text)}`);
}

export const digitsOf = (value: bigint, count: number): string =>
  [...value.toString(2).padStart(count, '0')].reverse().join('');
