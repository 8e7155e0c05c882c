import { AxeBuilder } from '@axe-core/playwright';
import { expect } from 'vitest';

/** Fails if axe finds anything serious or critical on the page as it stands, in either theme. */
export async function expectAccessible(page) {
  const findings = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    // The page has no frames, so axe needs no second page to gather them in.
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'], preload: false })
      .analyze();
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue;
      findings.push(
        ...nodes
          .slice(0, 3)
          .map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html}\n${failureSummary}`),
      );
    }
  }
  expect(findings).toEqual([]);
}
