// Starts an installed application, whose folder is the argument, against the stand-in for Electron. Prints what it did.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { app, record } from './double.js';

const [root] = process.argv.splice(2);
record.home = process.cwd();
app.isPackaged = true;
process.argv = ['faultline'];
const { default: manifest } = await import(pathToFileURL(join(root, 'package.json')), {
  with: { type: 'json' },
});
await import(pathToFileURL(join(root, manifest.main)));
record.becomeReady();
await setTimeout();
if (record.errors.length > 0) throw new Error(record.errors.join());

const [{ url, options }] = record.windows;
async function call(method, ...args) {
  const { value, error } = await record.handlers.get('lab:call')({ senderFrame: { url } }, method, args);
  if (error) throw new Error(error.message);
  return value;
}

const page = await (await record.fetch(url)).text();
const links = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => new URL(link, url).href);
const statuses = await Promise.all(links.map(async (link) => (await record.fetch(link)).status));
const { workloads } = await call('catalogue');
const checks = await Promise.all(
  workloads.map(({ id }) => call('check', { workload: id, machine: { cores: 1 } })),
);
const id = await call('start', { workload: { name: 'sha', size: 'test' }, schemes: ['ecc'] });
while ((await call('getRun', id)).status === 'running') await setTimeout(50);
const job = await call('submit', { workload: 'sha', campaign: {} }, { isExport: true });
console.log(
  JSON.stringify({
    statuses,
    files: [options.webPreferences.preload, options.icon, join(job.folder, 'worker.mjs')],
    problems: checks.flatMap(({ problems }) => problems),
    run: await call('getRun', id),
  }),
);
app.quit();
