import { disassemble, ENCODINGS, encodingOf, expand, readElf } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { randomFrom } from '../../support/random.ts';
import { describeWith } from '../../support/tools.ts';

const relative = (target) => `. + ${target | 0}`;

function wordsOf(lines) {
  const { bytes } = readElf(assemble(lines.join('\n')), 'test').segments[0];
  return lines.map((_, index) => Buffer.from(bytes).readInt32LE(4 * index));
}

describeWith([CROSS_GCC], 'the disassembler', () => {
  it('writes what the GNU assembler turns back into the same word', () => {
    const random = randomFrom(1);
    const words = ENCODINGS.flatMap(({ mnemonic, mask, match, operands }) =>
      Array.from({ length: 20 }, () => {
        const word = (random.word() & ~mask) | match;
        // Fields that the syntax cannot spell take the value that the assembler gives them.
        if (mnemonic.startsWith('fence'))
          return mnemonic === 'fence' ? (word & 0x0ff0007f) | 0x01100000 : match;
        if (operands.includes('branch')) return word & ~0x40000000 & ~0x80000000;
        const mode = mnemonic.startsWith('fcvt.d.') ? 0 : random.pick([0, 1, 2, 3, 4, 7]);
        return operands.includes('rounding') ? (word & ~0x7000) | (mode << 12) : word;
      }),
    );
    const lines = words.map((word) => disassemble(word, 0, relative));
    const again = wordsOf(lines);
    expect(lines.filter((_, index) => again[index] !== words[index])).toEqual([]);
  });

  it('expands each compressed jump and branch to the one that the assembler compressed', () => {
    const lines = [-256, -2, 2, 170, 254].flatMap((offset) =>
      ['beq s0, zero,', 'bne a5, zero,', 'jal zero,', 'jal ra,'].map((start) => `${start} . + ${offset}`),
    );
    const short = lines.map((line) =>
      line
        .replace(/^b(..) (..), zero,/, 'c.b$1z $2,')
        .replace('jal zero,', 'c.j')
        .replace('jal ra,', 'c.jal'),
    );
    const halves = wordsOf(short.map((line) => `.option rvc; ${line}; c.nop`));
    expect(halves.map((half) => expand(half) | 0)).toEqual(wordsOf(lines));
  });
});

it('shows what is not an instruction as data', () => {
  expect(encodingOf(-1)).toBeUndefined();
  expect([disassemble(-1, 0), disassemble(0, 0)]).toEqual(['.word 0xffffffff', '.half 0x0000']);
});
