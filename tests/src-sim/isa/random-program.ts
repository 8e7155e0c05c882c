/** Random instruction sequences that log every result, and print the log through semihosting. */
import { ENCODINGS, encodingOf, expand } from '#simulator';
import { randomFrom } from '../../support/random.ts';

const INTEGERS = [0, 1, -1, 2, 31, 32, 0x7fffffff, 0x80000000, 0x80000001, 0xffff, 0x1000001, 0x7fffffc0];
/** Exponents at the ends of the range, around 1, and around the limits of the integer and single formats. */
const EXPONENTS = {
  double: [
    0, 0, 1, 2, 52, 511, 873, 896, 897, 1021, 1022, 1023, 1024, 1053, 1054, 1055, 1150, 1151, 1535, 2046,
    2047, 2047,
  ],
  single: [0, 0, 1, 2, 23, 63, 103, 125, 126, 127, 128, 150, 157, 158, 159, 191, 254, 255, 255],
};
const SKIPPED = /^(ecall|ebreak|wfi|mret|fence|csr|jal|lr|sc)/;
const SOME_ENCODINGS = ENCODINGS.filter(({ mnemonic }) => !SKIPPED.test(mnemonic));
/** x29 to x31 belong to the harness. */
const FREE_REGISTERS = 29;

export function floatBits(random, isDouble, isOrdinary) {
  const [digits, range] = isDouble ? [52n, 2048] : [23n, 256];
  const full = (1n << digits) - 1n;
  const noise = ((BigInt(random.word()) << 32n) | BigInt(random.word())) & full;
  const cut = BigInt(random.below(Number(digits)));
  const fraction = random.pick([
    0n,
    0n,
    1n,
    full,
    1n << cut,
    full >> cut,
    (noise >> cut) << cut,
    noise,
    noise,
  ]);
  const exponent = isOrdinary
    ? range / 2 - 14 + random.below(28)
    : random.pick([
        random.pick(EXPONENTS[isDouble ? 'double' : 'single']),
        range / 2 - 4 + random.below(30),
        random.below(range),
      ]);
  const bits = (BigInt(random.below(2) * range + exponent) << digits) | fraction;
  return isDouble || random.chance(0.02) ? bits : bits | (0xffffffffn << 32n);
}

function randomWord(random) {
  const { mask, match, operands } = random.pick(SOME_ENCODINGS);
  let word = (random.word() & ~mask) | match;
  if (operands.includes('rounding')) word = (word & ~0x7000) | (random.pick([0, 0, 0, 1, 2, 3, 4, 7]) << 12);
  // A branch skips the instruction after it.
  if (operands.includes('branch')) word = (word & 0x01fff07f) | 0x400;
  return word;
}

/** An instruction, as the assembler takes it and as its 32-bit word. */
function draw(random) {
  const isCompressed = random.chance(0.15);
  for (;;) {
    const half = random.below(0x10000);
    if (isCompressed && half % 4 === 3) continue;
    const word = isCompressed ? expand(half) : randomWord(random);
    const encoding = encodingOf(word);
    if (!SOME_ENCODINGS.includes(encoding) || (isCompressed && encoding.operands.includes('branch')))
      continue;
    const [rd, rs1, rs2, rs3] = [7, 15, 20, 27].map((bit) => (word >>> bit) & 31);
    const isAccess = encoding.operands.some((operand) => ['load', 'store', 'atomic'].includes(operand));
    if (Math.max(rd, rs1, rs2) >= FREE_REGISTERS || (isAccess && rs1 === 0)) continue;
    const text = isCompressed ? `.half ${half}` : `.word ${word >>> 0}`;
    return { text, ...encoding, isAccess, rd, rs1, rs2, rs3 };
  }
}

/** `makers` gets a maker of each value that it loads. An `isInexact` step starts with that flag up, and mostly rounds to nearest. */
function step(random, makers, isInexact) {
  const { text, mnemonic, operands, isAccess, rd, rs1, rs2, rs3 } = draw(random);
  const lines = [];
  const isDouble = mnemonic === 'fcvt.s.d' || (/\.d\b|^fsd/.test(mnemonic) && mnemonic !== 'fcvt.d.s');
  for (const [operand, register] of Object.entries({ x1: rs1, x2: rs2, f1: rs1, f2: rs2, f3: rs3 })) {
    // Sometimes an operand is left as an earlier instruction made it.
    if (!operands.includes(operand) || random.chance(0.2)) continue;
    if (operand[0] === 'x') {
      makers.push(() => (random.chance(0.5) ? random.pick(INTEGERS) : random.word()) | 0);
      lines.push(`lw x${register}, 0(x30); addi x30, x30, 8`);
    } else {
      makers.push(() => floatBits(random, isDouble, isInexact && random.chance(0.7)));
      lines.push(`fld f${register}, 0(x30); addi x30, x30, 8`);
    }
  }
  if (isAccess)
    lines.push(`la x${rs1}, arena + ${2048 + random.below(64) * (operands.includes('atomic') ? 4 : 1)}`);
  lines.push(
    `fsrmi ${isInexact && random.chance(0.9) ? 0 : random.below(5)}; fsflagsi ${Number(isInexact)}`,
    text,
  );
  if (operands.includes('branch')) lines.push(`xori x${rs1}, x${rs1}, 1`);
  lines.push(
    operands.includes('fd') ? `fsd f${rd}, 0(x31)` : `sw x${operands.includes('xd') ? rd : rs1}, 0(x31)`,
  );
  lines.push('fsflags x29, zero; sw x29, 8(x31); addi x31, x31, 12');
  return lines.join('\n');
}

const SEMIHOST = 'slli zero, zero, 31; ebreak; srai zero, zero, 7';

/** Each line of the output is the result and flags of one of `steps`, round after round; the memory that they used follows. */
export function randomProgram(seed, { length, rounds, isInexact }) {
  const random = randomFrom(seed);
  const makers = [];
  const steps = Array.from({ length }, () => step(random, makers, isInexact));
  const constants = Array.from({ length: rounds }, () => makers.map((make) => make())).flat();
  const source = `
    li t0, 0x6000; csrs mstatus, t0
    ${Array.from({ length: FREE_REGISTERS }, (_, register) => `li x${register}, ${register}`).join('\n')}
    la x30, constants; la x31, log
    round: ${steps.join('\n')}
    la x29, arena; beq x29, x31, 1f; jump round, x29; 1:
    la s0, log; la s1, text; la s2, digits; la s3, end
    line: li t2, 12
    byte: lbu t0, 0(s0); srli t1, t0, 4; andi t0, t0, 15; add t0, t0, s2; add t1, t1, s2
      lbu t0, 0(t0); lbu t1, 0(t1); sb t1, 0(s1); sb t0, 1(s1)
      addi s0, s0, 1; addi s1, s1, 2; addi t2, t2, -1; bnez t2, byte
      li t0, 10; sb t0, 0(s1); addi s1, s1, 1; bltu s0, s3, line
    li a0, 4; la a1, text; j 1f
    .option rvc; .balign 64; .option norvc
    1: ${SEMIHOST}
    li a0, 0x18; li a1, 0x20026; ${SEMIHOST}
    .data
    digits: .ascii "0123456789abcdef"
    .balign 4096
    constants: ${constants.map((bits) => `.quad ${bits}`).join('\n')}
    log: .zero ${12 * length * rounds}
    arena: ${Array.from({ length: 1200 }, () => `.word ${random.word()}`).join('\n')}
    end: text: .zero ${25 * (length * rounds + 401)}`;
  return { steps, source };
}
