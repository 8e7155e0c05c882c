import { hex } from '../text.ts';
import { expand } from './compressed.ts';
import { csrName } from './csr.ts';
import { encodingOf, type Operand } from './encodings.ts';
import * as field from './fields.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from './registers.ts';

const ROUNDING_NAMES = ['rne', 'rtz', 'rdn', 'rup', 'rmm', 'reserved', 'reserved', ''];
const ATOMIC_ORDER = ['', '.rl', '.aq', '.aqrl'];
/** These conversions never round, and assemblers take no rounding mode for them. */
const EXACT = /^fcvt\.d\./;

const fenceSet = (set: number): string => [...'iorw'].filter((_, i) => set & (8 >> i)).join('') || '0';

type Label = (address: number) => string;

const OPERAND_TEXT: Record<Operand, (word: number, pc: number, label: Label) => string> = {
  xd: (word) => INTEGER_NAMES[field.rdOf(word)],
  x1: (word) => INTEGER_NAMES[field.rs1Of(word)],
  x2: (word) => INTEGER_NAMES[field.rs2Of(word)],
  fd: (word) => FLOAT_NAMES[field.rdOf(word)],
  f1: (word) => FLOAT_NAMES[field.rs1Of(word)],
  f2: (word) => FLOAT_NAMES[field.rs2Of(word)],
  f3: (word) => FLOAT_NAMES[field.rs3Of(word)],
  load: (word) => `${field.immediateI(word)}(${INTEGER_NAMES[field.rs1Of(word)]})`,
  store: (word) => `${field.immediateS(word)}(${INTEGER_NAMES[field.rs1Of(word)]})`,
  atomic: (word) => `(${INTEGER_NAMES[field.rs1Of(word)]})`,
  immediate: (word) => String(field.immediateI(word)),
  shift: (word) => String(field.rs2Of(word)),
  upper: (word) => hex(word >>> 12, 1),
  branch: (word, pc, label) => label((pc + field.immediateB(word)) >>> 0),
  jump: (word, pc, label) => label((pc + field.immediateJ(word)) >>> 0),
  csr: (word) => csrName(field.csrOf(word)) ?? hex(field.csrOf(word), 3),
  mask: (word) => String(field.rs1Of(word)),
  rounding: (word) => ROUNDING_NAMES[field.funct3Of(word)],
  ordering: (word) => `${fenceSet(field.bits(word, 27, 24))}, ${fenceSet(field.bits(word, 23, 20))}`,
};

/** The instruction that starts `fetched`, in GNU syntax. A compressed one is shown as what it stands for. */
export function disassemble(fetched: number, pc: number, label: Label = hex): string {
  const word = expand(fetched);
  const encoding = encodingOf(word);
  if (!encoding)
    return field.isCompressed(fetched) ? `.half ${hex(fetched & 0xffff, 4)}` : `.word ${hex(word)}`;
  const { mnemonic, operands } = encoding;
  const order = operands.includes('atomic') ? ATOMIC_ORDER[field.bits(word, 26, 25)] : '';
  const texts = operands
    .filter((operand) => operand !== 'rounding' || !EXACT.test(mnemonic))
    .map((operand) => OPERAND_TEXT[operand](word, pc, label));
  return `${mnemonic}${order} ${texts.filter(Boolean).join(', ')}`.trimEnd();
}
