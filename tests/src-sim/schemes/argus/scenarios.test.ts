import { describeInstruction, Histories, portsOf, readElf, ResidueChecker, SignedImage } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, crossCompile, wait } from '../../../support/assembly.ts';
import { randomFrom } from '../../../support/random.ts';
import { run, start } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { Target } from '../targets.ts';

const under = (settings = {}, faults = [], more = {}) => ({
  preset: 'argus',
  schemes: [{ id: 'argus', watchdog: 63, ...settings }],
  faults,
  ...more,
});
const alarmOf = ({ events }) => events.find(({ kind }) => kind === 'alarm');
const caught = (pattern) => ({ outcome: 'due', detail: expect.stringMatching(pattern) });

/** Calls block K twice, 3,000 cycles apart, and then prints what it stored and what it left in a0. */
const withK = () =>
  assemble(`
    li s1, 2
    again: li a0, 0; li a1, 5; li a2, 3; li a3, 1; la sp, X
    jal K
    mv s0, a0; ${wait(4500)}
    addi s1, s1, -1; bnez s1, again
    lw t0, X; print t0; print s0; exit zero
    K: add a0, a1, a2; sub a4, a0, a3; sw a4, 0(sp); bne a4, zero, taken
    untaken: addi a0, a0, 1; ret; nop
    taken: addi a0, a0, -1; ret
    .data; .balign 16; X: .word 0`);
const inK = (bit, address = 'K') => [{ site: 'l1i.data', address, bit, cycle: 1500 }];

function imageOf(elf, settings) {
  const executable = readElf(elf, 'program.elf');
  const image = new SignedImage(executable, { maxBlock: 64, spareBits: 'on', ...settings });
  const at = (name, offset = 0) => executable.symbols.addressOf(name) + offset;
  const carrierBytes = (address) => 2 * (image.ranges[0].places[(address - image.ranges[0].start) / 2] & 3);
  return { image, at, carrierBytes };
}

