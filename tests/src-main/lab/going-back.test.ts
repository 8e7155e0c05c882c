import { expect, it, vi } from 'vitest';
import { PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };
const FLIP = { site: 'l1d.data', core: 0, address: 'samples+0x40', bit: 62 };

function open() {
  const { api, finished } = openTestLab(newFolder());
  /** Waits until the run stands still. */
  const settled = (id) =>
    vi.waitUntil(async () => {
      const progress = await api.progress(id, { rewinds: -1, events: 0 });
      return progress.isPaused && progress.seeking === null && progress;
    }, PATIENTLY);
  const stateOf = async (id) => {
    const { cycles, coreStats, cores, links, events, output, samples } = await settled(id);
    const arrays = ['core.register', 'l1d.data'].map((site) => api.inspectEntries(id, { site, count: 1024 }));
    return { cycles, coreStats, cores, links, events, output, samples, arrays: await Promise.all(arrays) };
  };
  const resultOf = async (id) => (await api.resume(id), (await finished(id)).result);
  return { api, finished, settled, stateOf, resultOf };
}

it('goes back to the very state that it was in, and undoes only the later faults made by hand', async () => {
  const { api, finished, stateOf, resultOf } = open();
  const scripted = { ...FLIP, cycle: 120_000 };
  const id = await api.start({ ...FFT, schemes: ['ecc'], faults: [scripted] }, { isPaused: true });
  await api.step(id, 50_000);
  const early = await api.inject(id, { site: 'core.register', core: 1, index: 31, bit: 4 });
  await api.step(id, 30_000);
  const before = await stateOf(id);
  await api.inject(id, { site: 'core.pc', core: 2, bit: 3 });
  await api.step(id, 100);
  await api.inject(id, { site: 'core.dead', core: 3 });
  await api.step(id, 100);

  await expect(api.goBack(id, 90_000)).rejects.toThrow('only reached cycle 80,200');
  expect(await api.goBack(id, 80_050)).toBe(2);
  expect(await stateOf(id)).toEqual(before);
  const { experiment } = await api.getRun(id);
  expect(experiment.faults).toEqual([scripted, early.fault]);

  const result = await resultOf(id);
  expect(result.outcome).toBe('recovered');
  expect(result).toEqual((await finished(await api.start(experiment))).result);
});

it(
  'goes back through the snapshots of a long run to the state that a fresh run has there',
  FULL,
  async () => {
    const { api, settled, stateOf } = open();
    const long = { workload: { name: 'radix', size: 'large' }, machine: { cores: 2 } };
    const id = await api.start(long);
    const busyFor = (seconds) =>
      vi.waitUntil(async () => {
        const progress = await api.progress(id, { rewinds: 0, events: 0 });
        return progress.hostSeconds > seconds && progress.cycles;
      }, PATIENTLY);
    // An integer sort never reads these registers.
    const flip = (index) => api.inject(id, { site: 'core.fregister', core: 1, index, bit: 0 });
    await busyFor(0.2);
    await flip(30);
    await busyFor(1.2);
    await flip(29);
    await api.step(id, 1000);
    const cycle = await busyFor(0);
    await api.resume(id);
    await flip(28);
    await busyFor(1.6);
    expect(await api.goBack(id, cycle)).toBe(1);
    const { experiment } = await api.getRun(id);
    const [state, fresh] = [await stateOf(id), await api.start(experiment, { pauseAt: cycle })];
    expect(state.events).toHaveLength(2);
    expect(state).toEqual(await stateOf(fresh));
    expect((await settled(fresh)).cycles).toBe(cycle);
  },
);

it.each([
  ['ecc', 'recovery', 'recovered'],
  ['parity', 'alarm', 'due'],
])(
  'pauses just after %s detects an error, and ends as it would have',
  FULL,
  async (scheme, kind, outcome) => {
    const { api, finished, settled, resultOf } = open();
    const experiment = { ...FFT, schemes: [scheme], faults: [{ ...FLIP, cycle: 120_000 }] };
    const id = await api.start(experiment, { pausesOnAlarm: true });
    const held = await settled(id);
    const event = held.events.at(-1);
    expect([held.isAtAlarm, held.hasEnded, event.kind]).toEqual([true, outcome === 'due', kind]);
    expect(Math.abs(held.cycles - event.cycle)).toBeLessThanOrEqual(200);

    await api.goBack(id, 120_500);
    expect(await settled(id)).toMatchObject({ cycles: 120_500, isAtAlarm: false, hasEnded: false });
    await api.resume(id);
    expect((await settled(id)).cycles).toBe(held.cycles);

    const result = await resultOf(id);
    expect(result.outcome).toBe(outcome);
    expect(result).toEqual((await finished(await api.start(experiment))).result);
  },
);

it('sends a follower only the events that it lacks', async () => {
  const { api, settled } = open();
  const faults = [100, 200, 300].map((cycle) => ({ site: 'core.register', index: 31, bit: 0, cycle }));
  const id = await api.start({ ...FFT, faults }, { pauseAt: 1000 });
  const { events } = await settled(id);
  expect(await api.progress(id, { rewinds: 0, events: 2 })).toMatchObject({
    firstEvent: 2,
    events: [events[2]],
  });
  await api.goBack(id, 1000);
  await settled(id);
  expect(await api.progress(id, { rewinds: 0, events: 2 })).toMatchObject({ firstEvent: 0, events });
});

it('pauses at a rollback, and does not make a paced run wait out a long diagnosis', FULL, async () => {
  const { api, finished, settled, resultOf } = open();
  const experiment = {
    ...FFT,
    machine: { cores: 8, spares: 1, coherence: { kind: 'directory' }, memory: { placement: 'pages' } },
    schemes: [{ id: 'revive', diagnosis: 5e8 }],
    detector: { kind: 'assumed', latency: 2000 },
    faults: [{ site: 'node.dead', core: 2, cycle: 50_000 }],
  };
  const id = await api.start(experiment, { pausesOnAlarm: true, pace: 500_000 });
  expect((await settled(id)).events.at(-1)).toMatchObject({ kind: 'alarm', cycle: 52_000 });
  const result = await resultOf(id);
  expect(result.outcome).toBe('recovered');
  expect(result).toEqual((await finished(await api.start(experiment))).result);
});
