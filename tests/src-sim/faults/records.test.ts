import { inspectEntries, performAutopsy, resolveExperiment } from '#simulator';
import { expect, it } from 'vitest';
import { symbolAt } from '../../../src-renderer/monitor/inspector/bits.ts';
import { assemble, CROSS_GCC, wait } from '../../support/assembly.ts';
import { inputsOf, run, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

/** Three variables share a line, which is dirty until it prints the last of them. `far` is first read after that wait. */
const neighbours = () =>
  assemble(`
    sw zero, first, t0
    ${wait(20_000)}
    lb s0, third; lw s1, far; print s0; exit zero
    .data
    .balign 64; first: .word 0, 0
    second: .byte 0
    third: .byte 0, 0, 0
    .balign 64; near: .word 0
    far: .word 0`);
const recordOf = (fault) => run(neighbours(), { faults: [{ cycle: 10_000, ...fault }] }).faults[0];

describeWith([CROSS_GCC], "a fault's record", () => {
  it.each([
    [
      { site: 'l1d.data', address: 'third' },
      /^flipped bit 72 of set \d+ way \d in state M, at 0x\w+9 \(third\)$/,
    ],
    [{ site: 'l1d.data', address: 'first', bit: [40, 64] }, /at 0x\w+ \(first\+0x5\) and 0x\w+ \(second\)$/],
    [{ site: 'memory', address: 'far', bit: 9 }, /^flipped bit 41 of block 0x\w+, at 0x\w+ \(far\+0x1\)$/],
    [{ site: 'l1d.tag', address: 'third' }, /holding the line at 0x\w+ \(first\) in state M$/],
    [{ site: 'core.register', index: 0, bit: 3 }, /of zero, to no effect/],
    [{ site: 'message.corrupt', bit: 2 }, /, in an unused part of its header$/],
    [{ site: 'message.corrupt', bit: [20, 40] }, /, in its address and its kind$/],
    [{ site: 'message.corrupt', leg: 'data', bit: 64 + 32 }, /\(near\) .*, in its data at 0x\w+ \(far\)$/],
  ])('names what %j struck', (fault, note) => expect(recordOf(fault).note).toMatch(note));

  it("is matched by the autopsy's spread, which counts each byte for its own variable", () => {
    const faults = [{ site: 'l1d.data', address: 'third', cycle: 10_000 }];
    const { spread } = performAutopsy(
      resolveExperiment({ workload: { elf: 'a' }, faults }),
      inputsOf(neighbours()),
    );
    expect(spread[0].places).toEqual([{ symbol: 'third', bytes: 1 }]);
  });

  it('is matched by the inspector, which knows every variable of a line and the register that cannot change', () => {
    const running = start(neighbours());
    running.advance(10_000);
    const { machine } = running.simulation;
    const [line] = inspectEntries(machine, { site: 'l1d.data', address: 'third' }).entries;
    expect([0, 7, 8, 10].map((byte) => symbolAt(line, byte))).toEqual([
      'first',
      'first+0x7',
      'second',
      'third+0x1',
    ]);
    const registers = inspectEntries(machine, { site: 'core.register' }).entries;
    expect(registers.filter(({ isConstant }) => isConstant)).toMatchObject([{ name: 'zero' }]);
  });
});
