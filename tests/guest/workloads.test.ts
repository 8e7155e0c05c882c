import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  buildWorkload,
  describeToolchain,
  fingerprintOf,
  RECORD_NAME,
} from '../../scripts/build-workloads.ts';
import { WORKLOADS } from '../../src-sim/guest/workloads.ts';
import { FULL, sampleOf } from '../support/effort.ts';
import { runOnQemu, runProcess } from '../support/qemu.ts';
import { describeWith } from '../support/tools.ts';
import { buildForGuest, buildNatively, CROSS_GCC, GUEST_DIRECTORY, QEMU, scratchFolders } from './build.ts';

const newFolder = scratchFolders();
const elfOf = (id) => join(GUEST_DIRECTORY, 'elf', `${id}.elf`);
const record = JSON.parse(readFileSync(join(GUEST_DIRECTORY, 'elf', RECORD_NAME), 'utf8'));

/** `slti zero, zero, code`, as it lies in memory. */
const hint = (code) => Buffer.from([0x13, 0x20, code << 4, 0x00]);

for (const { id } of sampleOf(WORKLOADS, 4)) {
  describeWith([QEMU, 'gcc'], `the ${id} workload`, () => {
    let program;
    const expected = {};
    beforeAll(async () => {
      program = await buildNatively(join(GUEST_DIRECTORY, 'workloads', `${id}.c`), newFolder());
      for (const size of ['test', 'small']) expected[size] = await runProcess(program, [size, '1']);
    });

    it('passes its own check at every size', FULL, async () => {
      const large = await runProcess(program, ['large', '1']);
      for (const { output, exitCode } of [expected.test, expected.small, large]) {
        expect(output).toMatch(/\nchecksum: [0-9a-f]{16}\ncheck: passed\n$/);
        expect(exitCode).toBe(0);
      }
    });

    it.each([
      ['test', 1],
      ['test', 8],
      ['small', 3],
    ])('prints at size %s on %i harts what it prints natively', async (size, harts) => {
      expect(await runOnQemu(elfOf(id), { harts, args: [size] })).toEqual(expected[size]);
    });

    it.each(['2', '6', '7', '255', '256'])('prints the same with %s threads', async (threads) => {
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

/** `random_at` of workload.h. */
function randomAt(index) {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x6c8e9cf5);
  bits = Math.imul(bits ^ (bits >>> 13), 0xb5297a4d);
  return (bits ^ (bits >>> 16)) >>> 0;
}

function modularPower(base, exponent, modulus) {
  if (exponent === 0n) return 1n;
  const half = modularPower(base, exponent / 2n, modulus);
  return (half * half * (exponent % 2n ? base : 1n)) % modulus;
}

describeWith([QEMU], 'a result worked out another way', () => {
  const outputOf = async (id) => (await runOnQemu(elfOf(id), { args: ['test'] })).output;

  it("sha has the digests of Node's SHA-1 and square root", async () => {
    const output = await outputOf('sha');
    const [messages, roots] = /(\d+) messages of (\d+)/.exec(output).slice(1).map(Number);
    let combined = 0n;
    for (let message = 0; message < messages; message++) {
      const bytes = Buffer.alloc(2 * roots);
      for (let i = 0; i < roots; i++) {
        bytes.writeUInt16BE(Math.floor(Math.sqrt(randomAt(message * roots + i))), 2 * i);
      }
      combined ^= BigInt(`0x${createHash('sha1').update(bytes).digest('hex')}`);
    }
    expect(output).toContain(`xor of digests: ${combined.toString(16).padStart(40, '0')}\n`);
  });

  it('multiply has the powers that BigInt gives', async () => {
    const output = await outputOf('multiply');
    const [words, exponent, modulus] = /(\d+) words to the power (\d+) modulo (\d+)/
      .exec(output)
      .slice(1)
      .map(BigInt);
    let sum = 0n;
    for (let word = 0; word < words; word++) {
      sum += modularPower((BigInt(randomAt(word)) * modulus) >> 32n, exponent, modulus);
    }
    expect(output).toContain(`sum of ciphertext: ${BigInt.asUintN(32, sum)}\n`);
  });
});

describeWith([CROSS_GCC], 'faultline.h', () => {
  it('is found by the compiler, and makes each mark one instruction', async () => {
    const folder = newFolder();
    const source = join(folder, 'marks.c');
    writeFileSync(
      source,
      '#include <faultline.h>\nint main(void) { faultline_roi_begin(); faultline_roi_end(); }\n',
    );
    const bytes = readFileSync(await buildForGuest(source, folder));
    expect(bytes.includes(Buffer.concat([hint(1), hint(2)]))).toBe(true);
  });
});

describeWith([CROSS_GCC], 'a fresh build', FULL, () => {
  // The fingerprints cover every workload's sources. One rebuild covers the compiler's own flags.
  it('has the same bytes as the committed file', async ({ skip }) => {
    skip((await describeToolchain()) !== record.toolchain, `needs ${record.toolchain}`);
    const rebuilt = readFileSync(await buildWorkload('nbody', newFolder()));
    expect(rebuilt.equals(readFileSync(elfOf('nbody'))), 'run node scripts/build-workloads.ts').toBe(true);
  });
});

describe.each(WORKLOADS)('the committed executable of $id', ({ id }) => {
  it('was built from the present sources', () => {
    expect(fingerprintOf(id, elfOf(id)), 'run node scripts/build-workloads.ts').toEqual(record.workloads[id]);
  });

  it('marks a region of interest', () => {
    const bytes = readFileSync(elfOf(id));
    expect([bytes.includes(hint(1)), bytes.includes(hint(2))]).toEqual([true, true]);
  });

  it('has symbols, but no debug information and no mark of another kind of program', () => {
    const bytes = readFileSync(elfOf(id), 'latin1');
    expect(bytes).toContain('\0pthread_barrier_wait\0');
    for (const text of ['.debug_', '_cstart', 'tohost', 'program-name']) expect(bytes).not.toContain(text);
  });
});
