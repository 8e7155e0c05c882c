/** What acceleration and a second worker buy a campaign, and what it costs in memory. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ROOT, verdict } from './measure.ts';

const TRIALS = 300;
const GUARDED_TRIALS = 60;
const GUARDED = ['--set', 'schemes=[dvsc, safetynet]'];
const SITES = '[core.register, l1d.data, memory]';

/** In bytes, of the largest process that `parent` has started. */
function largestChild(parent) {
  const listing = execFileSync('ps', ['-e', '-o', 'ppid=,rss='], { encoding: 'utf8' });
  const rows = listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  return 1024 * Math.max(0, ...rows.filter(([ppid]) => ppid === parent).map(([, size]) => size));
}

/** The wall time includes start-up, the survey and every worker's fault-free run. */
async function campaign(size, trials, ...flags) {
  const settings = [
    `workload={ name: fft, size: ${size} }`,
    `campaign={ trials: ${trials}, sites: ${SITES} }`,
  ];
  const start = performance.now();
  const child = spawn(
    process.execPath,
    [
      join(ROOT, 'bin', 'faultline.js'),
      'run',
      '--json',
      '--no-save',
      ...settings.flatMap((setting) => ['--set', setting]),
      ...flags,
    ],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  );
  let bytes = 0;
  const watch = setInterval(() => (bytes = Math.max(bytes, largestChild(child.pid))), 1000);
  const [output] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  clearInterval(watch);
  return { seconds: (performance.now() - start) / 1000, bytes, counts: JSON.parse(output).counts };
}

export async function benchCampaigns() {
  const report = (title, { seconds, bytes, counts }) =>
    console.log(
      `${title}: ${seconds.toFixed(1)} s, ${(bytes / 1e6).toFixed(0)} MB a worker, ${counts.masked} masked`,
    );
  const runs = {};
  for (const [name, ...args] of [
    ['plain', 'small', TRIALS, '--workers', '2', '--no-accelerate'],
    ['one', 'small', TRIALS, '--workers', '1'],
    ['two', 'small', TRIALS, '--workers', '2'],
    ['few', 'small', TRIALS / 10, '--workers', '2'],
    ['large', 'large', 3, '--workers', '1'],
    ['guardedPlain', 'small', GUARDED_TRIALS, '--workers', '2', '--no-accelerate', ...GUARDED],
    ['guarded', 'small', GUARDED_TRIALS, '--workers', '2', ...GUARDED],
  ]) {
    report(`fft ${args.join(' ')}`, (runs[name] = await campaign(...args)));
  }
  const gain = runs.plain.seconds / runs.two.seconds;
  const scaling = runs.one.seconds / runs.two.seconds;
  const guarded = runs.guardedPlain.seconds / runs.guarded.seconds;
  const growth = runs.two.seconds / runs.few.seconds;
  console.log(`\nAccelerated against plain, target 15: ${gain.toFixed(1)} (${verdict(gain >= 15)})`);
  console.log(
    `The same under SafetyNet with DVSC, target 6: ${guarded.toFixed(1)} (${verdict(guarded >= 6)})`,
  );
  console.log(
    `Ten times the trials, target 11: ${growth.toFixed(1)} times the time (${verdict(growth <= 11)})`,
  );
  console.log(`Two workers against one, target 1.7: ${scaling.toFixed(2)} (${verdict(scaling >= 1.7)})`);
  const whole = (runs.two.seconds * 9604) / TRIALS;
  console.log(`9,604 trials at that rate, aim 60 s: ${whole.toFixed(0)} s (${verdict(whole < 60)})`);
  console.log(
    `A worker on a large workload, target 500 MB: ${(runs.large.bytes / 1e6).toFixed(0)} MB (${verdict(runs.large.bytes < 500e6)})`,
  );
}
