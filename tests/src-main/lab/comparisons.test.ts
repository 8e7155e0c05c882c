import fc from 'fast-check';
import { expect, it } from 'vitest';
import { wilson } from '../../../src-sim/experiments/campaign/intervals.ts';
import { frontOf, ratioOf } from '../../../src-sim/experiments/comparison.ts';
import { AWKWARD } from '../../support/awkward.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const workload = { name: 'fft', size: 'test' };
const sum = (parts) => Object.values(parts).reduce((a, b) => a + b, 0);

async function save(...drafts) {
  const lab = openTestLab(newFolder());
  const ids = [];
  for (const draft of drafts)
    ids.push((await lab.finished(await lab.api.start({ workload, ...draft }, { workers: 1 }))).id);
  return { ...lab, ids };
}

it('finds the front that a sweep from the cheapest point finds', () => {
  const point = fc.record({ cost: fc.nat(5), failures: fc.nat(5) });
  fc.assert(
    fc.property(fc.array(fc.option(point)), (points) => {
      const front = [];
      let best = Infinity;
      for (let cost = 0; cost <= 5; cost++) {
        const least = Math.min(...points.map((one) => (one?.cost === cost ? one.failures : Infinity)));
        if (least < best)
          points.forEach((one, place) => one?.cost === cost && one.failures === least && front.push(place));
        best = Math.min(best, least);
      }
      expect(frontOf(points)).toEqual(front);
    }),
    { seed: 3 },
  );
});

it('gives a ratio an interval that holds the truth about as often as it says', () => {
  const binomial = (p) => {
    let term = (1 - p) ** 300;
    return Array.from({ length: 301 }, (_, k) => [
      k,
      k === 0 ? term : (term *= ((301 - k) / k) * (p / (1 - p))),
    ]);
  };
  let covered = 0;
  for (const [a, pa] of binomial(0.05))
    for (const [b, pb] of binomial(0.2)) {
      const ratio = ratioOf(wilson(a, 300, 1.96), wilson(b, 300, 1.96));
      if (ratio && ratio.low <= 0.25 && 0.25 <= ratio.high) covered += pa * pb;
    }
  expect(covered).toBeCloseTo(0.95, 1.7);
});

it('splits overheads into their causes, times a detection, and saves and exports the comparison', async () => {
  const faults = [{ site: 'memory', address: 'samples', bit: 3, cycle: 0 }];
  const { api, ids } = await save(
    { name: AWKWARD },
    { machine: { memory: { latency: 300 } } },
    { schemes: ['ecc'], faults },
  );
  const { runs, overheads, sources, responses, warnings } = await api.compare(ids);
  expect(warnings).toEqual([]);
  expect(overheads[1].cycles).toBeCloseTo(runs[1].cycles / runs[0].cycles - 1, 12);
  for (const place of [1, 2])
    for (const cost of ['cycles', 'traffic', 'storage']) {
      expect(sum(sources[place][cost])).toBeCloseTo(overheads[place][cost], 10);
      expect(sources[place][cost]).not.toHaveProperty('other');
    }
  const waiting = ({ result }) => result.stats['cycles.data'] / 4;
  expect(sources[1].cycles['cycles.data']).toBeCloseTo(
    (waiting(runs[1]) - waiting(runs[0])) / runs[0].cycles,
    10,
  );
  expect(Object.keys(sources[2].storage).every((site) => site.startsWith('ecc.'))).toBe(true);
  const corrected = runs[2].result.events.find(({ kind }) => kind === 'recovery');
  expect(responses.map(({ detectionLatency }) => detectionLatency?.low)).toEqual([
    undefined,
    undefined,
    corrected.cycle,
  ]);

  await api.tagRuns([ids[0]], { add: ['@tag'] });
  await api.annotateRun(ids[0], '-2+3');
  for (const csv of [
    await api.exportComparison(ids),
    (await api.exportTable({ ids, table: 'runs', format: 'csv' })).text,
  ]) {
    expect(csv).toContain(`,"'=1+1 <script>alert(""x"")</script> 'q' 5% a_b`);
    expect(csv).toContain(",'@tag,'-2+3,,,,,\n");
    expect(csv).not.toContain('\x1b');
  }
  const [head, slower] = (await api.exportComparison([ids[1], ids[0]])).split('\n');
  expect(head).toMatch(/^id,name,baseline,cycles_overhead,/);
  expect(slower).toContain(`,${ids[1]},0,0,0,`);
  // A saving is a number, not a formula.
  expect(await api.exportComparison([ids[1], ids[0]])).toContain(`,${ids[1]},-0.`);

  await api.saveComparison(
    ' mine ',
    ids.map((id) => id.slice(0, 8)),
  );
  await expect(api.saveComparison('mine', ids)).rejects.toThrow('already saved');
  await api.deleteRuns([ids[1]]);
  expect(await api.comparisons()).toMatchObject([{ name: 'mine', ids: [ids[0], ids[2]], missing: 1 }]);
  await api.restoreRuns([ids[1]]);
  expect(await api.comparisons()).toMatchObject([{ ids, missing: 0 }]);
});

