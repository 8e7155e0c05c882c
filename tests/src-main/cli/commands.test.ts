import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../support/assembly.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { elfPathOf } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const FFT = ['run', '--workload', 'fft', '--set', 'workload.size=test'];

it('runs, saves, lists, shows and compares', async () => {
  const cli = commandLine(
    newFolder({ 'e.yaml': 'name: Guarded\nworkload: { name: fft, size: test }\nschemes: [ecc]' }),
  );
  const plain = await cli.json(...FFT);
  expect(plain).toMatchObject({ outcome: 'completed', exitCode: 0, alarms: 0, recoveries: 0 });
  expect(Object.keys(plain)).toEqual(
    expect.arrayContaining(['id', 'output', 'cycles', 'instructions', 'hostSeconds', 'stats']),
  );
  const guarded = await cli.json('run', 'e.yaml');
  await cli.json(...FFT, '--no-save');
  expect((await cli.json('list', 'runs')).map(({ id }) => id)).toEqual([guarded.id, plain.id]);
  expect(await cli.json('show', plain.id.slice(0, 8))).toEqual(plain);
  const { differences, overheads } = await cli.json('compare', plain.id, guarded.id);
  expect(differences).toContainEqual({ path: 'schemes', values: ['none', 'ecc'] });
  expect(overheads[1].storage).toBeGreaterThan(0.12);
  expect((await cli.call('compare', plain.id, guarded.id)).output).toMatch(/name +fft test.*Guarded/);
});

it('runs a saved run again after its program has gone', FULL, async () => {
  const folder = newFolder({ 'mine.elf': readFileSync(elfPathOf('lu')) });
  const cli = commandLine(folder);
  const { id, output, stats } = await cli.json('run', 'mine.elf', '--', 'test', '2');
  rmSync(join(folder, 'mine.elf'));
  expect(output).toContain('check: passed');
  expect(await cli.json('run', '--from', id)).toMatchObject({ output, stats });
});

it.each(['schemes', 'presets', 'workloads', 'sites', 'parameters', 'statistics'])(
  'lists %s by id',
  async (what) => {
    const items = await commandLine(newFolder()).json('list', what);
    expect(items.length).toBeGreaterThan(1);
    expect(new Set(items.map(({ id }) => id.trim())).size).toBe(items.length);
  },
);

it.each([
  [['run', 'typo.yaml'], /typo.yaml, line 3: machine.coers: .*nearest known key is "cores"/],
  [['run', 'a.c'], /a.c is source code.*faultline cc a.c/],
  [['run', 'memory.trace'], /looks like a trace/],
  [['run', 'absent.yaml'], /there is no file .*absent.yaml/],
  [['run', '--workload', 'ftt'], /unknown workload "ftt"/],
  [[...FFT, '--set', 'cores'], /path=value/],
  [['show', 'ffff'], /no run "ffff"/],
  [['study', 'scalable'], /unknown study "scalable"; the nearest is "scalable-coherence"/],
  [['rnu'], /unknown command "rnu"/],
  [['serve', '--port', 'x'], /--port: expected a whole number/],
])('answers %j with one line and exit status 2', async (args, message) => {
  const files = {
    'typo.yaml': 'workload: fft\nmachine:\n  coers: 2\n',
    'a.c': 'int main() {}',
    'memory.trace': 'R 0x1000\n',
  };
  const { output, errors, exitCode } = await commandLine(newFolder(files)).call(...args);
  expect([output, exitCode, errors.split('\n').length]).toEqual(['', 2, 2]);
  expect(errors).toMatch(message);
});

it('reproduces a study, and lists it', FULL, async () => {
  const cli = commandLine(newFolder());
  const { claims } = await cli.json('study', (await cli.json('list', 'studies'))[0].id, '--quick');
  expect(claims.slice(0, 2).map(({ measured }) => measured)).toEqual(['96 bytes', '160 bytes']);
  expect(claims.filter(({ verdict }) => verdict !== 'agrees')).toEqual([]);
});

it('exits with 0 when the simulated program crashes', async () => {
  const result = await commandLine(newFolder()).json(
    ...FFT,
    '--set',
    'faults=[{site: core.pc, bit: 30, cycle: 900}]',
  );
  expect(result.outcome).toBe('crash');
});

it.each([
  ['SIGINT', 'cancelled'],
  ['SIGKILL', 'interrupted'],
])('keeps a run that %s stops, as %s', async (signal, status) => {
  const cli = commandLine(newFolder());
  const running = cli.launch(['run', '--workload', 'fft', '--set', 'workload.size=large']);
  await expect.poll(() => cli.json('list', 'runs'), PATIENTLY).toHaveLength(1);
  await running.stop(signal);
  expect(await cli.json('list', 'runs')).toMatchObject([{ status }]);
});

it('says in one line that there is no Electron or display, and serves the screens', async () => {
  const app = commandLine(newFolder()).launch([], { FAULTLINE_ELECTRON: 'absent' });
  await expect
    .poll(() => app.printed.output, PATIENTLY)
    .toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+\n$/);
  expect(app.printed.errors).toMatch(/^.*(no display|not installed).*on loopback.*\n$/);
  expect((await fetch(app.printed.output)).status).toBe(200);
  expect(await app.stop()).toBe(0);
});

describeWith([CROSS_GCC], 'faultline cc', () => {
  it('builds a program that runs, and passes on the errors of one that does not build', FULL, async () => {
    const cli = commandLine(newFolder({ 'a.c': 'int main(int argc) { return argc + N; }' }));
    expect(await cli.call('cc', 'a.c', '-o', 'a.elf')).toMatchObject({
      exitCode: 2,
      errors: expect.stringContaining('undeclared'),
    });
    expect((await cli.call('cc', 'a.c', '-DN=40', '-o', 'a.elf')).exitCode).toBe(0);
    expect((await cli.json('run', 'a.elf', '--', '--json')).exitCode).toBe(42);
  });
});
