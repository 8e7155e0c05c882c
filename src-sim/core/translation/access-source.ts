/** Loads and stores that have a shortcut, as JavaScript statements. */
import { Op } from '../../isa/operations.ts';
import { type Cache, Shortcut } from '../../memory/cache.ts';
import { addressOf, read, write } from './integer-source.ts';
import type { Instruction } from './region.ts';

export type Geometry = Pick<Cache, 'lineBits' | 'setMask'>;

const TYPES: Partial<Record<Op, string>> = {
  [Op.Lb]: 'Int8',
  [Op.Lbu]: 'Uint8',
  [Op.Lh]: 'Int16',
  [Op.Lhu]: 'Uint16',
  [Op.Lw]: 'Int32',
  [Op.Sb]: 'Int8',
  [Op.Sh]: 'Int16',
  [Op.Sw]: 'Int32',
};

/** A NaN is left to the interpreter, since the host may change its bits. */
function moveOf({ op, rd, rs2, access }: Instruction, decline: string): string {
  const register = access >> 8;
  const checked = (value: string): string => `a = ${value}; if (a !== a) ${decline}`;
  switch (op) {
    case Op.Flw:
      return `floatWords[${2 * register}] = cached.getInt32(offset, true); floatWords[${2 * register + 1}] = -1;`;
    case Op.Fsw:
      return `cached.setInt32(offset, floatWords[${2 * register}], true);`;
    case Op.Fld:
      return `${checked('cached.getFloat64(offset, true)')} doubles[${register}] = a;`;
    case Op.Fsd:
      return `${checked(`doubles[${register}]`)} cached.setFloat64(offset, a, true);`;
    default:
      return op >= Op.Sb
        ? `cached.set${TYPES[op]}(offset, ${read(rs2)}, true);`
        : write(rd, `cached.get${TYPES[op]}(offset, true)`);
  }
}

/** Leaves the address in `address`. `missed` and `decline` are statements that leave the region. */
export function accessSource(
  instruction: Instruction,
  { lineBits, setMask }: Geometry,
  missed: string,
  decline: string,
): string {
  const { op, access } = instruction;
  const mask = (-1 << lineBits) | ((access & 0xff) - 1);
  const shortcut = op >= Op.Sb ? `set | ${Shortcut.Write}` : 'set';
  return `
    address = ${addressOf(instruction)};
    set = address >> ${lineBits - Math.log2(Shortcut.Size)} & ${setMask * Shortcut.Size};
    ${op in TYPES ? '' : `if (!isFloatDirty) ${decline}`}
    if (shortcuts[${shortcut}] !== (address & ${mask})) ${missed}
    offset = address + shortcuts[set | ${Shortcut.Delta}] | 0;
    ${moveOf(instruction, decline)}
    hits = hits + 1 | 0;`;
}