it('ranks only campaigns that sampled alike, and says why not the others', FULL, async () => {
  const campaign = { trials: 40, sites: ['core.register'] };
  const { api, ids } = await save(
    { campaign },
    { campaign, schemes: [{ id: 'ecc', arrays: ['core.register'] }] },
    { campaign: { trials: 2, sites: ['l1d.data'], width: 2 } },
  );
  const { ranked, fronts, failureRatios, summaries, warnings } = await api.compare(ids);
  expect(summaries.map(({ storage }) => storage.expectedFailures.value > 0).slice(0, 2)).toEqual([
    true,
    false,
  ]);
  expect([ranked, fronts.storage]).toEqual([
    [0, 1],
    [0, 1],
  ]);
  // No failure seen is a bound, not a ratio of 0.
  expect(failureRatios).toEqual([null, null, null]);
  expect(warnings).toEqual([
    expect.stringContaining('differ in their storage sites and fault models'),
    expect.stringContaining("protection's own bits"),
  ]);

  const trials = await api.trials(ids[0]);
  const steps = await api.convergence(ids[0]);
  expect(steps.at(-1)).toMatchObject({ trials: 40, storage: summaries[0].storage.shares.failure });
  for (const { trials: count, sites } of steps) {
    const failed = trials.slice(0, count).filter(({ outcome }) => outcome !== 'masked');
    expect(sites['core.register'].value).toBe(failed.length / count);
  }

  await expect(api.setRawFit(ids[0], '0,01')).rejects.toThrow('a comma can be a decimal mark');
  await expect(api.setRawFit(ids[0], '')).rejects.toThrow('such as 0.001');
  await api.setRawFit(ids[0], ' 1e-2 ');
  expect((await api.campaign(ids[0])).summary.storage.fit.failure.value).toBeCloseTo(
    10 * summaries[0].storage.fit.failure.value,
  );
  expect((await api.compare(ids)).warnings.join()).toContain('different raw error rates');
});

it('says wherever its results go that a detector was assumed', FULL, async () => {
  const campaign = { trials: 2, sites: ['core.register'] };
  const detector = { kind: 'assumed', latency: 250 };
  const { api, ids } = await save(
    { campaign },
    { name: 'B', campaign, detector },
    { detector, sweep: { seed: [1] } },
  );
  const said = expect.arrayContaining([expect.stringMatching(/detection is assumed.*250 cycles/)]);
  expect((await api.listRuns()).runs.map(({ assumedLatency }) => assumedLatency)).toEqual([250, 250, null]);
  expect((await api.campaign(ids[0])).warnings).toEqual([]);
  const compared = await api.compare(ids.slice(0, 2));
  for (const view of [
    compared,
    await api.campaign(ids[1]),
    await api.replay(ids[1], 0),
    await api.sweep(ids[2]),
  ])
    expect(view.warnings).toEqual(said);
  expect(compared.warnings.join()).toContain(`"B" have intervals that overlap the baseline's`);
  expect(compared.differences[0]).toEqual({ path: 'detector.kind', values: ['none', 'assumed'] });
  for (const table of ['runs', 'sites', 'trials']) {
    const { text } = await api.exportTable({ ids: [ids[1]], table, format: 'json' });
    expect(JSON.parse(text)[0].assumed_detector_latency).toBe(250);
  }
});