describeWith([CROSS_GCC], "Argus's signatures", () => {
  it('of block K are the worked ones, and need a carrier only without spare bits', () => {
    const histories = new Histories();
    expect(histories.close()).toBe(20);
    const words = [0x00c5_8533, 0x40d5_0733, 0x00e1_2023, 0x0007_1863];
    expect(words.map((word) => histories.record(describeInstruction(word)))).toEqual([10, 3, 1, 13]);
    expect([histories.signatures[65], histories.close()]).toEqual([5, 9]);

    const { image, at, carrierBytes } = imageOf(withK());
    expect(['K', 'untaken', 'taken'].map((name) => image.entryAt(at(name)).dcs)).toEqual([9, 14, 6]);
    expect(carrierBytes(at('K', 12))).toBe(0);
    expect(imageOf(withK(), { spareBits: 'off' }).carrierBytes(at('K', 12))).toBe(4);
    expect(run(withK(), under())).toMatchObject({ outcome: 'completed', output: '7\n7\n' });
  });

  it('notice a changed instruction when its block ends; without them, the wrong value is stored', () => {
    const result = run(withK(), under({}, inK(30)));
    expect(result).toMatchObject(caught(/signature check: the DCS is 0, not 9, .*\(K\+0xc\)/));
    expect(alarmOf(result).core).toBe(0);
    expect(run(withK(), under({ dcs: 'off' }, inK(30)))).toMatchObject({ outcome: 'sdc', output: '1\n1\n' });
  });

  it('miss an alias', () => {
    expect(run(withK(), under({}, inK(9)))).toMatchObject({ outcome: 'sdc', output: '-1\n-1\n' });
  });

  it('notice a branch that went the wrong way at the end of the next block', () => {
    const faults = [{ site: 'core.branch', cycle: 0 }];
    expect(run(withK(), under({}, faults))).toMatchObject(caught(/the DCS is 14, not 6, .*\(untaken\+0x4\)/));
  });

  it('are real bits: a flip in a spare field or in a carrier raises an alarm', () => {
    expect(run(withK(), under({}, inK(26)))).toMatchObject(caught(/the DCS is 6, not 7, .*\(taken\+0x4\)/));
    const plain = { spareBits: 'off' };
    const inCarrier = (bit) => [{ site: 'core.instruction', index: 13, bit, cycle: 0 }];
    const [{ note }] = run(withK(), under(plain, inCarrier(20))).faults;
    expect(note).toMatch(/of the instruction 0x[45].{3}2013$/);
    expect(run(withK(), under(plain, inCarrier(20)))).toMatchObject(caught(/the DCS is 6, not 7/));
    // With a destination it is an ordinary `slti`, which runs as that.
    expect(run(withK(), under(plain, inCarrier(11)))).toMatchObject(caught(/the DCS is \d+, not 9/));
  });

  it('cost cache space and cycles, and leave the count of instructions alone', () => {
    const looping = (passes) =>
      assemble(`
        li s0, ${passes}; j first
        out: exit zero
        .rept 3; bnez s0, out; .endr # With their carriers, these align the loop in the signed image too.
        first: addi s0, s0, -1; nop; nop; bltz s0, out
        .rept 510
        nop; nop; nop; bltz s0, . - 12
        .endr
        nop; nop; nop; j first`);
    const perPass = (written) => {
      const [fewer, more] = [2, 3].map((passes) => run(looping(passes), written).stats);
      return ['argus.carriers', 'l1i.misses', 'instructions', 'cycles.scheme'].map(
        (name) => (more[name] ?? 0) - (fewer[name] ?? 0),
      );
    };
    expect(perPass(under({ spareBits: 'off' }))).toEqual([512, 256, 2048, 512]);
    expect(perPass({ preset: 'argus', schemes: [] })).toEqual([0, 0, 2048, 0]);
  });

  it.each([{ maxBlock: 1 }, { maxBlock: 3 }, { maxBlock: 1024, spareBits: 'off' }])(
    'hold through interrupts, exceptions and jumps into a block, with %j',
    (settings) => {
      const elf = assemble(`
        la t0, handler; csrw mtvec, t0; li t0, 128; csrw mie, t0
        li t3, 0x2004000; sw zero, 0(t3); sw zero, 4(t3); csrsi mstatus, 8
        li s0, 300; la s2, middle
        top: add s1, s1, s0; xor s3, s1, s0
        middle: sub s3, s3, s1; ecall; .word 0x20002033; addi s0, s0, -1; andi t0, s0, 1
        bnez t0, top; beqz s0, done; jr s2
        done: csrci mstatus, 8; csrw mtvec, zero; print s1; print s4; sltiu t0, s5, 100; exit t0
        .balign 4
        handler: csrr t3, mcause; bltz t3, tick
        csrr t3, mepc; addi t3, t3, 4; csrw mepc, t3; addi s4, s4, 1; mret
        tick: addi s5, s5, 1; li t3, 0x2004000; rdtime t4; addi t4, t4, 1; sw t4, 0(t3); sw zero, 4(t3); mret`);
      const machine = { frequency: 1000 };
      const { output } = run(elf, { preset: 'argus', machine, schemes: [] });
      expect(output).toMatch(/\n600\n$/);
      expect(run(elf, under(settings, [], { machine }))).toMatchObject({
        outcome: 'completed',
        output,
        exitCode: 0,
      });
    },
  );

  it('cannot be made for a program whose entry point is not code', () => {
    const elf = crossCompile('.data; .globl _start; _start: nop; .text; nop\n', 'assembler', ['-nostdlib']);
    expect(() => run(elf, under())).toThrow(/signs only executable sections/);
  });

  it("tell a crash that a fault caused from the program's own", () => {
    const own = run(assemble('add a0, a1, a2; lw a0, 0(zero); exit'), under());
    expect([own.outcome, own.alarms]).toEqual(['crash', 0]);
    expect(run(withK(), under({}, inK(6)))).toMatchObject(caught(/signature check/));
    expect(run(withK(), under({}, [{ site: 'core.pc', bit: 28, cycle: 1500 }]))).toMatchObject(
      caught(/no signed code/),
    );
  });
});

