import { CATALOGUE } from '#simulator';
import { expect, it } from 'vitest';
import { seeds } from '../../support/effort.ts';
import { violationsOf } from '../../support/invariants.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { cyclesByCore, outputOf, run, start } from '../../support/runs.ts';

it.each(seeds({ quick: 6, full: 48, soak: 200 }))(
  'random machine %i prints what the default one does, keeps its invariants, and restores exactly',
  (seed) => {
    const random = randomFrom(seed);
    const { id } = CATALOGUE.workloads[seed % CATALOGUE.workloads.length];
    const written = { machine: randomMachine(random), seed, schemes: random.chance(0.15) ? ['ecc'] : [] };
    const about = `${id} on ${JSON.stringify(written)}`;
    const whole = run(id, written);
    expect(whole, about).toMatchObject({
      outcome: 'completed',
      output: outputOf(id),
      alarms: 0,
      recoveries: 0,
    });
    expect(new Set(cyclesByCore(whole)), about).toEqual(new Set([whole.cycles]));

    let current = start(id, written);
    while (current.phase !== 'done') {
      current.advance(1 + random.below(whole.cycles / 2));
      const { hierarchy, state } = current.simulation.machine;
      expect(violationsOf(hierarchy, written.machine.llc.inclusion === 'inclusive'), about).toEqual([]);
      const snapshot = state.snapshot();
      current.advance(1 + random.below(5000));
      if (random.chance(0.5)) current = start(id, written);
      current.simulation.machine.state.restore(snapshot);
    }
    expect(current.finish(), about).toEqual(whole);
  },
);
