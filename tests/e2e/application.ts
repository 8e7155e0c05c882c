/** The built application on loopback, with a library of its own, in Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { findTool } from '../support/tools.ts';

export const ROOT = join(import.meta.dirname, '../..');
const PATIENCE_MS = 60_000;

function launchBrowser() {
  return chromium.launch({
    executablePath: findTool('chromium'),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
}

class Application {
  browser;
  page;
  server;
  folder;
  /** Console errors, uncaught exceptions, and requests for anything but our own files. */
  complaints;

  get library() {
    return join(this.folder, 'library.db');
  }

  async create() {
    this.folder = mkdtempSync(join(tmpdir(), 'faultline-screens-'));
    this.complaints = [];
    await this.open();
  }

  async open() {
    this.server = spawn(
      process.execPath,
      [join(ROOT, 'bin/faultline.js'), 'serve', '--library', this.library],
      {
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    const { value: address } = await createInterface(this.server.stdout)[Symbol.asyncIterator]().next();
    if (!address) throw new Error('"faultline serve" ended without printing an address');
    const page = (this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } }));
    page.setDefaultTimeout(PATIENCE_MS);
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && this.complaints.push(message.text()),
    );
    page.on('pageerror', (error) => this.complaints.push(error.stack));
    page.on(
      'request',
      (request) => request.url().startsWith(new URL(address).origin) || this.complaints.push(request.url()),
    );
    await page.goto(address);
  }

  async stopServer() {
    if (this.server.exitCode !== null || this.server.signalCode !== null) return;
    this.server.kill();
    await once(this.server, 'exit');
  }

  async close() {
    await this.page.close();
    await this.stopServer();
  }

  async destroy() {
    await this.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  role(role, name) {
    return this.page.getByRole(role, { name, exact: true });
  }

  press(name) {
    return this.role('button', name).click();
  }

  goTo(screen) {
    return this.role('navigation', 'Screens').getByRole('link', { name: screen }).click();
  }

  async step(title) {
    if (!this.page.url().includes('#/new')) await this.goTo('New experiment');
    return this.role('navigation', 'Steps').getByRole('link', { name: title }).click();
  }

  choose(title) {
    return this.page.getByRole('radio', { name: new RegExp(`^${title}`) }).check();
  }

  async figure(label) {
    return Number((await this.role('group', label).locator('strong').innerText()).replaceAll(',', ''));
  }

  /** Starts the wizard's draft at the given size and pace. */
  async start({ size = 'test', pace = 'Full speed', name = '' } = {}) {
    await this.goTo('New experiment');
    await this.step('Program');
    await this.role('combobox', 'Size').selectOption(size);
    await this.run(pace, name);
  }

  async run(pace, name = '') {
    await this.step('Review');
    await this.role('textbox', 'Name').fill(name);
    await this.choose(pace);
    await this.press('Run');
    await this.page.waitForURL(/#\/monitor\//);
  }

  /** Answers the file dialog that a button opens. `files` are paths, or contents by name. */
  async pick(button, files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.press(button)]);
    const made = ([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    await chooser.setFiles(Array.isArray(files) ? files : Object.entries(files).map(made));
  }

  /** Opens an experiment in the wizard, at its last step. */
  async load(experiment) {
    await this.goTo('Home');
    await this.pick('Open a file…', { 'experiment.json': JSON.stringify(experiment) });
    await this.page.waitForURL(/#\/new\/review/);
  }

  async stepBy(length) {
    await this.role('combobox', 'Step length').selectOption({ label: length });
    const goal = (await this.figure('Cycles')) + parseInt(length.replaceAll(',', ''));
    await this.press('Step');
    await eventually(() => this.figure('Cycles')).toBeGreaterThanOrEqual(goal);
  }

  text(panel) {
    return this.role('region', panel).innerText();
  }

  /** Waits for the run on the monitor to end. */
  verdict() {
    return this.text('Outcome');
  }
}

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });

/** Gives each test of a suite a fresh application, and fails it on any complaint. */
export function useApplication() {
  const app = new Application();
  beforeAll(async () => void (app.browser = await launchBrowser()));
  beforeEach(() => app.create());
  afterEach(async () => {
    await app.destroy();
    expect(app.complaints).toEqual([]);
  });
  afterAll(() => app.browser.close());
  return app;
}
