/** Builds the simulator with the manual's example in its catalogue, as a reader would. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, expect, it } from 'vitest';
import { parse } from 'yaml';
import { BUNDLING } from '../support/bundle.ts';
import { elfPathOf, inputsOf, outputOf, ROOT } from '../support/runs.ts';
import { scratchFolders } from '../support/scratch.ts';

const page = readFileSync(join(ROOT, 'docs', 'adding-a-scheme.md'), 'utf8');
const blockOf = (language) => page.split(`\`\`\`${language}\n`)[1].split('```')[0];
const EXPERIMENT = parse(blockOf('yaml'));
const outfile = join(scratchFolders()(), 'simulator.bundle.js');
let run;

function addExample({ onLoad, onResolve }) {
  const file = join(ROOT, 'src-sim', 'schemes', 'shadow', 'shadow.ts');
  onResolve({ filter: /shadow\/shadow\.ts$/ }, () => ({ path: file }));
  // Its own folder does not exist, so its imports lead from one beside it.
  onLoad({ filter: /shadow.shadow\.ts$/ }, () => ({
    contents: blockOf('ts'),
    loader: 'ts',
    resolveDir: join(ROOT, 'src-sim', 'schemes', 'parity'),
  }));
  onLoad({ filter: /schemes.catalogue\.ts$/ }, ({ path }) => ({
    contents: `import { shadow } from './shadow/shadow.ts';${readFileSync(path, 'utf8').replace('\n];', 'shadow];')}`,
    loader: 'ts',
  }));
}

beforeAll(async () => {
  await build({
    entryPoints: [join(ROOT, 'src-sim', 'index.ts')],
    outfile,
    ...BUNDLING,
    plugins: [{ name: 'example', setup: addExample }],
  });
  const { resolveExperiment, Run } = await import(pathToFileURL(outfile).href);
  const inputs = inputsOf(readFileSync(elfPathOf('fft')), { args: ['test'] });
  run = (changes) => new Run(resolveExperiment({ ...EXPERIMENT, ...changes }), inputs).finish();
});

const struck = (changes) => ({ faults: [{ ...EXPERIMENT.faults[0], ...changes }] });

it('raises no alarm without a fault, and has its statistic and its storage', () => {
  const { output, alarms, stats, storage } = run({ faults: [] });
  expect([output, alarms, storage['shadow.copy']]).toEqual([outputOf('fft'), 0, 4 * 32 * 16]);
  expect(stats['shadow.checks']).toBeGreaterThan(stats.instructions);
});

it.each([
  ['due', {}],
  ['crash', struck({ bit: 30 })],
  ['due', { ...struck({ bit: 30 }), schemes: [{ id: 'shadow', bits: 32 }] }],
  ['due', struck({ site: 'shadow.copy' })],
  ['recovered', { preset: 'safetynet', schemes: ['shadow', 'safetynet'], detector: { kind: 'none' } }],
])('ends as %s with %j', (outcome, changes) => {
  expect(run(changes).outcome).toBe(outcome);
});