describeWith([CROSS_GCC], "Argus's computation checks", () => {
  const computing = (text, a, b) => assemble(`li a1, ${a}; li a2, ${b}; ${text}; print s0; exit zero`);
  const struck = (unit, bit, index = 0) => [{ site: 'core.result', unit, bit, index, cycle: 0 }];

  it('catch a wrong product unless it is off by a multiple of the modulus', () => {
    const elf = computing('mul s0, a1, a2', 1000, 1000);
    expect(run(elf, under({}, struck('multiplier', 0)))).toMatchObject(caught(/computation check/));
    expect(run(elf, under({}, struck('multiplier', [1, 6])))).toMatchObject({
      outcome: 'sdc',
      output: '999938\n',
    });
    expect(run(elf, under({ modulus: 127 }, struck('multiplier', [1, 6]))).outcome).toBe('due');
    expect(run(elf, under({ computation: 'off' }, struck('multiplier', 0))).output).toBe('1000001\n');
  });

  it('miss a wrong quotient when the modulus divides the divisor', () => {
    const outcome = (b) => run(computing('div s0, a1, a2', 1000, b), under({}, struck('divider', 2))).outcome;
    expect([outcome(30), outcome(31), outcome(0)]).toEqual(['due', 'sdc', 'due']);
  });

  // Section 3.3.1 checks a left shift by shifting its result back to the right, which drops the bits that were brought in.
  it.each([
    ['slli s0, a1, 6', 6],
    ['sll s0, a1, a2', 13],
    ['slli s0, a1, 31', 31],
    ['srli s0, a1, 6', 0],
    ['sra s0, a1, a2', 0],
    ['add s0, a1, a2', 0],
    ['sltu s0, a1, a2', 0],
    ['xor s0, a1, a2', 0],
  ])('miss, of the 32 flips in the result of %s, only the lowest %i', (text, missed) => {
    const target = new Target(computing(text, 24, 13), under());
    const outcomes = Array.from({ length: 32 }, (_, bit) => target.strike(struck('alu', bit, 2)).outcome);
    expect(outcomes).toEqual(outcomes.map((_, bit) => (bit < missed ? 'sdc' : 'due')));
  });

  it('catch a wrong value forwarded to a load', () => {
    const elf = assemble(
      'la t0, X; li t1, -3; sb t1, 1(t0); lb s0, 1(t0); print s0; exit zero; .data; X: .word 0',
    );
    const faults = [{ site: 'core.forwarding', bit: 20, cycle: 0 }];
    expect(run(elf, under({}, faults, { machine: { core: { model: 'out-of-order' } } }))).toMatchObject(
      caught(/computation/),
    );
  });
});

it.each([3, 7, 31, 127])(
  'residues modulo %i accept exact arithmetic, and refuse any single flip',
  (modulus) => {
    const { word, pick } = randomFrom(modulus);
    const checker = new ResidueChecker(modulus);
    const [signed, unsigned] = [(value) => BigInt(value | 0), (value) => BigInt(value >>> 0)];
    const exact = [
      (a, b) => signed(a) * signed(b),
      (a, b) => (signed(a) * signed(b)) >> 32n,
      (a, b) => (signed(a) * unsigned(b)) >> 32n,
      (a, b) => (unsigned(a) * unsigned(b)) >> 32n,
      (a, b) => (b ? signed(a) / signed(b) : -1n),
      (a, b) => (b ? unsigned(a) / unsigned(b) : -1n),
      (a, b) => (b ? signed(a) % signed(b) : signed(a)),
      (a, b) => (b ? unsigned(a) % unsigned(b) : signed(a)),
    ];
    exact.forEach((compute, funct3) => {
      const { op } = describeInstruction(0x0200_0033 | (funct3 << 12));
      for (let trial = 0; trial < 200; trial++) {
        const [a, b] = [0, 1].map(() => pick([0, -1, 1 << 31, word() | 0, word() | 0, word() >> 20]));
        const result = Number(BigInt.asIntN(32, compute(a, b)));
        const isBlind = funct3 >> 1 === 2 && b !== 0 && (funct3 === 4 ? b : b >>> 0) % modulus === 0;
        const verdicts = [result, result ^ (1 << trial)].map((value) => checker.isRight(op, a, b, value));
        expect(verdicts, `${funct3} of ${a} and ${b}`).toEqual([true, isBlind]);
      }
    });
  },
);

