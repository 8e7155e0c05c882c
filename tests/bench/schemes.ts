/** How fast each scheme simulates, against its own machine unprotected. */
import { elfOf, geometricMean, median, simulate, verdict } from './measure.ts';

const EXPERIMENTS = {
  ...Object.fromEntries(
    ['safetynet', 'revive', 'rebound', 'tc-ftmp', 'drsm-l'].map((id) => [id, { preset: id }]),
  ),
  drsm: { preset: 'drsm-l', schemes: ['drsm'] },
  argus: { preset: 'argus' },
};
/** The rest are recovery schemes, whose target is a half. */
const TARGETS = { argus: 0.25 };
const WORKLOADS = ['fft', 'bank', 'pipeline'];

export function benchSchemes(rounds) {
  console.log(`Instructions a second over the unprotected machine's, for ${WORKLOADS.join(', ')}:`);
  for (const [id, experiment] of Object.entries(EXPERIMENTS)) {
    const ratios = WORKLOADS.map((workload) => {
      const rateOf = (written) => {
        const { instructions, seconds } = simulate(elfOf(workload), ['small'], written);
        return instructions / seconds;
      };
      return median(
        Array.from({ length: rounds }, () => rateOf(experiment) / rateOf({ ...experiment, schemes: [] })),
      );
    });
    const [mean, target] = [geometricMean(ratios), TARGETS[id] ?? 0.5];
    console.log(
      `${id.padEnd(10)} ${ratios.map((ratio) => ratio.toFixed(2)).join('  ')}   mean ${mean.toFixed(2)} (target ${target}, ${verdict(mean >= target)})`,
    );
  }
}
