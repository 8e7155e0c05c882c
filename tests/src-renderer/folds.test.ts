import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldsOf, Scale } from '../../src-renderer/monitor/timeline/scale.ts';
import { run, start } from '../support/runs.ts';

const REVIVE = {
  schemes: ['revive'],
  machine: { spares: 1, coherence: { kind: 'directory' }, memory: { placement: 'pages' } },
};
const KILL = { site: 'node.dead', core: 2, cycle: 120_000 };

it("gives ReVive's diagnosis a small part of the axis, and the program's work its samples", () => {
  const { events, samples, whole } = run('fft', { ...REVIVE, faults: [KILL] });
  const diagnosis = events.find(({ label }) => label === 'diagnosis');
  expect((diagnosis.until - diagnosis.cycle) / whole.cycles).toBeGreaterThan(0.98);
  const atWork = samples.filter((sample, index) => sample.instructions > samples[index - 1]?.instructions);
  expect(atWork.length).toBeGreaterThan(50);

  // Results that were saved with samples at even distances are folded by their events alone.
  for (const course of [{ events, samples }, { events }]) {
    const scale = new Scale(foldsOf({ ...course, end: whole.cycles }), whole.cycles);
    expect(scale.folds).toEqual([{ from: diagnosis.cycle, to: diagnosis.until }]);
    const share =
      (scale.placeOf(diagnosis.until) - scale.placeOf(diagnosis.cycle)) / scale.placeOf(whole.cycles);
    expect(share).toBeCloseTo(0.13, 2);
  }

  const byHand = start('fft', REVIVE);
  byHand.advance(KILL.cycle);
  byHand.inject(KILL);
  while (byHand.phase === 'running') byHand.advance(777_700);
  expect(byHand.finish().samples).toEqual(samples);
});

it('folds neither work, however long, nor a recovery that is short beside it', () => {
  const events = [
    { kind: 'fault', cycle: 1000 },
    { kind: 'recovery', cycle: 2000, backTo: 0, until: 1e6 },
  ];
  expect(foldsOf({ events, end: 1e8 })).toEqual([]);
  expect(foldsOf({ events, end: 1.1e6 })).toEqual([{ from: 2000, to: 1e6 }]);
});

it('keeps cycles in order on a folded axis, and finds each again from its place', () => {
  const folds = [
    { from: 5000, to: 5e7 },
    { from: 5e7, to: 6e7 },
    { from: 6.1e7, to: 9e7 },
  ];
  const scale = new Scale(folds, 9.1e7);
  const holds = (cycle) => {
    expect(scale.cycleAt(scale.placeOf(cycle))).toBeCloseTo(cycle, 3);
    expect(scale.placeOf(cycle + 1)).toBeGreaterThan(scale.placeOf(cycle));
  };
  fc.assert(fc.property(fc.nat(9.1e7), holds), { seed: 1 });
});
