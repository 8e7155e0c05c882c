/**
 * electron-builder's hook that puts the command line into the Linux packages, as resources/cli. It has a Node of its
 * own, because the fuses stop Electron from acting as one. `extraResources` would take these files out of app.asar.
 */
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AfterPackContext } from 'electron-builder';

const root = join(import.meta.dirname, '..');
const PARTS = [
  'package.json',
  'bin',
  ...['cli.js', 'shard.js', 'simulator.js', 'renderer'].map((name) => `dist/${name}`),
  ...['elf', 'runtime'].map((name) => `src-sim/guest/${name}`),
  ...['package.json', 'LICENSE', 'lib', `prebuilds/linux-${process.arch}.node`].map(
    (name) => `node_modules/better-sqlite3/${name}`,
  ),
];
/** A later `npm install` removes this file's package, and keeps only the binary. */
const NODE_LICENCE = `node_modules/node/node_modules/node-linux-${process.arch}/LICENSE`;

export default function addCommandLine({ appOutDir, electronPlatformName }: AfterPackContext): void {
  if (electronPlatformName !== 'linux') return;
  const copy = (from: string, to = from): void =>
    cpSync(join(root, from), join(appOutDir, 'resources', 'cli', to), { recursive: true });
  for (const part of PARTS) copy(part);
  copy('packaging/faultline', 'faultline');
  // It is an optional dependency. Without it, the command looks for a Node on the path.
  if (!existsSync(join(root, 'node_modules/node/bin/node'))) return;
  copy('node_modules/node/bin/node', 'node');
  if (existsSync(join(root, NODE_LICENCE))) copy(NODE_LICENCE, 'LICENSE.node');
  else console.warn(`${NODE_LICENCE} is missing. Run "npm ci" before you make packages for others.`);
}
