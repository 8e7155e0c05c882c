// @module-tag full
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { AWKWARD } from '../support/awkward.ts';
import { commandLine } from '../support/cli.ts';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, useApplication } from './application.ts';
import { cellsOf, download, prepare, visit } from './results.ts';

/** Of the coloured pixels of the first picture, the share that are coloured in the second too. Greys are text and grid. */
async function overlap(addresses) {
  const [a, b] = await Promise.all(
    addresses.map(async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      const [width, height] = [2040, Math.round((2040 * image.height) / image.width)];
      const context = new OffscreenCanvas(width, height).getContext('2d');
      context.drawImage(image, 0, 0, width, height);
      const { data } = context.getImageData(0, 0, width, height);
      return Array.from({ length: width * height }, (_, i) => {
        const channels = data.subarray(4 * i, 4 * i + 3);
        return Math.max(...channels) - Math.min(...channels) > 50;
      });
    }),
  );
  return a.filter((isColoured, i) => isColoured && b[i]).length / a.filter(Boolean).length;
}

describeWith(['chromium'], 'comparisons', () => {
  const app = useApplication();
  const VISIBLE = AWKWARD.replace('\x1b', '\ufffd');

  it('compares campaigns, keeps the comparison, and exports it with every name as text', async () => {
    const campaign = { trials: 30, sites: ['core.register'] };
    const bare = await prepare(app, { name: AWKWARD, campaign });
    await prepare(app, {
      name: '<b>&amp;\x1b',
      campaign,
      schemes: [{ id: 'ecc', arrays: ['core.register'] }],
    });
    await app.goTo('Library');
    await app.page.getByRole('row', { name: '=1+1' }).getByRole('button', { name: 'Tags and note' }).click();
    await app.role('textbox', 'Tags').fill('<i>');
    await app.role('textbox', 'Note').fill('</pre><img src=x>');
    await app.press('Save');
    await app.role('checkbox', 'Select all').check();
    await app.press('Compare');

    await app.role('region', 'Trade-off').waitFor();
    const [unprotected, protectedByEcc] = await cellsOf(app, 'Outcomes in storage');
    expect(unprotected[0]).toBe(`A: ${AWKWARD}`);
    expect(parseFloat(unprotected[4])).toBeCloseTo((100 * bare.counts.sdc) / 30, 0);
    expect(protectedByEcc[4]).toBe('< 11.4%');
    expect((await cellsOf(app, 'Detection and recovery')).map((cells) => cells[1])).toEqual([
      '–',
      expect.stringContaining('95% within'),
    ]);
    await expectAccessible(app.page);

    await app.press('Save');
    await app.role('textbox', 'Name of the comparison').fill('</title>ECC');
    await app.press('Save the comparison');
    await app.role('heading', '</title>ECC').waitFor();

    expect(String(await download(app, 'Export', 'Tables: CSV'))).toContain(`"'=1+1 <script>`);
    expect(String(await download(app, 'Export', 'Tables: LaTeX'))).toContain(
      '5\\% a\\_b \\textbackslash{}input\\{x\\}',
    );

    // The pictures are light even from the dark theme, and the two formats draw the same bars and lines.
    await app.page.emulateMedia({ colorScheme: 'dark' });
    const viewer = await app.browser.newPage();
    for (const title of ['Cost', 'Response times: Detection latency']) {
      const [png, svg] = [
        await download(app, `Save ${title} as PNG`),
        await download(app, `Save ${title} as SVG`),
      ];
      expect(String(svg)).toMatch(/fill="#1a1f2b"[^>]*>B: &lt;b&gt;&amp;amp;\ufffd</);
      const addresses = [
        `data:image/png;base64,${png.toString('base64')}`,
        `data:image/svg+xml;base64,${svg.toString('base64')}`,
      ];
      expect(await viewer.evaluate(overlap, addresses)).toBeGreaterThan(0.8);
    }

    const report = String(await download(app, 'Export', 'Report: HTML'));
    viewer.on('request', (request) => app.complaints.push(request.url()));
    await viewer.setContent(report);
    expect(await viewer.title()).toBe('</title>ECC');
    expect(await viewer.locator('script, img, b, i, [href], [src]').count()).toBe(0);
    expect(await viewer.locator('figure svg').count()).toBeGreaterThan(4);
    const words = await viewer.locator('body').textContent();
    for (const text of [VISIBLE, '</pre><img src=x>', 'Tagged <i>', bare.faultFree.output])
      expect(words).toContain(text);
    expect(report).not.toContain('\x1b');
    await viewer.close();

    await app.close();
    await app.open();
    await app.goTo('Compare');
    await app.role('link', '</title>ECC').click();
    expect(await app.text('Runs')).toMatch(/=1\+1[^]*Baseline[^]*<b>&amp;/);
  });

  it('tags, filters and sorts the library, and moves runs out and in as a bundle', async () => {
    const names = () => app.role('table', 'Runs').getByRole('link').allInnerTexts();
    const { id } = await prepare(app, { name: 'b run' });
    await prepare(app, { name: 'c campaign', campaign: { trials: 2 } });
    await prepare(app, { name: 'a sweep', sweep: { seed: [1, 2] } });
    await app.goTo('Library');
    await app.press('Name');
    await eventually(names).toEqual(['a sweep', 'b run', 'c campaign']);
    await app.role('checkbox', 'Select a sweep').click();
    await app.role('checkbox', 'Select c campaign').click({ modifiers: ['Shift'] });
    await app.role('button', '3 selected').waitFor();
    await app.role('checkbox', 'Select b run').click();
    await app.press('Tag');
    await app.role('textbox', 'Tags to add').fill('hand in');
    await app.press('Add');
    await app.role('combobox', 'Tag to show').selectOption('hand in');
    await eventually(names).toEqual(['a sweep', 'c campaign']);
    await app.choose('Sweeps');
    await eventually(names).toEqual(['a sweep']);
    await expectAccessible(app.page);
    // A ticked row counts only while it is shown.
    await app.role('button', '1 selected').waitFor();
    await app.choose('All');
    await app.role('button', '2 selected').waitFor();
    const bundle = await download(app, 'Export', 'Bundle: Save');

    await app.destroy();
    const { complaints } = app;
    await app.create();
    app.complaints.push(...complaints);
    await app.goTo('Library');
    async function upload(buffer, answer) {
      const chooser = app.page.waitForEvent('filechooser');
      await app.press('Import');
      await (
        await chooser
      ).setFiles({ name: 'work.faultline', mimeType: 'application/octet-stream', buffer });
      await app.page.getByText(answer).waitFor();
    }
    await upload(bundle.subarray(0, -100), '"work.faultline" is damaged');
    await upload(bundle, '2 added');
    await upload(bundle, '2 already here');
    await eventually(names).toEqual(['a sweep', 'c campaign']);
    expect((await commandLine(app.folder).json('list', 'runs')).map(({ tags }) => tags)).toEqual([
      ['hand in'],
      ['hand in'],
    ]);
    await visit(app, 'compare', id);
    expect(await app.page.getByRole('alert').filter({ hasText: 'cannot be compared' }).innerText()).toContain(
      id,
    );
  });

  it("keeps a program's output as text in a report, and scrolls, selects and deletes in a long library", async () => {
    // The program repeats an argument that it cannot use.
    const { id, output } = await prepare(app, { workload: { name: 'fft', size: 'test', args: [AWKWARD] } });
    expect(output).toContain(AWKWARD);
    await visit(app, 'compare', id);
    const report = String(await download(app, 'Export', 'Report: HTML'));
    const printed = await app.page.evaluate((html) => {
      // Parsed with its style sheet, the report would trip this page's own policy.
      const parsed = new DOMParser().parseFromString(html.slice(html.indexOf('<body>')), 'text/html');
      return [parsed.querySelectorAll('script').length, parsed.querySelector('pre').textContent];
    }, report);
    expect(printed).toEqual([0, output.replace('\x1b', '\ufffd')]);

    const database = new Database(app.library);
    const columns = database
      .pragma('table_info(runs)')
      .map(
        ({ name }) => ({ id: "printf('%012x', value)", name: "'copy ' || value" })[name] ?? `runs.${name}`,
      );
    database
      .prepare(`INSERT INTO runs SELECT ${columns} FROM runs, json_each(?)`)
      .run(JSON.stringify([...Array(900).keys()]));
    database.close();
    await app.goTo('Library');
    const table = app.role('table', 'Runs');
    await app.role('link', 'copy 899').waitFor();
    await table.evaluate(({ parentElement }) => parentElement.scrollTo(0, parentElement.scrollHeight));
    await eventually(() => table.getByRole('link').allInnerTexts()).toContain('copy 0');
    expect(await table.getByRole('link').count()).toBeLessThan(40);
    await app.role('checkbox', 'Select all').click();
    await app.role('button', '901 selected').waitFor();
    await app.page.locator('main > header').getByRole('button', { name: 'Delete' }).click();
    await app.role('heading', 'No runs yet').waitFor();
    await app.press('Undo');
    await app.role('link', 'copy 899').waitFor();
  });
});
