const ALONG: Record<string, number | undefined> = { ArrowRight: 1, ArrowLeft: -1 };
const ACROSS: Record<string, number | undefined> = { ArrowDown: 1, ArrowUp: -1 };

const around = <T>(items: T[], from: T, step: number): T =>
  items[(items.indexOf(from) + step + items.length) % items.length];

/** Among elements with `data-kind`, left and right move within a kind, and up and down from one kind to another. */
export function rove(event: KeyboardEvent & { currentTarget: Element }): void {
  const [along, across] = [ALONG[event.key], ACROSS[event.key]];
  const parts = [...event.currentTarget.querySelectorAll<HTMLElement | SVGElement>('[data-kind]')];
  const current = parts.find((part) => part === event.target);
  if (!current || !(along || across)) return;
  event.preventDefault();
  const kinds = [...new Set(parts.map(({ dataset }) => dataset.kind))];
  const kind = around(kinds, current.dataset.kind, across ?? 0);
  const peers = parts.filter(({ dataset }) => dataset.kind === kind);
  (along ? around(peers, current, along) : peers[0]).focus();
}
