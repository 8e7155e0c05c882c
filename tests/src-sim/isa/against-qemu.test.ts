import { join } from 'node:path';
import { expect, it } from 'vitest';
import { QEMU } from '../../guest/build.ts';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { byEffort, sampleOf, seedAt } from '../../support/effort.ts';
import { runOnQemu } from '../../support/qemu.ts';
import { start } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';
import { randomProgram } from './random-program.ts';

const newFolder = scratchFolders();
/** The long programs meet most encodings; the short ones go round often enough to be translated. */
const PROGRAMS = [
  ...sampleOf([1, 2, 3], 3).map((index) => ({
    seed: seedAt(index),
    length: 15_000,
    rounds: 1,
    isInexact: index === 3,
  })),
  ...Array.from({ length: byEffort({ quick: 1, full: 6, soak: 60 }) }, (_, i) => ({
    seed: seedAt(4 + i),
    length: 500,
    rounds: 60,
    isInexact: i % 3 > 0,
  })),
];

describeWith([CROSS_GCC, QEMU], 'random instruction sequences', () => {
  it.each(PROGRAMS)("give QEMU's results and flags with seed $seed", async ({ seed, ...shape }) => {
    const { steps, source } = randomProgram(seed, shape);
    const elf = assemble(source);
    const qemu = await runOnQemu(join(newFolder({ elf }), 'elf'));
    const run = start(elf, { machine: { cores: 1 } });
    const { translator } = run.simulation.machine;
    if (shape.rounds > 1) translator.patience = 20;
    const ours = run.finish();
    if (shape.rounds > 1) expect(translator.regions).toBeGreaterThan(10);
    expect(ours).toMatchObject({ outcome: 'completed', detail: '' });
    const [expected, actual] = [qemu.output + qemu.errors, ours.output].map((text) => text.split('\n'));
    expect(expected.length).toBeGreaterThan(shape.length * shape.rounds);
    const first = expected.findIndex((line, index) => line !== actual[index]);
    expect(actual[first], steps[first % shape.length]).toBe(expected[first]);
  });
});
