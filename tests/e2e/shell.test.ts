/** What every screen shares: the guard against repeated presses, and the messages. */
import { expect, it } from 'vitest';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';

const SMALL = { machine: { cores: 2 }, workload: { name: 'fft', size: 'test' } };

describeWith(['chromium'], 'the shell', () => {
  const app = useApplication();
  const names = () => app.role('table', 'Runs').getByRole('link').allInnerTexts();
  const button = (row, name) => app.page.getByRole('row', { name: row }).getByRole('button', { name });

  /** Saves runs through a second lab on the application's library, and returns that lab's API. */
  async function save(...titles) {
    const { api, finished } = openTestLab(app.folder);
    for (const name of titles) await finished(await api.start({ ...SMALL, name }));
    return api;
  }

  /** A double click whose second half comes only when the first has had its effect. */
  async function clickTwice(control, between) {
    await control.hover();
    for (const clickCount of [1, 2]) {
      await app.page.mouse.down({ clickCount });
      await app.page.mouse.up({ clickCount });
      if (clickCount === 1) await between();
    }
  }

  /** Keeps the screens' calls from the lab while `during` runs, and returns the methods that they called. */
  async function withSlowLab(during) {
    await app.page.evaluate(() => {
      const { send } = WebSocket.prototype;
      const held = [];
      WebSocket.prototype.send = function (message) {
        held.push([this, message]);
      };
      globalThis.release = () => {
        WebSocket.prototype.send = send;
        return held.map(([socket, message]) => (socket.send(message), JSON.parse(message).a?.[0]));
      };
    });
    await during();
    return app.page.evaluate(() => globalThis.release());
  }

  it('takes one action for a double click or an impatient press, and every Step', FULL, async () => {
    const api = await save('first', 'second', 'third');
    await app.goTo('Library');
    await clickTwice(button('third', 'Delete'), () => eventually(names).toEqual(['second', 'first']));
    await button('first', 'Run again').focus();
    const calls = await withSlowLab(async () => {
      await button('first', 'Run again').click();
      await button('first', 'Run again').click();
      await app.page.keyboard.press('Enter');
    });
    expect(calls.filter((method) => method === 'getRun')).toHaveLength(1);
    await app.verdict();
    expect((await api.listRuns()).runs.map(({ name }) => name)).toEqual(['first', 'second', 'first']);

    const isOnReview = () => app.role('button', 'Run').waitFor();
    await app.step('Faults');
    await clickTwice(app.role('button', 'Next'), isOnReview);
    await app.step('Faults');
    await app.role('button', 'Next').focus();
    await app.page.keyboard.down('Enter');
    await isOnReview();
    await app.page.keyboard.down('Enter');
    await app.page.keyboard.up('Enter');

    await app.start({ pace: 'Paused' });
    expect((await api.listRuns()).total).toBe(4);
    const length = parseInt(await app.role('combobox', 'Step length').locator(':checked').innerText());
    await clickTwice(app.role('button', 'Step'), () => eventually(() => app.figure('Cycles')).toBe(length));
    await eventually(() => app.figure('Cycles')).toBe(2 * length);
  });

  it('shows messages beside the screen until they are read, and keeps those that left', FULL, async () => {
    await save('first');
    await app.goTo('Library');
    await app.page.clock.install();
    await button('first', 'Rename').click();
    await app.role('textbox', 'New name').fill(' ');
    await app.page.keyboard.press('Enter');
    const error = app.page.getByRole('alert');
    const message = await error.boundingBox();
    const above = await app.page.locator('main').boundingBox();
    expect(above.y + above.height).toBeLessThanOrEqual(message.y);
    expect(message.y + message.height).toBeLessThanOrEqual(720);

    await error.hover();
    await app.page.clock.fastForward(60_000);
    expect(await error.count()).toBe(1);
    await app.role('button', 'Dismiss').focus();
    await app.page.mouse.move(600, 300);
    await app.page.clock.fastForward(60_000);
    expect(await error.count()).toBe(1);
    await app.role('searchbox', 'Search runs').focus();
    await app.page.clock.fastForward(60_000);
    expect(await error.count()).toBe(0);

    expect(await app.role('button', 'Messages').innerText()).toMatch(/Messages\s+1/);
    await app.press('Messages');
    expect(await app.role('dialog', 'Messages').innerText()).toContain('A run needs a name.');
    expect(await app.role('button', 'Messages').innerText()).toBe('Messages');
    await expectAccessible(app.page);
    await app.page.keyboard.press('Escape');
    await button('first', 'Delete').click();
    await app.role('button', 'Undo').waitFor();
    await app.page.clock.fastForward(60_000);
    await app.press('Messages');
    await app.role('dialog', 'Messages').getByRole('button', { name: 'Undo' }).click();
    await eventually(names).toEqual(['first']);
    expect(await app.role('button', 'Undo').count()).toBe(0);
    const navigation = app.role('navigation', 'Screens');
    expect(await navigation.evaluate((nav) => nav.scrollHeight - nav.clientHeight)).toBe(0);
  });
});
