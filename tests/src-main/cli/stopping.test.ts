/** Ctrl-C and kill -9, on a Node so old that the command must launch a newer one. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { openTestLab } from '../../support/lab.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const AS_NODE_20 = [
  '--import',
  "data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '20.19.0' })",
];
/** Its survey keeps a simulator process busy for minutes, in one call. */
const ENDLESS = {
  workload: { name: 'fft', size: 'large' },
  machine: { cores: 64 },
  schemes: ['argus'],
  campaign: { trials: 1e6 },
};

/** The live processes of a group, with the seconds that each has computed. */
function groupOf(leader) {
  return execFileSync('ps', ['-A', '-o', 'pgid=,pid=,stat=,time=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([group, , state]) => Number(group) === leader && !state.startsWith('Z'))
    .map(([, pid, , time, ...words]) => ({ pid: Number(pid), time, command: words.join(' ') }));
}

/** In a process group of its own, as under a shell. Resolves once a simulator process has started. */
async function start() {
  const folder = newFolder({ 'c.json': JSON.stringify(ENDLESS) });
  const words = ['run', 'c.json', '--workers=1', '--json', '--library=library.db'];
  const child = spawn(process.execPath, [...AS_NODE_20, join(ROOT, 'bin', 'faultline.js'), ...words], {
    cwd: folder,
    detached: true,
  });
  onTestFinished(() => groupOf(child.pid).forEach(({ pid }) => process.kill(pid, 'SIGKILL')));
  const printed = { output: '', errors: '' };
  child.stdout.on('data', (text) => (printed.output += text));
  child.stderr.on('data', (text) => (printed.errors += text));
  const ended = once(child, 'close');
  const simulator = () => groupOf(child.pid).find(({ command }) => command.includes('simulator.js'));
  await vi.waitUntil(simulator, PATIENTLY);
  const status = async () => (await openTestLab(folder).api.listRuns()).runs[0].status;
  return { child, pid: child.pid, printed, ended, simulator, status };
}

describe.skipIf(process.platform === 'win32')('a campaign on the command line', () => {
  it('is paused and reported by one Ctrl-C, however often its signal comes', async () => {
    const { child, pid, printed, ended, status } = await start();
    process.kill(-pid, 'SIGINT');
    const echoes = setInterval(() => child.kill('SIGINT'), 1);
    const [code, signal] = await ended.finally(() => clearInterval(echoes));
    expect(signal === 'SIGINT' ? 130 : code).toBe(130);
    expect([JSON.parse(printed.output).status, await status()]).toEqual(['paused', 'paused']);
    expect(printed.errors).toContain('faultline resume');
  });

  it('leaves no process when its launcher is killed in the middle of a long computation', FULL, async () => {
    const { pid, simulator, status } = await start();
    await vi.waitUntil(() => /[1-9]/.test(simulator().time.split('.')[0]), PATIENTLY);
    expect(groupOf(pid)).toHaveLength(3);
    process.kill(pid, 'SIGKILL');
    await expect.poll(() => groupOf(pid), { ...PATIENTLY, timeout: 20_000 }).toEqual([]);
    expect(await status()).toBe('interrupted');
  });
});
