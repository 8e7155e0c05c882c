/** Turns the pages under docs/ into HTML whose links stay inside the application. */
import { Marked, type Token, type Tokens } from 'marked';

export interface Section {
  /** As GitHub makes it, so that one link works in both places. */
  anchor: string;
  title: string;
  text: string;
}

export interface ManualPage {
  /** From the project's root, such as `docs/faults.md`. */
  path: string;
  title: string;
  html: string;
  sections: Section[];
  /** Each as a path from the project's root, with any `#anchor`. */
  links: string[];
}

/** The address in the application of a page or an image, or undefined if it has none. */
export type Locate = (path: string, anchor: string) => string | undefined;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function textOf(token: Token): string {
  if (token.type === 'html') return '';
  if (token.type === 'table') {
    const { header, rows } = token as Tokens.Table;
    return [header, ...rows]
      .flatMap((cells) => cells.map(({ tokens }) => `${tokens.map(textOf).join('')} · `))
      .join('');
  }
  if (token.type === 'list') return (token as Tokens.List).items.map(textOf).join(' ');
  if ('tokens' in token && token.tokens) return token.tokens.map(textOf).join('');
  return 'text' in token ? String(token.text) : ' ';
}

function sectionsOf(tokens: Token[]): Section[] {
  const sections: Section[] = [];
  const uses = new Map<string, number>();
  for (const token of tokens) {
    const text = textOf(token).replace(/\s+/g, ' ');
    if (token.type === 'heading') {
      const slug = text
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-');
      const earlier = uses.get(slug) ?? 0;
      uses.set(slug, earlier + 1);
      sections.push({ anchor: earlier > 0 ? `${slug}-${earlier}` : slug, title: text, text: '' });
    } else if (sections.length > 0 && text.trim()) sections[sections.length - 1].text += `${text.trim()} `;
  }
  return sections;
}

export function renderPage(path: string, markdown: string, locate: Locate): ManualPage {
  const links: string[] = [];
  /** The application opens nothing outside itself. */
  const follow = (href: string): string | undefined => {
    const { protocol, pathname, hash } = new URL(href, `manual://root/${path}`);
    if (protocol !== 'manual:') return undefined;
    const [target, anchor] = [pathname.slice(1), hash.slice(1)].map(decodeURIComponent);
    links.push(anchor ? `${target}#${anchor}` : target);
    return locate(target, anchor);
  };
  const marked = new Marked();
  const tokens = marked.lexer(markdown);
  const sections = sectionsOf(tokens);
  let headings = 0;
  marked.use({
    renderer: {
      heading({ depth, tokens: words }) {
        // The screen's own title is the first level.
        const tag = `h${Math.min(6, depth + 1)}`;
        return `<${tag} id="manual-${sections[headings++]?.anchor}">${this.parser.parseInline(words)}</${tag}>`;
      },
      link({ href, text, tokens: words }) {
        const [address, label] = [follow(href), this.parser.parseInline(words)];
        if (address) return `<a href="${escaped(address)}">${label}</a>`;
        return text === href ? label : `${label} (<code>${escaped(href)}</code>)`;
      },
      image({ href, text }) {
        const address = follow(href);
        return address ? `<img src="${escaped(address)}" alt="${escaped(text)}">` : escaped(text);
      },
      html: ({ text }) => (text.startsWith('<!--') ? '' : escaped(text)),
    },
  });
  return { path, title: sections[0]?.title ?? path, html: marked.parser(tokens), sections, links };
}
