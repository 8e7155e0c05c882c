import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveExperiment, Run } from '#simulator';
import { beforeAll, expect, it } from 'vitest';
import { buildForGuest } from '../../../guest/build.ts';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL, seeds } from '../../../support/effort.ts';
import { randomFrom } from '../../../support/random.ts';
import { inputsOf } from '../../../support/runs.ts';
import { scratchFolders } from '../../../support/scratch.ts';
import { describeWith } from '../../../support/tools.ts';
import { redundantMachine } from './experiments.ts';

const newFolder = scratchFolders();

describeWith([CROSS_GCC], 'DCC without a fault', () => {
  let elf;
  let unprotected;
  const run = (written) =>
    new Run(resolveExperiment({ ...written, workload: { elf: 'mini' } }), {
      ...inputsOf(elf),
      name: 'mini',
    }).finish();
  beforeAll(async () => {
    elf = readFileSync(await buildForGuest(join(import.meta.dirname, 'locks-and-barriers.c'), newFolder()));
    unprotected = run({}).output;
  });

  function expectNoSuspicion(written) {
    const { outcome, output, stats, detail } = run(written);
    const seen = [outcome, output, stats['dcc.votes']];
    expect(seen, `${detail}; ${JSON.stringify(written)}`).toEqual(['completed', unprotected, 0]);
  }

  it('suspects no core when races keep its partner from drawing level', FULL, () => {
    const machine = {
      l1d: { size: 8192, ways: 4, line: 32, replacement: 'random' },
      l1i: { size: 512, ways: 4, line: 32, replacement: 'fifo' },
      coherence: { protocol: 'mosi' },
      memory: { latency: 10, jitter: 5 },
    };
    for (const seed of [416_296_039, ...seeds({ quick: 40, soak: 400 })])
      expectNoSuspicion({ seed, machine, schemes: [{ id: 'dcc', input: 'relaxed' }] });
  });

  it('gets on, on random machines, even with intervals shorter than a miss', FULL, () => {
    for (const seed of seeds({ quick: 60, soak: 1500 })) {
      const random = randomFrom(seed);
      const written = { ...redundantMachine('dcc', random), seed };
      written.machine.memory.latency = random.pick([0, 20, 100, 600]);
      written.schemes[0].input = random.pick(['relaxed', 'ageTable']);
      written.schemes[0].interval = random.pick([100, 300, 1000, 10_000]);
      written.limits = { cycles: 3e7 };
      expectNoSuspicion(written);
    }
  });

  it('lets an sc.w succeed although every lr.w outlasts the interval', FULL, () => {
    const machine = { coherence: { protocol: 'moesi' }, network: { period: 30 } };
    expectNoSuspicion({ machine, schemes: [{ id: 'dcc', interval: 100 }], limits: { cycles: 5e6 } });
  });
});
