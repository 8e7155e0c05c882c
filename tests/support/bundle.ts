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
    platform: 'node',
    // The library of quantile functions is CommonJS, and needs a `require` for Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
    sourcemap: 'inline',
    logLevel: 'warning',
  });
}
