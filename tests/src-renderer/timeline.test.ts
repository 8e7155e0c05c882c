import fc from 'fast-check';
import { expect, it } from 'vitest';
import { eventAt, Frame, marksOf } from '../../src-renderer/monitor/timeline/marks.ts';
import { circumstancesOf, sortsOf } from '../../src-renderer/monitor/timeline/sorts.ts';
import { ticksOf, within, zoomed } from '../../src-renderer/monitor/timeline/span.ts';
import { seedAt } from '../support/effort.ts';

const WHOLE = { from: 0, to: 2e6 };
const event = (kind, cycle, more) => ({ kind, cycle, source: 'novel', text: '', ...more });
const frameOf = (span, cores = 4) => new Frame(span, cores, 1000, 200);
const CHECKPOINTS = Array.from({ length: 2000 }, (_, i) =>
  event('activity', 1000 * i, { label: 'checkpoint' }),
);

it("puts an unknown scheme's events on the lanes of the cores that they involve", () => {
  const lanes = (...more) => marksOf(sortsOf([event(...more)]), frameOf(WHOLE)).map(({ lane }) => lane);
  expect(lanes('activity', 5, {})).toEqual([0]);
  expect(lanes('alarm', 5, { core: 2 })).toEqual([3]);
  expect(lanes('recovery', 5, { core: 1, cores: [1, 3], backTo: 0 })).toEqual([2, 4]);
  expect(lanes('recovery', 5, { backTo: 0 })).toEqual([0, 1, 2, 3, 4]);
});

it('draws a rollback from the state restored to its end, even when its own cycle is out of view', () => {
  const rollback = event('recovery', 900, { core: 0, backTo: 100, until: 1000 });
  const frame = frameOf({ from: 0, to: 500 });
  expect(marksOf(sortsOf([rollback]), frame)).toMatchObject([
    { back: frame.x(100), start: frame.x(900), end: frame.x(1000) },
  ]);
  expect(circumstancesOf(rollback)).toBe('cycles 900 to 1,000 · novel · core 0 · back 800 to cycle 100');
});

it('lets a short activity be picked within a long recovery', () => {
  const events = [
    event('recovery', 100, { core: 0, backTo: 0, until: 900 }),
    event('activity', 400, { core: 0, until: 500 }),
  ];
  const frame = frameOf({ from: 0, to: 1000 });
  const at = (cycle) => eventAt(marksOf(sortsOf(events), frame), frame, frame.x(cycle), frame.top(1) + 5);
  expect([at(450), at(700)]).toEqual([events[1], events[0]]);
});

it('takes each core back as far as it went', () => {
  const rollback = event('recovery', 900, { cores: [3, 1], backTo: 100, eachBackTo: [700, 100] });
  const frame = frameOf({ from: 0, to: 1000 });
  expect(marksOf(sortsOf([rollback]), frame)).toMatchObject([
    { lane: 4, back: frame.x(700) },
    { lane: 2, back: frame.x(100) },
  ]);
});

it('merges thousands of checkpoints into a band that zooming parts, and never hides an incident in it', () => {
  const fault = event('fault', 1e6);
  const sorts = sortsOf([...CHECKPOINTS, fault]);
  const far = frameOf(WHOLE);
  const marks = marksOf(sorts, far);
  expect(marks.map(({ events }) => events.length)).toEqual([2000, 1]);
  expect(eventAt(marks, far, far.x(1e6) + 2, 5)).toBe(fault);
  expect(eventAt(marks, far, far.x(5e5), 5).cycle).toBe(5e5);
  expect(eventAt(marks, far, far.x(5e5), 150)).toBeUndefined();

  const near = marksOf(sorts, frameOf({ from: 500, to: 20_500 }));
  expect(near.map(({ events }) => events.length)).toEqual(Array(20).fill(1));
});

it('gives each of 64 cores a lane within the frame', () => {
  const frame = frameOf(WHOLE, 64);
  expect(frame.top(1)).toBe(frame.height(0));
  expect(frame.top(64) + frame.height(64)).toBeCloseTo(frame.bottom);
});

it('zooms about a cycle, stays within the run, and always has whole ticks in view', () => {
  const step = fc.tuple(fc.constantFrom(0.5, 2, 50), fc.double({ min: 0, max: 1, noNaN: true }));
  const holds = (steps) => {
    let span = WHOLE;
    for (const [factor, place] of steps) {
      const about = span.from + place * (span.to - span.from);
      const next = zoomed(span, factor, about);
      expect((about - next.from) / (next.to - next.from)).toBeCloseTo(place);
      span = within(next, WHOLE);
      expect(span.from >= 0 && span.to <= WHOLE.to + 1e-6).toBe(true);
      const ticks = ticksOf(span, 10);
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.filter((tick) => !Number.isInteger(tick) || tick < span.from || tick > span.to)).toEqual(
        [],
      );
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 12 }), holds), { seed: seedAt(1) });
});
