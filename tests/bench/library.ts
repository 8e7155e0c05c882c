/** How the screens bear a large library and a large campaign, in Chromium, against the same with small ones. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import Database from 'better-sqlite3';
import { chromium } from 'playwright-core';
import { median, ROOT, verdict } from './measure.ts';

const LAUNCHER = join(ROOT, 'bin', 'faultline.js');
const [FEW_RUNS, MANY_RUNS] = [100, 10_000];
const [FEW_TRIALS, MANY_TRIALS] = [250, 1_000_000];
const UNNOTICED_MS = 200;

const faultline = (library, ...args) =>
  execFileSync(process.execPath, [LAUNCHER, '--library', library, '--json', ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
const COPIES =
  'WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n + 1 < @copies)';

/** One real run and one real campaign, copied up to these sizes. Gives the campaign's id. */
function makeLibrary(library, runs, trials) {
  const save = (...args) =>
    JSON.parse(faultline(library, 'run', '--set', 'workload={ name: fft, size: test }', ...args)).id;
  const [run, campaign] = [save(), save('--set', `campaign.trials=${FEW_TRIALS}`)];
  const database = new Database(library);
  const columns = database.pragma('table_info(runs)').map(({ name }) => name);
  const varied = {
    id: "printf('%012x', n)",
    name: "printf('run %d of series %d', n, n % 97)",
    created_at: "strftime('%Y-%m-%dT%H:%M:%fZ', created_at, printf('-%d seconds', n))",
    cycles: 'cycles + n * 7919 % 10007',
    tags: "printf('batch %d', n % 12)",
    note: "iif(n % 5, '', 'A note of about the length that a person writes on a run worth keeping.')",
  };
  const copy = (sql, values) => database.prepare(`${COPIES} ${sql}`).run(values);
  database.transaction(() => {
    const values = { id: run, copies: runs };
    copy(
      `INSERT INTO runs SELECT ${columns.map((name) => varied[name] ?? name)} FROM runs, copies WHERE id = @id`,
      values,
    );
    copy(`INSERT INTO results SELECT ${varied.id}, result FROM results, copies WHERE run_id = @id`, values);
    copy(
      `INSERT INTO inputs SELECT ${varied.id}, position, name, digest FROM inputs, copies WHERE run_id = @id`,
      values,
    );
    const copies = trials / FEW_TRIALS;
    if (copies === 1) return;
    const number = `number + n * ${FEW_TRIALS}`;
    copy(
      `INSERT INTO trials SELECT run_id, ${number}, site, outcome, json_set(trial, '$.index', ${number}) FROM copies CROSS JOIN trials`,
      { copies },
    );
    database.prepare('UPDATE tallies SET count = count * ?').run(copies);
    database
      .prepare('UPDATE runs SET planned = @trials, finished = @trials WHERE id = @id')
      .run({ trials, id: campaign });
  })();
  database.close();
  return campaign;
}

/** In the page: does something, and gives the milliseconds until a frame shows the text. */
async function timeUntil([action, argument, text]) {
  const start = performance.now();
  const search = document.querySelector('input[type=search]');
  const list = document.querySelector('table[aria-label=Runs]')?.parentElement;
  if (action === 'go') location.hash = argument;
  if (action === 'type')
    Object.assign(search, { value: argument }).dispatchEvent(new Event('input', { bubbles: true }));
  if (action === 'scroll') list.scrollTop = list.scrollHeight;
  if (action === 'press')
    [...document.querySelectorAll('button')].find(({ innerText }) => innerText.trim() === argument).click();
  do {
    await new Promise(requestAnimationFrame);
    if (performance.now() - start > 30_000) throw new Error(`The screen never showed "${text}"`);
  } while (!document.querySelector('main').textContent.replace(/\s+/g, ' ').includes(text));
  return performance.now() - start;
}

async function timeScreens(browser, library, campaign, runs, rounds) {
  const server = spawn(process.execPath, [LAUNCHER, 'serve', '--library', library], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const times = {};
  try {
    const [address] = await once(createInterface(server.stdout), 'line');
    for (let round = 0; round < rounds; round++) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      await page.goto(`${address}#/models`);
      await page.getByText('Assumes:').waitFor();
      for (const [step, ...args] of [
        ['Open the library', 'go', '#/library', 'run 1 of'],
        ['Jump to its end', 'scroll', '', `run ${runs - 1} of`],
        ['Sort by name', 'press', 'Name', 'run 1 of'],
        ['Search', 'type', 'series fft', `${(runs - 1).toLocaleString('en')} found`],
        ['Open the campaign', 'go', `#/campaign/${campaign}`, 'Trial 0'],
      ]) {
        (times[step] ??= []).push(await page.evaluate(timeUntil, args));
      }
      await page.close();
    }
  } finally {
    server.kill();
    await once(server, 'exit');
  }
  return times;
}

function timeBundle(folder, library, campaign) {
  const file = join(folder, 'campaign.faultline');
  const [out, back] = [
    [library, 'export', campaign, '-o', file],
    [join(folder, 'other.db'), 'import', file],
  ].map((args) => {
    const start = performance.now();
    faultline(...args);
    return ((performance.now() - start) / 1000).toFixed(1);
  });
  console.log(
    `Its bundle: ${(statSync(file).size / 1e6).toFixed(0)} MB, exported in ${out} s and imported in ${back} s`,
  );
}

export async function benchLibrary(rounds) {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  });
  try {
    const [small, large] = ['small.db', 'large.db'].map((name) => join(folder, name));
    const few = await timeScreens(browser, small, makeLibrary(small, FEW_RUNS, FEW_TRIALS), FEW_RUNS, rounds);
    const campaign = makeLibrary(large, MANY_RUNS, MANY_TRIALS);
    const many = await timeScreens(browser, large, campaign, MANY_RUNS, rounds);
    console.log(`${MANY_RUNS} runs and ${MANY_TRIALS} trials, against ${FEW_RUNS} and ${FEW_TRIALS}`);
    for (const step of Object.keys(many)) {
      const [ms, target] = [median(many[step]), step.includes('campaign') ? 1000 : UNNOTICED_MS];
      console.log(
        `${step}, target ${target} ms: ${ms.toFixed(0)} ms, ${(ms / median(few[step])).toFixed(1)} times (${verdict(ms < target)})`,
      );
    }
    timeBundle(folder, large, campaign);
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
