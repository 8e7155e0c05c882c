import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { renderPage } from '../../src-renderer/manual/markdown.ts';
import { IMAGES, PAGES } from '../../src-renderer/manual/pages.ts';
import { ROOT } from '../support/runs.ts';

it('every link in the manual leads to a page, a heading, an image or a file', () => {
  const headings = PAGES.flatMap(({ path, sections }) => sections.map(({ anchor }) => `${path}#${anchor}`));
  const broken = PAGES.flatMap(({ path, links }) =>
    links
      .filter((link) => !headings.includes(link) && !existsSync(join(ROOT, link)))
      .map((link) => `${path}: ${link}`),
  );
  expect([PAGES.length > 20, broken]).toEqual([true, []]);
});

it('every page and image is linked from another page', () => {
  const linked = PAGES.flatMap(({ path, links }) =>
    links.map((link) => link.split('#')[0]).filter((to) => to !== path),
  );
  const files = [...PAGES.slice(1).map(({ path }) => path), ...IMAGES.keys()];
  expect(files.filter((path) => !linked.includes(path))).toEqual([]);
});

it('a page keeps its links inside the application, and its HTML as text', () => {
  const markdown =
    '# A `b`, c\n<!-- note -->\n\n## Same\n## Same\n[x](../y.md#z) [web](https://example.test) <i>';
  const { html } = renderPage('docs/schemes/a.md', markdown, (path, anchor) => `#/${path}/${anchor}`);
  expect(html).toBe(
    '<h2 id="manual-a-b-c">A <code>b</code>, c</h2><h3 id="manual-same">Same</h3><h3 id="manual-same-1">Same</h3>' +
      '<p><a href="#/docs/y.md/z">x</a> web (<code>https://example.test</code>) &#60;i&#62;</p>\n',
  );
});
