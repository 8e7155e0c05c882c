/** Campaigns by precision against 20,000 equally shared trials, which use no census. Nothing here is timed. */
import { intervalOf, report, settingsFor, timeRun } from './command.ts';
import { ROOT } from './measure.ts';

const SITES = 'sites: [core.register, l1d.data, l1d.tag, memory]';

/** How far apart two estimates are, over the reach of their 95% intervals towards each other. Above 1 once in 20. */
function distanceOf(a, b) {
  const [lower, upper] = a.value <= b.value ? [a, b] : [b, a];
  return (upper.value - lower.value) / Math.hypot(lower.high - lower.value, upper.value - upper.low) || 0;
}

export async function benchAgreement() {
  const ofSites = [];
  for (const workload of ['bank test', 'radix test', 'kv test'])
    for (const schemes of ['', 'parity', 'argus']) {
      const run = async (size) =>
        (
          await timeRun(ROOT, [
            ...settingsFor(workload, `${size}, ${SITES}`),
            '--set',
            `schemes=[${schemes}]`,
          ])
        ).json;
      const [ours, plain] = [await run('precision: 0.3%'), await run('trials: 20000')];
      const [a, b] = [ours, plain].map(({ storage }) => storage.shares.failure);
      const distances = ours.sites.map(({ shares }, site) =>
        distanceOf(shares.failure, plain.sites[site].shares.failure),
      );
      ofSites.push(...distances);
      report(
        `${workload}, ${schemes || 'unprotected'}`,
        `${intervalOf(a)} from ${ours.finished} trials, ${intervalOf(b)} from 20,000; distance ${distanceOf(a, b).toFixed(2)}, of sites at most ${Math.max(...distances).toFixed(2)}`,
        a.low <= b.high && b.low <= a.high,
      );
    }
  console.log(
    `Sites with a distance above 1: ${ofSites.filter((distance) => distance > 1).length} of ${ofSites.length}`,
  );
}
