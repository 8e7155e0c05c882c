/** Real Electron. FAULTLINE_PACKAGED names a packaged application's binary, and then neither test may be skipped. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { findInstalledElectron } from '../../../src-main/cli/desktop.ts';
import { PATIENTLY } from '../../support/cli.ts';
import { outputOf, ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const { FAULTLINE_PACKAGED: packaged, DISPLAY, WAYLAND_DISPLAY } = process.env;
const executablePath = findInstalledElectron();
const hasDisplay = process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY;
const environment = () => ({ ...process.env, FAULTLINE_LIBRARY: join(newFolder(), 'library.db') });

async function expectToWork(page) {
  await page.getByRole('navigation').first().waitFor();
  const call = async (...message) =>
    (await page.evaluate(([method, ...args]) => globalThis.faultline.call(method, args), message)).value;
  const id = await call('start', { workload: { name: 'fft', size: 'test' } });
  await expect.poll(async () => (await call('getRun', id)).result?.output, PATIENTLY).toBe(outputOf('fft'));
}

it.skipIf(!packaged && !(executablePath && hasDisplay))(
  "real Electron runs an experiment (needs Electron's binary and a display)",
  async () => {
    const application = await _electron.launch({ executablePath, args: [ROOT], env: environment() });
    onTestFinished(() => application.close());
    await expectToWork(await application.firstWindow());
  },
);

it.skipIf(!packaged)('the packaged application runs an experiment (needs FAULTLINE_PACKAGED)', async () => {
  // Its fuses shut Node's inspector, which Playwright's launcher needs, so only its page is driven.
  const child = spawn(resolve(packaged), ['--remote-debugging-port=0'], { env: environment() });
  const ended = once(child, 'exit');
  onTestFinished(() => (child.kill(), ended));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const [address] = await vi.waitFor(() => /ws:\/\/\S+(?=\s)/.exec(said) ?? expect.fail(said), PATIENTLY);
  const browser = await chromium.connectOverCDP(address);
  await expectToWork(await vi.waitUntil(() => browser.contexts()[0].pages()[0], PATIENTLY));
});
