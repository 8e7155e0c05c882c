/** What acceleration and a second worker buy a campaign, and what it costs in memory. */
import { report, settingsFor, timeRun } from './command.ts';
import { ROOT } from './measure.ts';

const GUARDED = ['--set', 'schemes=[dvsc, safetynet]'];
const SITES = '[core.register, l1d.data, memory]';

async function timeCampaign(workload, trials, ...flags) {
  const run = await timeRun(ROOT, [...settingsFor(workload, `trials: ${trials}, sites: ${SITES}`), ...flags]);
  return { ...run, counts: run.json.counts };
}

async function campaign(workload, trials, workers, ...flags) {
  const run = await timeCampaign(workload, trials, '--workers', `${workers}`, ...flags);
  console.log(
    `  ${workload}, ${trials} trials on ${workers} ${flags.join(' ')}: ${run.seconds.toFixed(1)} s, ` +
      `${(run.bytes / 1e6).toFixed(0)} MB a worker, ${run.counts.sdc} sdc`,
  );
  return run;
}

/** Returns the accelerated campaign. A trial that ends in `sdc` must run from its fault on, which is half a run on average. */
async function benchGain(title, target, workload, trials, ...flags) {
  const plain = await campaign(workload, trials, 2, '--no-accelerate', ...flags);
  const fast = await campaign(workload, trials, 2, ...flags);
  const gain = plain.seconds / fast.seconds;
  const bound = (2 * trials) / fast.counts.sdc;
  report(
    `${workload} ${title}, target ${target}`,
    `${gain.toFixed(1)} times plain, of about ${bound.toFixed(1)} that its share of sdc allows`,
    gain >= target,
  );
  return fast;
}

export async function benchCampaigns() {
  const two = await benchGain('unprotected', 15, 'fft small', 240);
  await benchGain('under SafetyNet with DVSC', 6, 'fft small', 90, ...GUARDED);
  const many = await benchGain('unprotected', 15, 'bank test', 4800);
  await benchGain('under SafetyNet with DVSC', 6, 'bank test', 1800, ...GUARDED);

  const scaling = (await campaign('fft small', 240, 1)).seconds / two.seconds;
  report('Two workers against one, target 1.7', scaling.toFixed(2), scaling >= 1.7);
  const whole = (two.seconds * 9604) / 240;
  report('9,604 trials of fft small at that rate, aim 60 s', `${whole.toFixed(0)} s`, whole < 60);
  const growth = (await campaign('bank test', 48_000, 2)).seconds / many.seconds;
  report('Ten times the trials, target 11', `${growth.toFixed(1)} times the time`, growth <= 11);
  const { bytes } = await campaign('fft large', 3, 1);
  report('A worker on a large workload, target 500 MB', `${(bytes / 1e6).toFixed(0)} MB`, bytes < 500e6);
}
