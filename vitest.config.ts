import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BUNDLE } from './tests/support/bundle.ts';
import { byEffort, isAtLeast } from './tests/support/effort.ts';
import { LongestFirst } from './tests/support/order.ts';

export default defineConfig({
  resolve: { alias: { '#simulator': BUNDLE } },
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: ['tests/support/bundle.ts'],
    reporters: ['default', join(import.meta.dirname, 'tests/support/skipped.ts')],
    server: { deps: { external: [/simulator\.bundle\.js/] } },
    env: { ELECTRON_SKIP_BINARY_DOWNLOAD: '1' },
    tags: ['full', 'soak'].map((name) => ({ name, ...(!isAtLeast(name) && { skip: true }) })),
    // Test files share a worker, and so its fault-free runs and the code that the host has optimised.
    isolate: false,
    setupFiles: ['tests/support/clean-slate.ts'],
    unstubEnvs: true,
    unstubGlobals: true,
    maxWorkers: availableParallelism(),
    sequence: { sequencer: LongestFirst },
    // Tests build thousands of short-lived machines, which a larger young generation collects more cheaply.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: byEffort({ quick: 400_000, soak: 7_200_000 }),
    hookTimeout: 180_000,
  },
});
