/** Times the command line, as a user would run it. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { verdict } from './measure.ts';

/** In bytes, of the largest process that `parent` has started. */
function largestChild(parent) {
  const listing = execFileSync('ps', ['-e', '-o', 'ppid=,rss='], { encoding: 'utf8' });
  const rows = listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  return 1024 * Math.max(0, ...rows.filter(([ppid]) => ppid === parent).map(([, size]) => size));
}

/** `workload` is a name and a size, and `campaign` the inside of a YAML mapping. */
export function settingsFor(workload, campaign) {
  const [name, size] = workload.split(' ');
  return ['--set', `workload={ name: ${name}, size: ${size} }`, '--set', `campaign={ ${campaign} }`];
}

/**
 * `faultline run` of the build in `root`. The wall time includes start-up and every fault-free run. `processorSeconds`
 * is that of the command and its workers, and `bytes` the peak of the largest worker.
 */
export async function timeRun(root, args) {
  const command = [
    process.execPath,
    join(root, 'bin', 'faultline.js'),
    'run',
    '--json',
    '--no-save',
    ...args,
  ];
  const start = performance.now();
  const child = spawn('bash', ['-c', '"$@" 2>/dev/null & echo $! >&2; wait; times >&2', 'bash', ...command]);
  const [pid] = await once(child.stderr, 'data');
  let bytes = 0;
  const watch = setInterval(() => (bytes = Math.max(bytes, largestChild(parseInt(pid)))), 1000);
  const [output, times] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  clearInterval(watch);
  const processorSeconds = [...times.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, m, s]) => sum + 60 * m + Number(s),
    0,
  );
  return { seconds: (performance.now() - start) / 1000, processorSeconds, bytes, json: JSON.parse(output) };
}

export const report = (title, value, isMet) => console.log(`${title}: ${value} (${verdict(isMet)})`);

export const percent = (share) => `${(100 * share).toPrecision(3)}%`;
export const intervalOf = ({ value, low, high }) => `${percent(value)} [${percent(low)}, ${percent(high)}]`;
