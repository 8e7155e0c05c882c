import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { sampleOf } from '../support/effort.ts';
import { runOnQemu, runProcess } from '../support/qemu.ts';
import { describeWith } from '../support/tools.ts';
import { buildForGuest, buildNatively, CROSS_GCC, QEMU, scratchFolders } from './build.ts';
import { PROGRAMS, sourceOf } from './programs.ts';

const newFolder = scratchFolders();

function filesIn(folder) {
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);
}

describeWith([CROSS_GCC, QEMU, 'gcc'], 'the runtime on QEMU', () => {
  it.each(sampleOf(PROGRAMS, 8))(
    'runs $name as the native C library does',
    async ({ name, harts, args, stdin }) => {
      const [elf, program] = await Promise.all([
        buildForGuest(sourceOf(name), newFolder()),
        buildNatively(sourceOf(name), newFolder()),
      ]);
      const [guestFolder, nativeFolder] = [newFolder(), newFolder()];
      const [guest, native] = await Promise.all([
        runOnQemu(elf, { harts, args, stdin, cwd: guestFolder }),
        runProcess(program, args, { stdin, cwd: nativeFolder }),
      ]);
      expect(native.output).not.toBe('');
      expect(guest).toEqual(native);
      expect(filesIn(guestFolder)).toEqual(filesIn(nativeFolder));
    },
  );
});

describeWith([CROSS_GCC, QEMU], 'the runtime and its machine', () => {
  let elf;
  const run = (harts, mode) => runOnQemu(elf, { harts, args: [mode] });
  beforeAll(async () => {
    elf = await buildForGuest(sourceOf('machine'), newFolder());
  });

  it.each([1, 2, 33, 256])('finds %i harts and runs a thread on each', async (harts) => {
    const output = `${harts} of ${harts} harts\nunfinished line\n`;
    expect(await run(harts, 'fill')).toEqual({ output, errors: '', exitCode: 0 });
  });

  it.each([1, 4])('explains in one line that %i harts are too few', async (harts) => {
    const { errors, exitCode } = await run(harts, 'overfill');
    expect(errors).toMatch(new RegExp(`^.* ${harts} hart.*main takes one.*raise machine\\.cores.*\\n$`));
    expect(exitCode).toBe(1);
  });

  it('refuses a stack that does not fit', async () => {
    expect((await run(2, 'huge-stack')).output).toContain('EAGAIN');
  });

  it('ends the run silently when a thread traps', async () => {
    expect(await run(2, 'trap')).toEqual({ output: '2 of 2 harts\n', errors: '', exitCode: 1 });
  });

  it('flushes output when another thread exits', async () => {
    expect(await run(2, 'exit')).toEqual({ output: '2 of 2 harts\nunfinished', errors: '', exitCode: 7 });
  });

  it('flushes output on abort', async () => {
    expect(await run(1, 'abort')).toEqual({ output: '1 of 1 harts\nunfinished', errors: '', exitCode: 1 });
  });

  it('reports a failed assertion', async () => {
    const { errors, exitCode } = await run(1, 'assert');
    expect(errors).toMatch(/assertion .*strcmp.* failed.*machine\.c/);
    expect(exitCode).toBe(1);
  });
});
