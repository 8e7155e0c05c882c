/** Campaigns by precision beside release 0.1.0, which is built from this repository's history. */
import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { intervalOf, percent, report, settingsFor, timeRun } from './command.ts';
import { ROOT } from './measure.ts';

const RELEASE = 'cd1a3ae';
const WORKERS = ['--workers', '2'];
/** `margin: 1%` takes this many. The release runs the first tenth, since all of them take over an hour. */
const MARGIN_TRIALS = 9604;
const TIMED_TRIALS = 960;
const CACHES = ['l1d', 'l1i'].flatMap((cache) => ['data', 'tag', 'state'].map((part) => `${cache}.${part}`));
const SCHEMES = [
  ['parity'],
  ['ecc'],
  [{ id: 'ecc', arrays: [...CACHES, 'directory', 'memory', 'core.register', 'core.fregister'] }],
  ['argus'],
  ['lockstep'],
  ['tmr', 'ecc'],
  ['parity', 'safetynet'],
];

function buildRelease(folder) {
  execSync(`git archive ${RELEASE} | tar -x -C "${folder}"`, { cwd: ROOT });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, [join(folder, 'scripts', 'build.ts'), 'node']);
}

const megabytes = ({ bytes }) => `${(bytes / 1e6).toFixed(0)} MB a worker`;

async function benchWorkload(release, workload) {
  const run = (root, size) => timeRun(root, [...settingsFor(workload, size), ...WORKERS]);
  const [start, tenth] = [await run(release, 'trials: 2'), await run(release, `trials: ${TIMED_TRIALS}`)];
  const whole = start.seconds + ((tenth.seconds - start.seconds) * MARGIN_TRIALS) / TIMED_TRIALS;
  const ours = await run(ROOT, 'precision: 1%');
  const { storage, finished } = ours.json;
  console.log(
    `${workload}: ${intervalOf(storage.shares.failure)}, ${percent(storage.liveShare)} live, ${finished} trials in ${ours.seconds.toFixed(0)} s, ` +
      `${megabytes(ours)}; 0.1.0 ${tenth.seconds.toFixed(0)} s for a tenth and so ${whole.toFixed(0)} s; ${(whole / ours.seconds).toFixed(1)} times`,
  );
  return whole / ours.seconds;
}

async function benchSchemes(release) {
  execFileSync(process.execPath, [
    join(ROOT, 'bin', 'faultline.js'),
    'cc',
    '-g',
    join(import.meta.dirname, 'cg.c'),
    '-o',
    join(release, 'cg.elf'),
  ]);
  const run = (root, size) => {
    const sweep = {
      workload: { elf: 'cg.elf' },
      machine: { cores: 2 },
      measure: 'region',
      campaign: { ...size, sites: ['storage'] },
      sweep: { schemes: SCHEMES },
    };
    writeFileSync(join(release, 'cg.json'), JSON.stringify(sweep));
    return timeRun(root, [join(release, 'cg.json'), ...WORKERS]);
  };
  const [before, after] = [
    await run(release, { trials: 400 }),
    await run(ROOT, { relativePrecision: '20%' }),
  ];
  const [baseline, ...rows] = after.json.runs.map(({ experiment, storage, finished }) => ({
    ...storage.expectedFailures,
    finished,
    ids: experiment.schemes.map(({ id }) => id),
  }));
  for (const { ids, value, low, high, finished } of [baseline, ...rows])
    console.log(
      `  ${ids.join(' + ') || 'none'}: ${[value, low, high].map((count) => count.toPrecision(3)).join(' ')}, ${finished} trials`,
    );
  const below = rows.filter(({ ids, high }) => ids.includes('ecc') && high < baseline.low).length;
  report('Rows with ECC wholly below the baseline, target 3', below, below === 3);
  const [then, now] = [before, after].map(({ processorSeconds }) => processorSeconds);
  report("Processor time, target 0.1.0's", `${now.toFixed(0)} s against ${then.toFixed(0)} s`, now <= then);
}

export async function benchPrecision() {
  const release = mkdtempSync(join(tmpdir(), 'faultline-release-'));
  try {
    buildRelease(release);
    await benchSchemes(release);
    const gain = await benchWorkload(release, 'fft small');
    report('±1% on fft small against 0.1.0, target 10', `${gain.toFixed(1)} times`, gain >= 10);
    for (const workload of ['radix small', 'bank small', 'kv small']) await benchWorkload(release, workload);
  } finally {
    rmSync(release, { recursive: true });
  }
  const many = await timeRun(ROOT, [
    ...settingsFor('bank test', 'precision: 0.001%, budget: 30000'),
    ...WORKERS,
  ]);
  report(`${many.json.finished} trials of bank test, target 500 MB`, megabytes(many), many.bytes < 500e6);
}
