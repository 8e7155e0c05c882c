// @module-tag full
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith } from '../support/tools.ts';
import { expectAccessible } from './accessibility.ts';
import { eventually, ROOT, useApplication } from './application.ts';

describeWith(['chromium'], 'the manual', () => {
  const app = useApplication();

  it('lists every page, shows pictures, follows links to headings, and is searched', async () => {
    await app.goTo('Help');
    await app.choose('Manual');
    const page = app.role('region', 'Page');
    const picture = page.getByRole('img').first();
    await eventually(() => picture.evaluate(({ naturalWidth }) => naturalWidth)).toBe(1280);
    const files = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
    expect(await app.role('navigation', 'Manual').getByRole('link').count()).toBe(files.length + 1);
    await expectAccessible(app.page);

    await page.getByRole('link', { name: 'outcome', exact: true }).click();
    const top = async (name) => (await app.role('heading', name).boundingBox()).y;
    await eventually(() => top('Outcomes')).toBeLessThan(100);
    expect(await top('Faults')).toBeLessThan(0);
    await app.page.goBack();
    await app.role('heading', 'Tutorial').waitFor();

    await app.role('searchbox', 'Search the manual').fill('SBATCH carry');
    await app.role('link', 'Clusters › Carrying a job folder').click();
    await eventually(() => top('Carrying a job folder')).toBeLessThan(720);
    expect(await app.role('searchbox', 'Search the manual').inputValue()).toBe('');
  });
});
