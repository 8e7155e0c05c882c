#!/usr/bin/env node
// Starts the command line on a Node that can run it: this one, or the one installed as our optional dependency.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** better-sqlite3 crashes on anything older. */
const OLDEST_NODE = 22;
const cli = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`faultline: ${message}`);
  process.exit(1);
}

function installedNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).findLast(existsSync);
  } catch {
    return undefined;
  }
}

if (!existsSync(cli)) fail('it has not been built yet; run "npm install" in its folder');
if (parseInt(process.versions.node) >= OLDEST_NODE) await import(cli.href);
else {
  const node = installedNode();
  if (!node)
    fail(`it needs Node ${OLDEST_NODE} or later; upgrade Node, or install again with optional dependencies`);
  // Given our pid, it ends when we do, however we are killed.
  const env = { ...process.env, FAULTLINE_LAUNCHER: String(process.pid) };
  const child = spawn(node, [fileURLToPath(cli), ...process.argv.slice(2)], { stdio: 'inherit', env });
  // A Windows console tells the child itself, and a signal from us would kill it without warning.
  const pass = (signal) => process.platform === 'win32' || child.kill(signal);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, pass);
  child.on('error', (error) => fail(`cannot start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    // We end as it did, so that a shell loop stops at Ctrl-C.
    process.exitCode = 1;
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