describeWith([CROSS_GCC], "Argus's parity", () => {
  /** Stores 7 over the 1 in X, and 3,000 cycles later prints X. `between` comes after the wait. */
  const storing = (between = '') =>
    assemble(`
      la s1, X; li s2, 7; fcvt.d.w f1, s2; sw s2, 0(s1); ${wait(4500)}; ${between}
      lw s0, 0(s1); print s0; exit zero
      .data; .balign 16384; X: .word 1, 2, 3, 4; .zero 8176; Y: .word 9`);
  const EVICT = `lw t0, Y; ${wait(4500)}`;
  const at = (site, more) => [{ site, cycle: 1500, ...more }];

  it.each([
    ['a register', '', at('core.register', { index: 9, bit: 2 })],
    [
      'a floating-point register',
      'fcvt.w.d t0, f1; sw t0, 0(s1)',
      at('core.fregister', { index: 1, bit: 51 }),
    ],
    ['a cached word', '', at('l1d.data', { address: 'X', bit: 3 })],
    ['a word of which a byte is stored', 'sb zero, 3(s1)', at('l1d.data', { address: 'X', bit: 3 })],
    ['a word in memory', EVICT, at('memory', { address: 'X', bit: 3, cycle: 6500 })],
    ['a writeback', EVICT, at('message.corrupt', { leg: 'writeback', bit: 67 })],
  ])('notices a flip in %s, which is silent without it', (_, between, faults) => {
    expect(run(storing(between), under({}, faults))).toMatchObject(caught(/parity check/));
    expect(run(storing(between), under({ parity: 'off' }, faults)).outcome).toBe('sdc');
  });

  it('notices a flip in a register that only a host call reads', () => {
    const elf = assemble(`li a0, 5; li a7, 1; ${wait(4500)}; ecall; exit zero`);
    const result = run(elf, under({}, at('core.register', { index: 10, bit: 1 })));
    expect(result).toMatchObject({ ...caught(/register a0/), output: '' });
  });

  it('notices the wrong word, unless address parity is off', () => {
    const steered = at('core.address', { bit: 2 });
    expect(run(storing(), under({}, steered))).toMatchObject(caught(/computation check: the address/));
    expect(run(storing(), under({ computation: 'off' }, steered))).toMatchObject(caught(/parity check/));
    const blind = { computation: 'off', addressParity: 'off' };
    expect(run(storing(), under(blind, steered))).toMatchObject({ outcome: 'sdc', output: '2\n' });

    const retagged = at('l1d.tag', { address: 'X', bit: 0 });
    expect(run(storing('la s1, Y'), under({}, retagged))).toMatchObject(caught(/parity check/));
    expect(run(storing('la s1, Y'), under({ addressParity: 'off' }, retagged)).output).toBe('7\n');
  });

  it('notices a store that went to the wrong word when that word is read', () => {
    const steered = [{ site: 'core.address', bit: 2, cycle: 0 }];
    expect(run(storing('lw t0, 4(s1)'), under({ computation: 'off' }, steered))).toMatchObject(
      caught(/\(X\+0x4\)/),
    );
  });

  it('misses a lost store, and two flips in a word', () => {
    const lost = at('l1d.state', { address: 'X', bit: 0 });
    expect(run(storing(EVICT), under({}, lost))).toMatchObject({ outcome: 'sdc', output: '1\n' });
    const two = at('l1d.data', { address: 'X', bit: [3, 4] });
    expect(run(storing(), under({}, two))).toMatchObject({ outcome: 'sdc', output: '31\n' });
  });

  it('lets ECC correct a word first', () => {
    const schemes = ['argus', { id: 'ecc', arrays: ['l1d.data', 'core.register'] }];
    const faults = [
      ...at('l1d.data', { address: 'X', bit: 3 }),
      ...at('core.register', { index: 9, bit: 2 }),
    ];
    expect(run(storing(), under({}, faults, { schemes }))).toMatchObject({ outcome: 'recovered', alarms: 0 });
  });
});

