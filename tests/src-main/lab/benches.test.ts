import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { C17, runBench } from '../../support/circuits.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const scratch = scratchFolders();

it(
  'a bench run waits its turn, and gives the same result when paused and resumed on other workers',
  FULL,
  async () => {
    const { api, finished } = openTestLab(scratch());
    const bench = { circuit: 'adder', mantissaBits: 4, vectors: 4096 };
    const [first, second] = [
      await api.start({ bench }, { workers: 1 }),
      await api.start({ bench: 'multiplier-block' }, { workers: 1 }),
    ];
    expect((await api.queue()).map(({ run }) => run.status)).toEqual(['running', 'queued']);
    await expect
      .poll(async () => (await api.getRun(first)).finished, { ...PATIENTLY, interval: 1 })
      .toBeGreaterThan(0);
    await api.pause(first);
    expect((await api.bench(first)).warnings).toEqual([expect.stringContaining('only the first')]);
    await api.proceed(first, { workers: 2 });
    await finished(first);
    const { results, ...summary } = runBench(bench);
    expect((await api.bench(first)).summary).toEqual(summary);
    const [worst] = await api.benchFaults(first, { block: 'primary.add', limit: 1 });
    expect(worst).toEqual(results[worst.index]);
    expect(
      (await api.probe({ bench }, { fault: worst.fault.name, vector: worst.vector })).probe.verdict,
    ).toBe('escaped');
    expect((await api.compareBenches([first, second])).warnings).toEqual([
      expect.stringContaining('different circuits'),
    ]);
  },
);

it('a netlist is run, compared, exported and moved from the command line, and outlives its file', async () => {
  const folder = scratch({
    'c17.bench': Buffer.from(`\ufeff${C17.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'bad.yaml': 'bench:\n  circuit: adder\n  mantisaBits: 4\n',
    'loop.bench': 'INPUT(a)\nOUTPUT(y)\ny = OR(a, y)\n',
  });
  const [here, there] = [commandLine(folder), commandLine(scratch())];
  const whole = await here.json('run', 'c17.bench');
  expect(whole).toMatchObject({
    kind: 'bench',
    status: 'done',
    vectors: 32,
    overall: { faults: 34, exposed: 34 },
  });
  expect(await here.json('circuit', 'c17.bench', 'inputs=11111', '--fault', '10 stuck-at-1')).toMatchObject({
    verdict: 'detected',
    rows: [{ right: '10', actual: '00' }],
  });
  rmSync(join(folder, 'c17.bench'));
  await here.call('export', whole.id, '-o', 'c17.faultline');
  await there.json('import', join(folder, 'c17.faultline'));
  const few = await there.json('run', '--from', whole.id, '--set', 'bench.vectors=2');
  expect(few.overall.exposed).toBeLessThan(34);
  expect((await there.json('compare', whole.id, few.id)).differences).toEqual([
    { path: 'bench.vectors', values: ['4096', '2'] },
  ]);
  const faults = await there.json('export', few.id, '--table', 'trials');
  expect([faults.length, faults.filter(({ detected }) => detected > 0).length]).toEqual([
    34,
    few.overall.exposed,
  ]);

  expect(await here.call('run', 'bad.yaml')).toMatchObject({
    exitCode: 2,
    errors: expect.stringMatching(/line 3: .*"mantissaBits"/),
  });
  expect(await here.call('run', 'loop.bench')).toMatchObject({
    exitCode: 2,
    errors: expect.stringContaining('loop.bench, line 3'),
  });
});
