/** In Chromium, on loopback: the wait for a first chart, and what an open monitor costs the simulator. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { createBirpc } from 'birpc';
import { chromium } from 'playwright-core';
import { median, ROOT, verdict } from './measure.ts';

const LARGE = { name: 'radix', size: 'large' };
const STREAM = { site: 'core.fregister', cycle: 0, meanInterval: 500 };
/** Each runs to its cycle, which takes some seconds. */
const WATCHED = {
  '4 cores': [{ workload: LARGE }, 120e6],
  '64 cores': [{ preset: 'torus-64', workload: LARGE }, 3e6],
  '16 cores, 2,000 events': [{ preset: 'torus-16', workload: LARGE, faults: [STREAM] }, 10e6],
};

async function withApplication(use) {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
  const words = [join(ROOT, 'bin', 'faultline.js'), 'serve', '--library', join(folder, 'library.db')];
  const server = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  const [address] = await once(createInterface(server.stdout), 'line');
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(address);
    return await use({ page, server, address });
  } finally {
    await browser.close();
    server.kill();
    await once(server, 'exit');
    rmSync(folder, { recursive: true });
  }
}

function secondsToChart(example) {
  const start = performance.now();
  return withApplication(async ({ page }) => {
    await page.getByRole('button', { name: example }).click();
    await page.locator('canvas').first().waitFor({ timeout: 0 });
    return (performance.now() - start) / 1000;
  });
}

async function connect(address) {
  const socket = new WebSocket(address.replace(/^http/, 'ws'));
  await once(socket, 'open');
  const channel = createBirpc(
    { changed: () => undefined },
    {
      post: (message) => socket.send(message),
      on: (receive) => socket.addEventListener('message', ({ data }) => receive(data)),
      serialize: JSON.stringify,
      deserialize: JSON.parse,
    },
  );
  return async (method, ...args) => {
    const { value, error } = await channel.call(method, args);
    if (error) throw new Error(error.message);
    return value;
  };
}

/** Over all of a process's threads, in clock ticks. */
function processorTime(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return Number(fields[11]) + Number(fields[12]);
}

/** The watched run and its twin go at the same time, so that whatever else the host does slows both alike. */
async function monitoringCost({ page, server, address }, [draft, pauseAt], rounds) {
  const call = await connect(address);
  const start = async () => ({
    id: await call('start', draft, { pauseAt }),
    pid: execFileSync('pgrep', ['-n', '-P', String(server.pid)], { encoding: 'utf8' }).trim(),
  });
  const timeOf = async ({ id, pid }) => {
    do await sleep(2000);
    while ((await call('progress', id)).seeking !== null);
    const time = processorTime(pid);
    await call('cancel', id);
    return time;
  };
  const ratios = [];
  while (ratios.length < rounds) {
    const pair = [await start(), await start()];
    await page.evaluate((hash) => (globalThis.location.hash = hash), `#/monitor/${pair[0].id}`);
    await page.getByRole('slider', { name: 'Lanes' }).waitFor();
    const [watched, unwatched] = await Promise.all(pair.map(timeOf));
    ratios.push(watched / unwatched);
  }
  return median(ratios) - 1;
}

export async function benchScreens(rounds) {
  for (const example of ['One bit, three endings', 'Most faults do nothing']) {
    const times = [];
    while (times.length < rounds) times.push(await secondsToChart(example));
    const seconds = median(times);
    console.log(
      `First launch to the chart of "${example}", target 30 s: ${seconds.toFixed(1)} s (${verdict(seconds < 30)})`,
    );
  }
  for (const [title, run] of Object.entries(WATCHED)) {
    const cost = await withApplication((application) => monitoringCost(application, run, rounds));
    const text = `${(100 * cost).toFixed(1)}% (${verdict(cost < 0.1)})`;
    console.log(`The simulator's extra processor time under the monitor, ${title}, target 10%: ${text}`);
  }
}