describeWith([CROSS_GCC], "Argus's watchdog", () => {
  it('alarms on the 63rd cycle of a frozen core, or of a miss that is not answered', () => {
    const frozen = run(withK(), under({}, [{ site: 'core.dead', cycle: 1500 }]));
    expect(alarmOf(frozen)).toMatchObject({
      cycle: 1563,
      core: 0,
      text: expect.stringContaining('watchdog'),
    });
    const dropped = run(withK(), under({}, [{ site: 'message.drop', cycle: 1500 }]));
    expect(alarmOf(dropped).cycle - dropped.faults[0].struck).toBe(63);
  });

  it("counts the preset's miss as 20 cycles", () => {
    const alarms = (watchdog) => run(assemble('exit zero'), under({ watchdog })).alarms;
    expect([alarms(20), alarms(21)]).toEqual([1, 0]);
  });

  it('has a counter that can be struck, which matters only in a stall', () => {
    const struck = (cycle) =>
      run(withK(), under({ watchdog: 40 }, [{ site: 'argus.watchdog', bit: 5, cycle }]));
    expect([struck(5).outcome, struck(1500).outcome]).toEqual(['due', 'masked']);
  });

  it('ignores sleep, host calls and stalls that a scheme orders', () => {
    const elf = assemble(`
      li t0, 0x2004000; rdtime t1; addi t1, t1, 500; sw t1, 0(t0); sw zero, 4(t0); li t0, 128; csrw mie, t0
      wfi; print zero; exit zero`);
    const schemes = [
      { id: 'argus', watchdog: 63 },
      { id: 'safetynet', interval: 2000, registerSave: 500 },
    ];
    for (const written of [under(), under({}, [], { schemes })]) {
      const result = run(elf, written);
      expect(result).toMatchObject({ outcome: 'completed', alarms: 0 });
      expect(result.stats['cycles.idle']).toBeGreaterThan(63);
    }
  });
});

describeWith([CROSS_GCC], 'a block that Argus has not checked', () => {
  /** The second instruction is struck, and its block then sleeps for 10,000 cycles or more before it ends. */
  const sleeping = () =>
    assemble(`
      li s0, 1; addi s0, s0, 2
      li t0, 0x2004000; li t1, 1000; sw t1, 0(t0); sw zero, 4(t0); li t0, 128; csrw mie, t0
      wfi; print s0; exit zero`);
  const faults = [{ site: 'core.instruction', index: 1, bit: 22, cycle: 0 }];

  it('keeps a checkpoint from becoming safe', () => {
    const schemes = ['argus', { id: 'safetynet', interval: 1000 }];
    const result = run(sleeping(), under({}, faults, { schemes }));
    expect(result).toMatchObject({ outcome: 'recovered', output: '3\n', alarms: 1 });
    expect(result.events.find(({ label }) => label === 'rollback').backTo).toBe(0);
    const { stats } = run(sleeping(), under({}, [], { schemes }));
    expect(stats['safetynet.checkpoints']).toBeGreaterThan(5);
  });

  it("keeps the program's end from standing", () => {
    const elf = assemble('li a0, 0; addi a0, a0, 2; li a7, 93; ecall');
    expect(run(elf, under({}, faults))).toMatchObject(caught(/signature check/));
    expect(run(elf, under({ dcs: 'off' }, faults))).toMatchObject({ outcome: 'sdc', exitCode: 6 });
  });

  it('can be run to its end before another scheme holds the core', () => {
    const elf = assemble('1: .rept 30; nop; .endr; j 1b');
    const running = start(elf, under({}, [], { machine: { quantum: 1 } }));
    const { machine } = running.simulation;
    const { harts } = portsOf(machine, 'other', 5);
    running.advance(70);
    expect(harts.isBetweenBlocks(0)).toBe(false);
    harts.holdBetweenBlocks(0);
    while (!harts.isHeld(0)) running.advance(1);
    expect([harts.isBetweenBlocks(0), harts.instructions(0)]).toEqual([true, 31]);
  });
});
