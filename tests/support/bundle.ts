import { join } from 'node:path';
import { build } from 'esbuild';

/** What tests import as `#simulator`. Module by module, with its enums looked up, it would run many times slower. */
export const BUNDLE = join(import.meta.dirname, '../../test-results/simulator.bundle.js');

/** How tests bundle the simulator. Its library of quantile functions is CommonJS, and needs a `require` for Node's modules. */
export const BUNDLING = {
  bundle: true,
  format: 'esm',
  mainFields: ['module', 'main'],
  platform: 'node',
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

export async function setup() {
  await build({
    ...BUNDLING,
    entryPoints: [join(import.meta.dirname, 'internals.ts')],
    outfile: BUNDLE,
    sourcemap: 'inline',
    logLevel: 'warning',
  });
}
