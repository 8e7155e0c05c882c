import { expect, it } from 'vitest';
import { setValueAt } from '../../../src-renderer/forms/settings.ts';
import { commandLine } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const FFT = { workload: { name: 'fft', size: 'test' } };
const FIT = { coherence: { kind: 'directory' }, memory: { placement: 'pages' } };
const KILL = { site: 'node.dead', core: 2, cycle: 100_000 };

function changed(draft, { changes }) {
  const copy = structuredClone(draft);
  for (const { path, value } of changes) setValueAt(copy, path, value);
  return copy;
}

it('offers a whole fix with a misfit, but no spare or detector to a campaign of flips', async () => {
  const { api } = openTestLab(newFolder());
  const fixOf = async (draft) =>
    Object.assign({}, ...(await api.check(draft)).problems.map(({ fix }) => fix));
  expect(await fixOf({ ...FFT, schemes: ['rebound'] })).toEqual({
    'machine.coherence.kind': 'directory',
    'machine.spares': 1,
    'detector.kind': 'assumed',
  });
  expect(await fixOf({ ...FFT, schemes: ['rebound'], campaign: { trials: 5 } })).toEqual({
    'machine.coherence.kind': 'directory',
  });
});

it.each([
  ['Set Spares to 1 node', { machine: FIT, schemes: ['revive'], faults: [KILL] }],
  [
    'Set Spares to 1 node',
    { machine: FIT, schemes: ['revive'], campaign: { trials: 5, sites: ['node.dead'] } },
  ],
  ['Set Spares to 1 node', { machine: FIT, faults: [KILL], sweep: { schemes: [['safetynet'], ['revive']] } }],
  ['Use ReVive, with the settings that it needs', { faults: [KILL] }],
  [
    'Kill only the east-west half, of a split switch',
    { machine: FIT, faults: [{ site: 'switch.dead', index: 1, cycle: 9 }] },
  ],
  [
    'Set ECC (SECDED) › Arrays to include Integer registers',
    { schemes: [{ id: 'ecc', word: 32 }], faults: [{ site: 'core.register', index: 10, cycle: 9 }] },
  ],
])('warns before the run, and "%s" ends the warning', async (label, written) => {
  const { api } = openTestLab(newFolder());
  const draft = { ...FFT, ...written };
  const { problems, warnings } = await api.check(draft);
  expect({ problems, warnings }).toMatchObject({ problems: [], warnings: [{ remedies: [{ label }] }] });
  expect(await api.check(changed(draft, warnings[0].remedies[0]))).toMatchObject({
    problems: [],
    warnings: [],
  });
});

it('says why a repeat failed, and repeats a lost node under ReVive with a spare', FULL, async () => {
  const { api, finished } = openTestLab(newFolder());
  const { id, experiment } = await finished(await api.start({ ...FFT, schemes: ['parity'], faults: [KILL] }));
  const { gaps, repeats } = await api.coverage(id);
  expect(gaps).toMatchObject([{ message: 'Parity does not cover a dead node', offer: { scheme: 'ReVive' } }]);
  expect(repeats[0]).toMatchObject({ scheme: 'revive', prospect: 'survives' });
  for (const { offer } of [gaps[0], repeats[0]]) {
    const { result } = await finished(await api.start(changed(experiment, offer)));
    expect(result).toMatchObject({ outcome: 'recovered', output: expect.stringContaining('check: passed') });
  }
});

it('warns on the command line, runs all the same, and prints flags that work', FULL, async () => {
  const { call } = commandLine(newFolder());
  const kill = [
    'run',
    '--workload',
    'fft',
    '--set',
    'workload.size=test',
    '--set',
    `faults=[${JSON.stringify(KILL)}]`,
  ];
  const { errors, output, exitCode } = await call(...kill);
  expect(errors).toMatch(/warning: .*nothing protects this machine from a dead node/);
  expect([exitCode, output]).toEqual([0, expect.stringMatching(/outcome +hang/)]);
  const flags = [...errors.matchAll(/--set (\S+?),?(?=\s)/g)].flatMap(([, flag]) => [
    '--set',
    flag.replaceAll("'", ''),
  ]);
  expect(await call(...kill, ...flags)).toMatchObject({
    errors: '',
    output: expect.stringMatching(/outcome +recovered/),
  });
});
