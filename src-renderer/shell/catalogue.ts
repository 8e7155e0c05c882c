import { type Fields, group } from '../../src-sim/declarations/parameters.ts';
import type { Catalogue } from '../../src-sim/experiments/catalogue.ts';
import { lab } from '../lab.svelte.ts';

/** What the lab declares. It never changes, and no screen is shown before it has come. */
export let catalogue: Catalogue;

/** Listed and offered first. The catalogue's own order is that of attaching. */
const FAMILIAR = ['ecc', 'parity'];

export async function loadCatalogue(): Promise<Catalogue> {
  catalogue = await lab.catalogue();
  const rank = ({ id, isRecovery }: Catalogue['schemes'][number]): number =>
    FAMILIAR.includes(id) ? 0 : isRecovery ? 2 : 1;
  catalogue.schemes.sort((a, b) => rank(a) - rank(b));
  return catalogue;
}

export function protectionTitle(ids: string[]): string {
  const titles = ids.map((id) => catalogue.schemes.find((scheme) => scheme.id === id)?.title ?? id);
  return titles.join(' + ') || 'None';
}

/** Every declared parameter, with each scheme's under `schemes` and its id. */
export function experimentFields(): Fields {
  const schemes = catalogue.schemes.map(({ id, title, summary, parameters }) => [
    id,
    group({ label: title, help: summary }, parameters),
  ]);
  return {
    machine: group({ label: 'Machine', help: 'The simulated hardware.' }, catalogue.machine),
    schemes: group({ label: 'Protection', help: 'The schemes in use.' }, Object.fromEntries(schemes)),
    ...catalogue.run,
  };
}
