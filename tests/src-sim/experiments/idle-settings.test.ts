/** Holds the warnings about settings without effect to the simulator itself. */
import { applyOverride, CATALOGUE, resolveExperiment } from '#simulator';
import { expect, it } from 'vitest';
import { leavesOf } from '../../../src-sim/declarations/parameters.ts';
import { idleAxes } from '../../../src-sim/experiments/warnings/idle-settings.ts';
import { FULL } from '../../support/effort.ts';
import { start } from '../../support/runs.ts';

const BASES = {
  'the default machine': { machine: { cores: 2 } },
  'out-of-order cores on a mesh': {
    machine: {
      cores: 2,
      core: { model: 'out-of-order' },
      predictor: { kind: 'bimodal' },
      coherence: { kind: 'directory' },
      network: { topology: 'mesh' },
    },
  },
};
const LEAVES = leavesOf({ ...CATALOGUE.run, machine: { kind: 'group', fields: CATALOGUE.machine } });

const otherValueOf = ({ options, default: usual, min, max }) =>
  options
    ? options.findLast(({ value }) => value !== usual).value
    : usual * 2 <= max
      ? Math.max(1, usual * 2)
      : min;

function behaviourOf(written) {
  const { cycles, stats, output } = start('bank', written).finish();
  return { cycles, stats, output };
}

it.each(Object.entries(BASES))('no setting that is said to be idle on %s changes a run', FULL, (_, base) => {
  const resolved = (written) => resolveExperiment({ workload: 'bank', ...written });
  const idle = LEAVES.filter(([path]) => idleAxes([path], [resolved(base)], []).length > 0);
  expect(idle.length).toBeGreaterThan(25);
  const changed = idle.reduce(
    (written, [path, leaf]) => applyOverride(written, { path: path.split('.'), value: otherValueOf(leaf) }),
    base,
  );
  expect(behaviourOf(changed)).toEqual(behaviourOf(base));
});

it.each(Object.entries(BASES))(
  'every remedy on %s leads to a valid machine with no warning left',
  (_, base) => {
    for (const [path] of LEAVES) {
      let written = { workload: 'bank', ...base };
      for (let round = 0; ; round++) {
        const [change] = idleAxes([path], [resolveExperiment(written)], [])[0]?.remedies[0].changes ?? [];
        if (change?.value === undefined) break;
        expect(round, path).toBeLessThan(2);
        written = applyOverride(written, change);
      }
    }
  },
);
