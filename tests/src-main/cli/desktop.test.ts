/** Getting Electron and starting it. Its real installer runs against a mirror and a proxy of our own, on loopback. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, copyFileSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { zipSync } from 'fflate';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { downloadElectron } from '../../../src-main/cli/electron-download.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL } from '../../support/effort.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const ZIP = zipSync({ electron: Buffer.from('a binary'), version: Buffer.from('1.2.3') });
const INSTALLER = join(ROOT, 'dist', 'electron-installer.js');

afterEach(() => vi.unstubAllEnvs());

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

/** A copy of Electron's package, whose mirror answers with `answer`. */
async function packageServedBy(answer) {
  const folder = newFolder({
    'package.json': '{ "version": "1.2.3" }',
    'checksums.json': JSON.stringify({
      'electron-v1.2.3-linux-x64.zip': createHash('sha256').update(ZIP).digest('hex'),
    }),
  });
  copyFileSync(join(ROOT, 'node_modules/electron/install.js'), join(folder, 'install.js'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  for (const name of Object.keys(process.env)) if (/proxy|electron/i.test(name)) vi.stubEnv(name, undefined);
  const mirror = createServer(answer);
  const settings = {
    ELECTRON_MIRROR: await listening(mirror),
    ELECTRON_INSTALL_PLATFORM: 'linux',
    ELECTRON_INSTALL_ARCH: 'x64',
    electron_config_cache: join(folder, 'cache'),
    TMPDIR: folder,
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  const download = (patience) => downloadElectron(INSTALLER, folder, () => undefined, patience);
  return { folder, mirror, download };
}

it("gives the download's reason for failing", FULL, async () => {
  const { download, mirror } = await packageServedBy((_, response) => response.writeHead(403).end());
  const never = { silenceMs: 60_000, slowMs: Infinity };
  expect(await download(never)).toMatch(/^Response code 403/);
  mirror.close().closeAllConnections();
  expect(await download(never)).toMatch(/^127\.0\.0\.1:\d+: connect ECONNREFUSED/);
});

it.each(['HTTP_PROXY', 'npm_config_proxy'])('downloads through the proxy in %s', FULL, async (name) => {
  const { download, folder, mirror } = await packageServedBy((_, response) => response.end(ZIP));
  let requests = 0;
  const proxy = createServer((_, response) => (requests++, response.end(ZIP)));
  proxy.on('connect', (_, socket) => {
    requests++;
    const onward = connect(mirror.address().port, '127.0.0.1');
    for (const end of [socket, onward]) end.on('error', () => undefined);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  vi.stubEnv(name, await listening(proxy));
  expect([await download(), requests]).toEqual([undefined, 1]);
  expect(readFileSync(join(folder, 'dist', 'electron'), 'utf8')).toBe('a binary');
});

it('lets a slow download take longer than it would wait for a silent one', FULL, async () => {
  const { download } = await packageServedBy(async (_, response) => {
    for (const byte of ZIP) await sleep(7000 / ZIP.length, response.write(Uint8Array.of(byte)));
    response.end();
  });
  expect(await download({ silenceMs: 5000, slowMs: 0 })).toBeUndefined();
});

it('gives up on a silent mirror, and does not wait for it again until a setting changes', FULL, async () => {
  const { download, folder } = await packageServedBy(() => undefined);
  const patience = { silenceMs: 200, slowMs: 200 };
  expect(await download(patience)).toMatch(/^127\.0\.0\.1:\d+ sent nothing for 0.2 s$/);
  expect(await download(patience)).toMatch(/sent nothing.*delete .*failed\.json to try again$/);
  vi.stubEnv('ELECTRON_MIRROR', await listening(createServer((_, response) => response.end(ZIP))));
  expect([await download(), existsSync(join(folder, 'path.txt'))]).toEqual([undefined, true]);
});

it.skipIf(process.platform === 'win32')('gives the remedy for a forbidden sandbox, and serves', async () => {
  const folder = newFolder({
    electron: `#!/bin/sh
      echo 'FATAL: The SUID sandbox helper binary was found, but is not configured correctly.' >&2; exit 133`,
  });
  chmodSync(join(folder, 'electron'), 0o755);
  const app = commandLine(folder).launch([], { DISPLAY: ':none', FAULTLINE_ELECTRON: './electron' });
  onTestFinished(() => app.stop());
  await expect.poll(() => app.printed.output, PATIENTLY).toContain('http://127.0.0.1');
  await expect.poll(() => app.printed.errors, PATIENTLY).toMatch(/^FATAL[^]*could not open its sandbox/);
  expect(app.printed.errors).toMatch(/sudo chown root:root ('.*\/chrome-sandbox') && sudo chmod 4755 \1\n/);
});
