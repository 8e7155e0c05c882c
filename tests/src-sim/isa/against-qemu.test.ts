import { join } from 'node:path';
import { expect, it } from 'vitest';
import { QEMU } from '../../guest/build.ts';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { runOnQemu } from '../../support/qemu.ts';
import { run } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';
import { randomProgram } from './random-program.ts';

const newFolder = scratchFolders();
const STEPS = 15_000;

describeWith([CROSS_GCC, QEMU], 'random instruction sequences', () => {
  it.each([1, 2, 3, 4])("give QEMU's results and flags with seed %i", async (seed) => {
    const { steps, source } = randomProgram(seed, STEPS);
    const elf = assemble(source);
    const qemu = await runOnQemu(join(newFolder({ elf }), 'elf'));
    const ours = run(elf, { machine: { cores: 1 } });
    expect(ours).toMatchObject({ outcome: 'completed', detail: '' });
    const [expected, actual] = [qemu.output + qemu.errors, ours.output].map((text) => text.split('\n'));
    expect(expected.length).toBeGreaterThan(STEPS);
    const first = expected.findIndex((line, index) => line !== actual[index]);
    expect(actual[first], steps[first]).toBe(expected[first]);
  });
});
