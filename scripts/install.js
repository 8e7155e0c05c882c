// Installs the dependencies if they are missing or out of date. It runs before they exist, on the system's Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = new URL('../node_modules/.installed', import.meta.url);
const lock = createHash('sha256')
  .update(readFileSync(new URL('../package-lock.json', import.meta.url)))
  .digest('hex');

// npm calls this with --done at the end of every install.
if (process.argv.includes('--done')) writeFileSync(stamp, lock);
else if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
  // `npm ci` starts by deleting node_modules, where the Node that is running this may live.
  const command = existsSync(new URL('../node_modules', import.meta.url)) ? 'install' : 'ci';
  const { status } = spawnSync(`npm ${command} --include=dev --include=optional --loglevel=error`, {
    cwd: new URL('..', import.meta.url),
    stdio: ['ignore', 2, 2],
    shell: true,
  });
  process.exit(status ?? 1);
}
