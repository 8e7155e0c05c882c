/** Builds dist/. With `node` or `renderer` as its argument, builds only that part. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build as bundle, type BuildOptions } from 'esbuild';

const root = join(import.meta.dirname, '..');
const [only] = process.argv.slice(2);

const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node22',
  format: 'esm',
  mainFields: ['module', 'main'],
  external: ['better-sqlite3', 'electron'],
  loader: { '.sql': 'text' },
  outdir: 'dist',
  logLevel: 'warning',
  // Some dependencies are CommonJS, and need a `require` for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};

if (!only) rmSync(join(root, 'dist'), { recursive: true, force: true });
if (only !== 'renderer') {
  // Bundling also turns the simulator's const enums into literals, which its speed depends on.
  await bundle({
    ...common,
    entryPoints: {
      cli: 'src-main/cli/main.ts',
      simulator: 'src-main/simulator/main.ts',
      shard: 'src-main/simulator/shard.ts',
      electron: 'src-main/electron/main.ts',
      'electron-installer': 'src-main/cli/electron-installer.ts',
      library: 'src-sim/index.ts',
    },
  });
  await bundle({
    ...common,
    entryPoints: ['src-main/electron/preload.ts'],
    format: 'cjs',
    banner: {},
    outExtension: { '.js': '.cjs' },
  });
}
if (only !== 'node') {
  const { build } = await import('vite');
  await build({
    configFile: join(root, 'vite.config.ts'),
    root: join(root, 'src-renderer'),
    logLevel: 'warn',
  });
}
