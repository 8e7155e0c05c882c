import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { compile } from '../../src-main/lab/compiler.ts';
import { InputError } from '../../src-sim/errors.ts';
import { FULL } from '../support/effort.ts';
import { runOnQemu } from '../support/qemu.ts';
import { describeWith, findTool } from '../support/tools.ts';
import { CROSS_GCC, GUEST_DIRECTORY, QEMU, scratchFolders } from './build.ts';

const newFolder = scratchFolders();
const SUCCESS = { status: 0, diagnostics: '' };

let cwd;
beforeEach(() => {
  cwd = newFolder();
});
afterEach(() => vi.unstubAllEnvs());

const write = (name, text, mode = 0o644) => writeFileSync(join(cwd, name), text, { mode });
const cc = (...args) => compile({ args, guestDirectory: GUEST_DIRECTORY, cwd });

describeWith([CROSS_GCC, QEMU], 'compile', () => {
  it('links objects that were compiled apart, with spaces in every path', async () => {
    const guestDirectory = join(cwd, 'guest copy');
    cpSync(join(GUEST_DIRECTORY, 'runtime'), join(guestDirectory, 'runtime'), { recursive: true });
    write('my part.c', 'int answer(void) { return 42; }\n');
    write('my main.c', 'int answer(void);\nint main(void) { return answer(); }\n');
    expect(await cc('-pthread', '-c', 'my part.c', 'my main.c')).toMatchObject(SUCCESS);
    const args = ['my part.o', 'my main.o', '-l', 'pthread', '-lrt', '-o', 'my program'];
    expect(await compile({ args, guestDirectory, cwd })).toMatchObject(SUCCESS);
    expect((await runOnQemu(join(cwd, 'my program'))).exitCode).toBe(42);
  });

  it("keeps the user's flags and names away from the runtime", async () => {
    write(
      'old.txt',
      `#include <pthread.h>
       #include <semaphore.h>
       #include <stdio.h>
       int harts = 1, lock = 2;
       int getline(void) { return Word; }
       static void *work(void *text) { printf("%s %d\\n", (char *)text, getline() + harts + lock); return 0; }
       int main(void) {
         pthread_t thread;
         pthread_create(&thread, NULL, work, "sum");
         return pthread_join(thread, NULL);
       }\n`,
    );
    const flags = ['-std=c89', '-pedantic', '-Wall', '-Wextra', '-Werror', '-O0', '-g', '-DWord=4'];
    expect(await cc(...flags, '-x', 'c', 'old.txt', '-o', 'old.elf')).toMatchObject(SUCCESS);
    expect(await runOnQemu(join(cwd, 'old.elf'), { harts: 2 })).toMatchObject({
      output: 'sum 7\n',
      exitCode: 0,
    });
  });

  it('optimises unless told otherwise, and returns what -E prints', async () => {
    write('a.c', '#ifdef __OPTIMIZE__\noptimised\n#else\nplain\n#endif\n');
    expect((await cc('-E', '-P', 'a.c')).output.trim()).toBe('optimised');
    expect((await cc('-E', '-P', '-O0', 'a.c')).output.trim()).toBe('plain');
  });

  it('orders earlier stores before a releasing compare-and-exchange', async () => {
    write(
      'a.c',
      `#include <stdatomic.h>
       int publish(atomic_int *flag, int *old) {
         return atomic_compare_exchange_weak_explicit(flag, old, 1, memory_order_release, memory_order_relaxed);
       }\n`,
    );
    expect(await cc('-S', 'a.c')).toMatchObject(SUCCESS);
    expect(readFileSync(join(cwd, 'a.s'), 'utf8')).toMatch(/fence[^]*lr\.w|sc\.w\.(aq)?rl/);
  });

  it("returns GCC's complaints", FULL, async () => {
    write('broken.c', 'int main(void) { return missing; }\n');
    const complaint = (pattern) => ({ status: 1, diagnostics: expect.stringMatching(pattern) });
    expect(await cc('broken.c', '-o', 'broken.elf')).toMatchObject(complaint(/broken\.c:1:.*missing/));
    expect(existsSync(join(cwd, 'broken.elf'))).toBe(false);
    expect(await cc('-o', 'nothing.elf')).toMatchObject(complaint(/no input files/));
    expect(await cc('-fnot-a-flag', 'broken.c')).toMatchObject(complaint(/not-a-flag/));
  });

  it(
    'builds the same bytes wherever it is run, with the compiler that FAULTLINE_CC names',
    FULL,
    async () => {
      const folders = [cwd, newFolder()];
      for (const folder of folders) writeFileSync(join(folder, 'a.c'), 'int main(void) { return 0; }\n');
      vi.stubEnv('FAULTLINE_CC', findTool(CROSS_GCC));
      await Promise.all(
        folders.map((cwd) => compile({ args: ['a.c'], guestDirectory: GUEST_DIRECTORY, cwd })),
      );
      const [first, second] = folders.map((folder) => readFileSync(join(folder, 'a.out')));
      expect(first.equals(second)).toBe(true);
      expect(first.includes(GUEST_DIRECTORY)).toBe(false);
    },
  );
});

describe('compile without its tools', () => {
  async function expectRefusal(pattern) {
    const error = await cc('a.c').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(pattern);
  }

  it('says how to get a compiler', async () => {
    vi.stubEnv('FAULTLINE_CC', '');
    vi.stubEnv('PATH', cwd);
    await expectRefusal(/No RISC-V C compiler.*apt install gcc-riscv64-unknown-elf/);
  });

  it('names a FAULTLINE_CC that is not there', async () => {
    vi.stubEnv('FAULTLINE_CC', join(cwd, 'absent-gcc'));
    await expectRefusal(/FAULTLINE_CC names .*absent-gcc/);
  });

  it.skipIf(process.platform === 'win32')('says how to get picolibc', async () => {
    write('bare-gcc', '#!/bin/sh\necho picolibc.specs\n', 0o755);
    vi.stubEnv('FAULTLINE_CC', join(cwd, 'bare-gcc'));
    await expectRefusal(/bare-gcc has no picolibc.*apt install .*picolibc-riscv64-unknown-elf/);
  });
});
