/** The README and every page under docs/, as they were when the application was built. */
import { type ManualPage, renderPage, type Section } from './markdown.ts';

const fromRoot = (files: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(files).map(([path, value]) => [path.replace('../../', ''), value]));

const SOURCES = fromRoot(
  import.meta.glob<string>(['../../README.md', '../../docs/**/*.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);
export const IMAGES = fromRoot(
  import.meta.glob<string>('../../docs/**/*.{png,svg}', { query: '?url', import: 'default', eager: true }),
);

/** `docs/schemes/codes.md` is `schemes.codes`. */
export const idOf = (path: string): string => path.replace(/^docs\/|\.md$/g, '').replaceAll('/', '.');

export const addressOf = (path: string, anchor = ''): string =>
  `#/help/manual/${idOf(path)}${anchor && `/${encodeURIComponent(anchor)}`}`;

const RENDERED = [...SOURCES].map(([path, markdown]) =>
  renderPage(path, markdown, (target, anchor) =>
    SOURCES.has(target) ? addressOf(target, anchor) : IMAGES.get(target),
  ),
);

const readme = RENDERED.find(({ path }) => path === 'README.md');
/** The README's table of pages comes last in it. */
const placeOf = ({ path }: ManualPage): number =>
  path === 'README.md' ? -1 : (readme?.links.lastIndexOf(path) ?? -1) >>> 0;

/** In the README's order, and then those that it does not list. */
export const PAGES = RENDERED.toSorted((a, b) => placeOf(a) - placeOf(b) || a.title.localeCompare(b.title));

/** By their folder under docs/, which is empty for most. */
export const CHAPTERS = Map.groupBy(PAGES, ({ path }) => path.split('/').slice(1, -1).join(' '));

const CONTEXT = 90;

/** The sections that have all the words, those with one in their title first. */
export function search(words: string[]): { page: ManualPage; section: Section; excerpt: string }[] {
  const found = PAGES.flatMap((page) =>
    page.sections.flatMap((section) => {
      const { title, text } = section;
      if (!words.every((word) => `${title} ${text}`.toLowerCase().includes(word))) return [];
      const start = text.lastIndexOf(' ', text.toLowerCase().indexOf(words[0]) - CONTEXT) + 1;
      const excerpt = `${start > 0 ? '…' : ''}${text.slice(start, start + 3 * CONTEXT)}…`;
      return {
        page,
        section,
        excerpt,
        rank: words.filter((word) => title.toLowerCase().includes(word)).length,
      };
    }),
  );
  return found.sort((a, b) => b.rank - a.rank);
}
