import { expect, it } from 'vitest';
import { canSweep, levelOf, resizing, SIZINGS, sizingOf } from '../../src-renderer/experiment/sizing.ts';
import { SIZE_KEYS } from '../../src-sim/experiments/campaign/settings.ts';

const removedBy = (draft, sizing) =>
  resizing(draft, sizing, 1).flatMap(({ path, value }) => (value === undefined ? path.join(' ') : []));
const sweepable = (draft) => [...SIZINGS, 'budget'].filter((key) => canSweep(draft, key));

it('knows every size that the lab takes, as typed or as saved', () => {
  expect(SIZINGS.toSorted()).toEqual(SIZE_KEYS.toSorted());
  expect([{}, { margin: '' }, { relativePrecision: 0.2 }].map(sizingOf)).toEqual([
    'trials',
    'margin',
    'relativePrecision',
  ]);
  expect(['3%', 0.01, '0.3%', '2%', undefined].map(levelOf)).toEqual([0, 1, 2, -1, -1]);
});

it('removes the other sizes, and a budget that would have no precision', () => {
  expect(removedBy({}, 'relativePrecision')).toEqual([
    'campaign precision',
    'campaign trials',
    'campaign margin',
  ]);
  expect(removedBy({}, 'trials')).toEqual(
    expect.arrayContaining(['campaign budget', 'sweep campaign.budget']),
  );
  expect(removedBy({ sweep: { 'campaign.precision': [] } }, 'trials')).not.toContain('sweep campaign.budget');
});

it('offers a sweep one size, and a budget only beside a precision', () => {
  const campaign = { precision: '1%' };
  expect(sweepable({ campaign })).toEqual([...SIZINGS, 'budget']);
  expect(sweepable({ campaign: { trials: 10 } })).toEqual(SIZINGS);
  expect(sweepable({ campaign, sweep: { 'campaign.trials': [] } })).toEqual([]);
  expect(sweepable({ campaign, sweep: { 'campaign.budget': [] } })).toEqual([
    'precision',
    'relativePrecision',
    'budget',
  ]);
});
