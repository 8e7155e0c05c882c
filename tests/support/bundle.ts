import { join } from 'node:path';
import { build } from 'esbuild';

/** What tests import as `#simulator`. Module by module, with its enums looked up, it would run many times slower. */
export const BUNDLE = join(import.meta.dirname, '../../test-results/simulator.bundle.js');

export async function setup() {
  await build({
    entryPoints: [join(import.meta.dirname, 'internals.ts')],
    outfile: BUNDLE,
    bundle: true,
    format: 'esm',
    mainFields: ['module', 'main'],
    platform: 'neutral',
    sourcemap: 'inline',
    logLevel: 'warning',
  });
}
