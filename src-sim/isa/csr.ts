/** The control and status registers of a hart that has machine mode only. */
import { Csr, type Hart, Mstatus } from './hart.ts';
import { Interrupt } from './traps.ts';

/** What CSRs show of the core around the hart. */
export interface CsrContext {
  readonly hart: Hart;
  /** The cycle at which the current instruction runs. */
  now(): number;
  /** Instructions retired before the current one. */
  instructions(): number;
  /** The value of mtime. */
  time(): number;
  pendingInterrupts(): number;
}

export interface ControlRegister {
  name: string;
  read(context: CsrContext): number;
  /** Absent if writing is illegal. */
  write?(context: CsrContext, value: number): void;
  /** Illegal while the floating-point unit is off. */
  isFloat?: boolean;
  /** What it reads depends on timing. */
  isVolatile?: boolean;
}

const TWO_32 = 2 ** 32;
const MISA_RV32IMAFDC = [...'IMAFDC'].reduce(
  (misa, letter) => misa | (1 << (letter.charCodeAt(0) - 65)),
  1 << 30,
);
/** No entry can be locked, so none applies to machine mode. */
const PMP_CONFIG_WRITABLE = 0x1f1f1f1f;

const registers = new Map<number, ControlRegister>();

function defineStored(number: number, name: string, index: Csr, writable = -1): void {
  registers.set(number, {
    name,
    read: ({ hart }) => hart.csr[index] & writable,
    write: ({ hart }, value) => (hart.csr[index] = value & writable),
  });
}

/** Numbers from 0xc00 on are read-only; the others ignore writes. */
function defineFixed(number: number, name: string, read: ControlRegister['read'] = () => 0): void {
  registers.set(number, { name, read, write: number < 0xc00 ? (): void => undefined : undefined });
}

function defineFloat(number: number, name: string, shift: number, mask: number): void {
  registers.set(number, {
    name,
    isFloat: true,
    read: ({ hart }) => (hart.csr[Csr.Fcsr] >>> shift) & mask,
    write({ hart }, value) {
      hart.csr[Csr.Fcsr] = (hart.csr[Csr.Fcsr] & ~(mask << shift)) | ((value & mask) << shift);
      hart.csr[Csr.Mstatus] |= Mstatus.Float;
    },
  });
}

/** A 64-bit count plus an offset, as low and high words. */
function sum(count: number, [low, high]: [number, number]): [number, number] {
  const lows = (count % TWO_32) + (low >>> 0);
  return [lows | 0, (Math.floor(count / TWO_32) + high + Math.floor(lows / TWO_32)) | 0];
}

function defineCounter(
  index: number,
  name: string,
  offset: 'cycleOffset' | 'instretOffset',
  count: (context: CsrContext) => number,
): void {
  for (const half of [0, 1]) {
    const [number, suffix] = half ? [index + 0x80, 'h'] : [index, ''];
    const read = (context: CsrContext): number => sum(count(context), context.hart.extras[offset])[half];
    const write = (context: CsrContext, value: number): void => {
      const wanted = sum(count(context), context.hart.extras[offset]);
      wanted[half] = value;
      // The write takes the place of this instruction's own increment: the next one reads what was written.
      const next = count(context) + 1;
      const [low, high] = sum(TWO_32 - (next % TWO_32), wanted);
      context.hart.extras[offset] = [low, (high - 1 - Math.floor(next / TWO_32)) | 0];
    };
    registers.set(0xb00 + number, { name: `m${name}${suffix}`, read, write });
    defineFixed(0xc00 + number, name + suffix, read);
  }
}

function definePmp(
  first: number,
  name: string,
  key: 'pmpConfig' | 'pmpAddress',
  count: number,
  mask: number,
): void {
  for (let i = 0; i < count; i++) {
    registers.set(first + i, {
      name: name + i,
      read: ({ hart }) => hart.extras[key][i],
      write: ({ hart }, value) => (hart.extras[key][i] = value & mask),
    });
  }
}

const MSTATUS_WRITABLE = Mstatus.Mie | Mstatus.Mpie | Mstatus.Float;
registers.set(0x300, {
  name: 'mstatus',
  read({ hart }) {
    const status = hart.csr[Csr.Mstatus] & MSTATUS_WRITABLE;
    return status | Mstatus.Mpp | ((status & Mstatus.Float) === Mstatus.Float ? 1 << 31 : 0);
  },
  write: ({ hart }, value) => (hart.csr[Csr.Mstatus] = value & MSTATUS_WRITABLE),
});
defineFloat(0x001, 'fflags', 0, 0x1f);
defineFloat(0x002, 'frm', 5, 0x07);
defineFloat(0x003, 'fcsr', 0, 0xff);
defineFixed(0x301, 'misa', () => MISA_RV32IMAFDC);
defineStored(0x304, 'mie', Csr.Mie, Interrupt.Software | Interrupt.Timer | Interrupt.External);
defineStored(0x305, 'mtvec', Csr.Mtvec, ~2);
defineFixed(0x310, 'mstatush');
defineFixed(0x320, 'mcountinhibit');
defineStored(0x340, 'mscratch', Csr.Mscratch);
defineStored(0x341, 'mepc', Csr.Mepc, ~1);
defineStored(0x342, 'mcause', Csr.Mcause);
defineStored(0x343, 'mtval', Csr.Mtval);
defineFixed(0x344, 'mip', (context) => context.pendingInterrupts());
definePmp(0x3a0, 'pmpcfg', 'pmpConfig', 4, PMP_CONFIG_WRITABLE);
definePmp(0x3b0, 'pmpaddr', 'pmpAddress', 16, -1);
['tselect', 'tdata1', 'tdata2', 'tdata3'].forEach((name, i) => defineFixed(0x7a0 + i, name));
defineCounter(0, 'cycle', 'cycleOffset', (context) => context.now());
defineCounter(2, 'instret', 'instretOffset', (context) => context.instructions());
defineFixed(0xc01, 'time', (context) => context.time() | 0);
defineFixed(0xc81, 'timeh', (context) => (context.time() / TWO_32) | 0);
for (let i = 3; i < 32; i++) {
  defineFixed(0x320 + i, `mhpmevent${i}`);
  defineFixed(0xb00 + i, `mhpmcounter${i}`);
  defineFixed(0xb80 + i, `mhpmcounter${i}h`);
}
['mvendorid', 'marchid', 'mimpid'].forEach((name, i) => defineFixed(0xf11 + i, name));
defineFixed(0xf14, 'mhartid', ({ hart }) => hart.id);
defineFixed(0xf15, 'mconfigptr');
for (const register of registers.values())
  register.isVolatile = /^(mip|m?cycleh?|timeh?)$/.test(register.name);

export const controlRegister = (number: number): ControlRegister | undefined => registers.get(number);
export const csrName = (number: number): string | undefined => registers.get(number)?.name;
