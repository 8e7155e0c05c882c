/** An address is `#/screen/part/part`. Each screen gives its own meaning to the parts. */
const partsOf = (hash: string): string[] => hash.split('/').slice(1).filter(Boolean);

let parts = $state.raw(partsOf(location.hash));
addEventListener('hashchange', () => (parts = partsOf(location.hash)));

export const route = {
  get screen(): string | undefined {
    return parts[0];
  },
  get parts(): string[] {
    return parts.slice(1);
  },
};

export const linkTo = (...path: string[]): string => `#/${path.join('/')}`;

export function goTo(...path: string[]): void {
  location.hash = linkTo(...path);
}
