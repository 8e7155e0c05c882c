import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, it } from 'vitest';
import { campaignOn, pair, settleAll, SMALL_CACHES } from '../../src-sim/experiments/campaign/programs.ts';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { randomFrom } from '../../support/random.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const TRIALS = 1000;
const draftOf = (trials) => ({
  workload: { elf: 'program.elf' },
  machine: SMALL_CACHES,
  campaign: { sites: 'all', trials },
});
const folderWith = (draft = {}) =>
  newFolder({ 'program.elf': pair(), 'campaign.json': JSON.stringify(draft) });

describeWith([CROSS_GCC], 'a campaign', () => {
  /** Carried out in one piece, in this process. */
  let expected;
  beforeAll(() => {
    expected = settleAll(campaignOn(pair(), draftOf(TRIALS)).runner(true), TRIALS).map(({ trial }) => trial);
  });

  async function expectWhole(api, id, count = TRIALS) {
    const { run, summary } = await api.campaign(id);
    expect(run).toMatchObject({
      status: 'done',
      finished: count,
      planned: count,
      experiment: { campaign: { trials: count } },
    });
    expect(await api.trials(id, { limit: 2 * TRIALS })).toEqual(expected.slice(0, count));
    for (const [outcome, tallied] of Object.entries(summary.counts)) {
      expect(tallied).toBe(expected.slice(0, count).filter((trial) => trial.outcome === outcome).length);
    }
  }
  const finishedOf = async (api, id) => (await api.getRun(id)).finished;

  it('is the same on two workers that are killed at random moments', FULL, async () => {
    const { api, children, finished } = openTestLab(folderWith());
    const random = randomFrom(1);
    const id = await api.start(draftOf(TRIALS), { workers: 2 });
    for (const mark of [0, 1, 200, 400, 600]) {
      await expect.poll(() => finishedOf(api, id), PATIENTLY).toBeGreaterThanOrEqual(mark);
      await sleep(random.below(200));
      random.pick(children.slice(-2)).kill('SIGKILL');
    }
    await finished(id);
    expect(children.length).toBeGreaterThan(3);
    await expectWhole(api, id);
  });

  it('is the same on one worker, when the application is killed at random moments and it is resumed', async () => {
    const folder = folderWith(draftOf(TRIALS));
    const [cli, { api }, random] = [commandLine(folder), openTestLab(folder), randomFrom(2)];
    let application = cli.launch(['run', 'campaign.json', '--workers', '1']);
    await expect.poll(async () => (await api.listRuns()).total, PATIENTLY).toBe(1);
    const [{ id }] = (await api.listRuns()).runs;
    await expect(api.proceed(id)).rejects.toThrow('already going');
    for (const mark of [1, 200, 400]) {
      await expect.poll(() => finishedOf(api, id), PATIENTLY).toBeGreaterThanOrEqual(mark);
      await sleep(random.below(100));
      const saved = await finishedOf(api, id);
      await application.stop('SIGKILL');
      const run = await api.getRun(id);
      // A fast host may save the last trial before a later kill, but not before the first.
      const isCutShort = mark === 1 || run.finished < TRIALS;
      expect(run.status).toMatch(isCutShort ? /^interrupted$/ : /^(done|interrupted)$/);
      expect(run.finished).toBeGreaterThanOrEqual(saved);
      application = cli.launch(['resume', id, '--workers', '1']);
    }
    expect(await application.ended).toBe(0);
    await expectWhole(api, id);
  });

  it('that is extended equals one that was longer from the start', FULL, async () => {
    const { api, finished } = openTestLab(folderWith());
    const id = await api.start(
      { ...draftOf(), campaign: { sites: 'all', margin: '10%' } },
      { accelerate: false },
    );
    expect(await finished(id)).toMatchObject({ status: 'done', finished: 97 });
    await expect(api.proceed(id, { trials: 50 })).rejects.toThrow('already plans 97 trials');
    await api.proceed(id, { trials: 200 });
    await finished(id);
    await expectWhole(api, id, 200);
  });

  it('waits its turn in a queue that can be reordered, paused and cancelled', FULL, async () => {
    const { api, finished } = openTestLab(folderWith());
    const [long, short, unwanted] = [
      await api.start(draftOf(1e6)),
      await api.start(draftOf(50)),
      await api.start(draftOf(50)),
    ];
    const states = async () => (await api.queue()).map(({ run }) => [run.id, run.status]);
    await api.reorder(short, 0);
    expect(await states()).toEqual([
      [short, 'running'],
      [long, 'queued'],
      [unwanted, 'queued'],
    ]);
    await api.cancel(unwanted);
    await finished(short);
    await expectWhole(api, short, 50);
    await expect.poll(async () => (await api.campaign(long)).secondsLeft, PATIENTLY).toBeGreaterThan(0);
    await api.pause(long);
    expect([await states(), (await api.getRun(long)).status, (await api.getRun(unwanted)).status]).toEqual([
      [],
      'paused',
      'cancelled',
    ]);
    await api.resume(unwanted);
    await finished(unwanted);
    await expectWhole(api, unwanted, 50);
  });

  it('prints, replays and exports from the command line', FULL, async () => {
    const cli = commandLine(folderWith({ ...draftOf(80), name: '=1+1, "x"' }));
    const { id, counts, trials, hostSeconds } = await cli.json('run', 'campaign.json');
    expect([trials, Object.keys(counts).length, hostSeconds > 0]).toEqual([expected.slice(0, 80), 8, true]);
    const { index } = trials.find(({ outcome }) => outcome === 'sdc');
    expect((await cli.call('replay', id, '--trial', String(index))).output).toMatch(
      /fault: [^]*outcome +sdc[^]*should be/,
    );
    expect(await cli.call('replay', id, '--trial', '80')).toMatchObject({
      exitCode: 2,
      errors: expect.stringContaining('from 0 to 79'),
    });
    const lines = (await cli.call('export', id)).output.trim().split('\n');
    expect([lines.length, lines[0]]).toEqual([
      81,
      'campaign,trial,outcome,site,core,index,bit,cycle,struck,function,detection_latency,recovery_time,lost_work,relative_error,follows_recovery,assumed_detector_latency,relative_to,weight',
    ]);
    expect((await cli.json('export', id, id)).map((row) => row.outcome)).toEqual(
      [...trials, ...trials].map(({ outcome }) => outcome),
    );
    expect((await cli.json('export', id, '--table', 'sites')).reduce((sum, row) => sum + row.sdc, 0)).toBe(
      counts.sdc,
    );
    expect((await cli.call('export', id, '--table', 'runs')).output).toContain(`,"'=1+1, ""x""",campaign,`);
  });

  it('warns of output that varies with timing, until its lines are ignored', async () => {
    const timed = assemble(
      'lw t0, 0(sp); rdcycle s0; li s1, 7; print s1; li a0, 116; ecall; print s0; exit zero',
    );
    const { api, finished } = openTestLab(newFolder({ 'program.elf': timed }));
    const warningsWith = async (ignore) => {
      const { id } = await finished(await api.start({ ...draftOf(4), ignore }));
      return (await api.campaign(id)).warnings;
    };
    expect(await warningsWith([])).toEqual([
      expect.stringMatching(/varies with timing alone: line 2 is "t\d+"/),
    ]);
    expect(await warningsWith(['^t\\d+$'])).toEqual([]);
  });

  it.each([
    [{ campaign: { sites: ['l2.data'] } }, /campaign.sites\[0\]: .*no site "l2.data"/],
    [{ campaign: { trials: 10, margin: 0.01 } }, /not both/],
    [{ campaign: { confidence: '100%' } }, /out of range/],
    [{ campaign: { cores: [7] } }, /no core 7/],
    [{ campaign: { duration: 10 } }, /a stored bit flips once/],
    [{ campaign: { window: { from: 1e9 } } }, /lasts only/],
    [{ measure: 'region' }, /marks no region/],
    [{ limits: { cycles: 100 } }, /even without faults the run ends in a hang/],
    [{ ignore: ['('] }, /ignore\[0\]: Invalid regular expression/],
    [{ faults: [{ site: 'core.pc', cycle: 1 }] }, /draws its own faults/],
  ])('with %j is refused', async (change, message) => {
    const { errors, exitCode } = await commandLine(folderWith({ ...draftOf(4), ...change })).call(
      'run',
      'campaign.json',
    );
    expect([exitCode, errors]).toEqual([2, expect.stringMatching(message)]);
  });
});
