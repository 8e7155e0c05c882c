import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildForGuest, buildNatively } from '../../guest/build.ts';
import { PROGRAMS, sourceOf } from '../../guest/programs.ts';
import { assemble, CROSS_GCC, crossCompile } from '../../support/assembly.ts';
import { sampleOf } from '../../support/effort.ts';
import { runProcess } from '../../support/qemu.ts';
import { run } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();

describeWith([CROSS_GCC, 'gcc'], 'pthreads programs', () => {
  it.each(sampleOf(PROGRAMS, 4))(
    '$name prints what it prints natively',
    async ({ name, harts, args, stdin }) => {
      const [elf, program] = await Promise.all([
        buildForGuest(sourceOf(name), newFolder()),
        buildNatively(sourceOf(name), newFolder()),
      ]);
      const native = await runProcess(program, args, { stdin, cwd: newFolder() });
      const ours = run(readFileSync(elf), { machine: { cores: harts } }, { args, stdin });
      // Our console holds both streams, mixed.
      const comparable = (text) => (native.errors ? [...text].sort().join('') : text);
      expect([comparable(ours.output), ours.exitCode]).toEqual([
        comparable(native.output + native.errors),
        native.exitCode,
      ]);
    },
  );

  it('more threads than harts is one message with the remedy', async () => {
    const elf = readFileSync(await buildForGuest(sourceOf('machine'), newFolder()));
    const { outcome, detail } = run(elf, { machine: { cores: 2 } }, { args: ['overfill'] });
    expect([outcome, detail]).toEqual(['crash', expect.stringContaining('raise machine.cores')]);
  });
});

describeWith([CROSS_GCC], 'stock picolibc programs', () => {
  const stock = (source, ...flags) =>
    crossCompile(`#include <stdio.h>\n${source}`, 'c', [
      '--specs=picolibc.specs',
      '--oslib=semihost',
      ...flags,
    ]);
  const HELLO = 'int n = 40; int main(void) { printf("hello %d\\n", n + 2); return 3; }';

  it.each([
    ['at the default addresses', ['--crt0=semihost']],
    ['at other addresses', ['--crt0=semihost', '-Wl,--defsym=__flash=0x80000000,--defsym=__ram=0x80200000']],
    ['with the start-up code that never exits', []],
  ])('run once on a 4-core machine, %s', (_, flags) => {
    expect(run(stock(HELLO, ...flags))).toMatchObject({
      outcome: 'completed',
      output: 'hello 42\n',
      exitCode: 3,
    });
  });

  it('see their arguments and listed files, and nothing else of the host', () => {
    const elf = stock(
      `int main(int argc, char **argv) {
        char line[40];
        FILE *in = fopen(argv[argc - 1], "r"), *out = fopen("out.txt", "w");
        fputs(fgets(line, sizeof line, in), out);
        fclose(out);
        return fopen("package.json", "r") != NULL;
      }`,
      '--crt0=semihost',
    );
    const files = [{ name: 'in.txt', bytes: Buffer.from('copied\n') }];
    expect(run(elf, {}, { args: ['in.txt'], files })).toMatchObject({
      exitCode: 0,
      files: [{ name: 'out.txt', content: 'copied\n' }],
    });
  });

  it('can neither read, change, remove nor make a host file, nor run a command', () => {
    const folder = newFolder({ 'ours.txt': 'private' });
    const elf = stock(
      `#include <semihost.h>
      int main(void) {
        const char *ours = ${JSON.stringify(join(folder, 'ours.txt'))}, *made = ${JSON.stringify(join(folder, 'made.txt'))};
        printf("%d %d ", fopen(ours, "r") != NULL, sys_semihost_rename(ours, made) == 0);
        printf("%d %d", sys_semihost_remove(ours) == 0, sys_semihost_system("true") == 0);
        FILE *out = fopen(ours, "w");
        fputs("changed", out);
        return fclose(out);
      }`,
      '--crt0=semihost',
    );
    expect(run(elf)).toMatchObject({ output: '0 0 0 0', files: [{ content: 'changed' }] });
    expect([readdirSync(folder), readFileSync(join(folder, 'ours.txt'), 'utf8')]).toEqual([
      ['ours.txt'],
      'private',
    ]);
  });
});

describeWith([CROSS_GCC], 'bare programs', () => {
  const tohost = (value) => assemble(`li t0, ${value}; sw t0, tohost, t1; j .; .data; tohost: .quad 0`);

  it('end through tohost', () => {
    expect([1, 11].map((value) => run(tohost(value)).exitCode)).toEqual([0, 5]);
  });

  it('read, write, grow the heap and use a supplied stack through ecall', () => {
    const elf = assemble(`
      li a0, 0; li a7, 214; ecall; mv s0, a0
      addi a0, s0, 1000; ecall; sub s1, a0, s0
      li a0, 1; addi a1, sp, -256; li a7, 80; ecall; add s1, s1, a0
      li a0, 0; mv a1, s0; li a2, 100; li a7, 63; ecall
      mv a2, a0; li a0, 1; mv a1, s0; li a7, 64; ecall
      li a0, 0; li a7, 57; ecall; add s1, s1, a0
      exit s1`);
    expect(run(elf, {}, { stdin: 'echo\n' })).toMatchObject({ output: 'echo\n', exitCode: 1000 });
  });

  it.each([
    [
      'an unknown ecall',
      'li a7, 220; ecall',
      'crash',
      /unknown host call: system call 220.*docs\/programs.md/,
    ],
    [
      'an unknown semihosting call',
      'li a0, 0x77; slli zero, zero, 31; ebreak; srai zero, zero, 7',
      'crash',
      /unknown host call.*0x77/,
    ],
    ['`j .`', 'j .', 'hang', /never exits.*j \..*call exit\(\)/],
    ['a loop that changes nothing', '1: nop; j 1b', 'hang', /never exits: core 0 is spinning.*call exit\(\)/],
    [
      'an endless loop',
      '1: addi t0, t0, 1; j 1b',
      'hang',
      /had not ended after 100,000 instructions.*raise limits.instructions/,
    ],
    ['endless output', '1: print t0; j 1b', 'hang', /wrote more than 1 KiB.*raise limits.output/],
    ['a sleep that nothing ends', 'wfi', 'hang', /deadlock: core 0 is asleep/],
  ])('are told the cause and the remedy for %s', (_, text, outcome, detail) => {
    expect(run(assemble(text), { limits: { instructions: 100_000, output: 1024 } })).toMatchObject({
      outcome,
      detail: expect.stringMatching(detail),
    });
  });
});
