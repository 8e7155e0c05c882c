/** How fast each scheme simulates, against its own machine unprotected. */
import { CATALOGUE } from '../../dist/library.js';
import { elfOf, geometricMean, median, simulate, verdict } from './measure.ts';

const onPreset = (target, ids) => ids.map((id) => [id, target, id]);
/** Each scheme, its target, and the preset whose machine and settings it has. */
const SCHEMES = [
  ...onPreset(1 / 2, ['safetynet', 'revive', 'rebound', 'tc-ftmp', 'drsm-l']),
  ['drsm', 1 / 2, 'drsm-l'],
  ...onPreset(1 / 4, ['invariant-signatures', 'clouseau', 'dvsc', 'argus']),
  ['tcsc', 1 / 4, 'soft-error-multicore'],
  ['undo-log', 1 / 4, 'soft-error-multicore'],
  ...onPreset(1 / 5, ['lockstep', 'tmr', 'reunion', 'redac', 'dcc', 'parallel-tlr', 'smde', 'look-ahead']),
];
const WORKLOADS = ['fft', 'bank', 'pipeline'];

export function benchSchemes(rounds, only) {
  console.log(
    `The program's instructions a second over the unprotected machine's, for ${WORKLOADS.join(', ')}:`,
  );
  for (const [id, target, preset] of SCHEMES.filter(([id]) => only.length === 0 || only.includes(id))) {
    const own =
      CATALOGUE.presets
        .find((other) => other.id === preset)
        .schemes.find((scheme) => (scheme.id ?? scheme) === id) ?? id;
    const measured = WORKLOADS.map((workload) => {
      const samples = Array.from({ length: rounds }, () =>
        [[own], []].map((schemes) => simulate(elfOf(workload), ['small'], { preset, schemes })),
      );
      return (count) =>
        median(samples.map(([under, bare]) => under[count] / under.seconds / (bare[count] / bare.seconds)));
    });
    const ratios = measured.map((ratioOf) => ratioOf('instructions'));
    const mean = geometricMean(ratios);
    const withReplicas = geometricMean(measured.map((ratioOf) => ratioOf('executed')));
    console.log(
      `${id.padEnd(21)} ${ratios.map((ratio) => ratio.toFixed(2)).join('  ')}   mean ${mean.toFixed(2)} (target ${target}, ${verdict(mean >= target)})` +
        (withReplicas > 1.1 * mean ? `; ${withReplicas.toFixed(2)} counting every core's` : ''),
    );
  }
}
