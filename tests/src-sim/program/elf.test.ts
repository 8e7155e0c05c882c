import { readFileSync } from 'node:fs';
import { InputError, readElf } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC, crossCompile } from '../../support/assembly.ts';
import { seedAt } from '../../support/effort.ts';
import { FUZZ, mutatedBytes } from '../../support/fuzz.ts';
import { randomFrom } from '../../support/random.ts';
import { elfPathOf, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

const good = readFileSync(elfPathOf('fft'));

function patched(change) {
  const copy = Buffer.from(good);
  change(copy);
  return copy;
}

it.each([
  ['an x86-64 program', patched((elf) => elf.writeUInt16LE(62, 18)), /built for x86-64.*faultline cc/],
  ['a shared object', patched((elf) => elf.writeUInt16LE(3, 16)), /dynamically linked.*-static/],
  ['a program with an interpreter', patched((elf) => elf.writeUInt32LE(3, 52)), /dynamically linked/],
  ['a cut header', good.subarray(0, 30), /truncated: it has 30 bytes/],
  ['a cut body', good.subarray(0, 9000), /truncated.*copy or build it again/],
  ['an empty file', Buffer.alloc(0), /is empty/],
  ['C source', Buffer.from('#include <stdio.h>\nint main() {}'), /source code.*faultline cc/],
  ['a trace', Buffer.from('R 0x7fff1230\nW 0x7fff1238\nR 0x00400100\n'), /looks like a trace/],
])('refuses %s, with the remedy', (_, bytes, message) => {
  expect(() => readElf(bytes, 'given')).toThrow(message);
});

describeWith([CROSS_GCC], 'real files of the wrong kind', () => {
  it.each([
    [['-march=rv64gc', '-mabi=lp64d', '-nostdlib'], /RV64.*-march=rv32imafdc/],
    [['-c'], /relocatable.*link it/],
  ])('built with %j are refused', (flags, message) => {
    expect(() => readElf(crossCompile('void _start(void) {}', 'c', flags), 'given')).toThrow(message);
  });
});

it('either runs a damaged file or says what is wrong', () => {
  const random = randomFrom(seedAt(1));
  const limits = { instructions: 2000, cycles: 100_000 };
  const refusals = Array.from({ length: 300 * FUZZ }, (_, i) => {
    // Its headers are at its two ends.
    const place = () => (random.chance(0.7) ? random.below(200) : good.length - 4 - random.below(600));
    const edge = () => random.pick([0, 1, 0xffff, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, good.length]);
    const elf = [
      () => patched((copy) => [1, 2, 3].forEach(() => (copy[place()] = random.word()))),
      () => patched((copy) => copy.writeUInt32LE(edge(), place() & ~3)),
      () => mutatedBytes(good, random),
    ][i % 3]();
    try {
      return void start(elf, { machine: { cores: 1 }, limits }).finish();
    } catch (error) {
      return error;
    }
  }).filter(Boolean);
  expect(refusals.length).toBeGreaterThan(20);
  expect(refusals.filter((error) => !(error instanceof InputError))).toEqual([]);
});
