import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { WORKLOADS } from '../../src-sim/guest/workloads.ts';
import { runOnQemu, runProcess } from '../support/qemu.ts';
import { describeWith } from '../support/tools.ts';
import { buildNatively, GUEST_DIRECTORY, QEMU, scratchFolders } from './build.ts';

const newFolder = scratchFolders();
const elfOf = (id) => join(GUEST_DIRECTORY, 'elf', `${id}.elf`);

for (const { id } of WORKLOADS) {
  describeWith([QEMU, 'gcc'], `the ${id} workload`, () => {
    let program;
    const expected = {};
    beforeAll(async () => {
      program = await buildNatively(join(GUEST_DIRECTORY, 'workloads', `${id}.c`), newFolder());
      for (const size of ['test', 'small']) expected[size] = await runProcess(program, [size, '1']);
    });

    it('passes its own check at every size', async () => {
      const large = await runProcess(program, ['large', '2']);
      for (const { output, exitCode } of [expected.test, expected.small, large]) {
        expect(output).toMatch(/\nchecksum: [0-9a-f]{16}\ncheck: passed\n$/);
        expect(exitCode).toBe(0);
      }
    });

    it.each([1, 3, 8])('prints on %i harts what it prints natively', async (harts) => {
      for (const size of ['test', 'small']) {
        expect(await runOnQemu(elfOf(id), { harts, args: [size] })).toEqual(expected[size]);
      }
    });

    it.each(['7', '255', '256'])('prints the same with %s threads', async (threads) => {
      expect(await runProcess(program, ['test', threads])).toEqual(expected.test);
    });
  });
}

describeWith([QEMU], "a workload's command line", () => {
  it.each([
    [[], 'no size given'],
    [['huge'], 'unknown size: huge'],
    [['test', '0'], 'threads must be from 1 to 256, not 0'],
    [['test', '2x'], 'threads must be from 1 to 256, not 2x'],
    [['test', '1', 'more'], 'unexpected argument: more'],
  ])('refuses %j', async (args, problem) => {
    const errors = `${problem}\nusage: fft test|small|large [threads]\n`;
    expect(await runOnQemu(elfOf('fft'), { args })).toEqual({ output: '', errors, exitCode: 2 });
  });
});

describe.each(WORKLOADS)('the committed $id.elf', ({ id }) => {
  it('has symbols, but no debug information and no mark of another kind of program', () => {
    const bytes = readFileSync(elfOf(id), 'latin1');
    expect(bytes).toContain('\0pthread_barrier_wait\0');
    for (const text of ['.debug_', '_cstart', 'tohost', 'program-name']) expect(bytes).not.toContain(text);
  });
});
