import { CATALOGUE } from '#simulator';
import { expect, it } from 'vitest';
import { QEMU } from '../../guest/build.ts';
import { FULL, sampleOf } from '../../support/effort.ts';
import { runOnQemu } from '../../support/qemu.ts';
import { elfPathOf, run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

describeWith([QEMU], 'each workload', () => {
  for (const [turn, { id }] of CATALOGUE.workloads.entries()) {
    it.each(sampleOf([1, 3, 8], 3, turn))(
      `${id} prints on %i harts what it prints on QEMU`,
      async (harts) => {
        const { output } = await runOnQemu(elfPathOf(id), { harts, args: ['test'] });
        expect(output).toContain('check: passed');
        for (const kind of ['snooping', 'directory']) {
          const machine = { cores: harts, coherence: { kind } };
          expect(run(id, { machine })).toMatchObject({ outcome: 'completed', exitCode: 0, output });
        }
      },
    );
  }
});

it.each(['snooping', 'directory'])('256 cores with %s coherence print what one does', FULL, (kind) => {
  const expected = run('radix', { machine: { cores: 1 } }).output;
  expect(run('radix', { machine: { cores: 256, coherence: { kind } } }).output).toBe(expected);
});

it('reservations outlast the recalls of a direct-mapped shared cache', () => {
  const machine = {
    cores: 8,
    l1d: { size: 256, line: 32, latency: 3 },
    l2: { size: 2048, ways: 2, line: 128 },
    llc: { size: 4096, ways: 1, line: 128 },
    memory: { latency: 0 },
  };
  expect(run('pipeline', { machine, limits: { cycles: 2e7 } }).outcome).toBe('completed');
});

it('a 48 KiB cache with 12 ways can be built', () => {
  expect(run('fft', { machine: { l1d: { size: '48 KiB', ways: 12 } } }).output).toContain('check: passed');
});
