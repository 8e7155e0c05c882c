import { listed, plural } from '../../src-sim/text.ts';
import { sentence } from '../format.ts';
import { lab } from '../lab.svelte.ts';
import { goTo } from '../shell/router.svelte.ts';
import { attempt, toasts } from '../shell/toasts.svelte.ts';
import { clearFilters } from './view.svelte.ts';

/** Shows the library, and says what became of each bundle. A bad one does not stop the rest. */
export async function importBundles(paths: string[]): Promise<void> {
  for (const path of paths) {
    await attempt(async () => {
      const { ids, added, updated, restored, present } = await lab.importBundle(path);
      const fates = Object.entries({
        added,
        'brought up to date': updated,
        restored,
        'already here': present,
      })
        .filter(([, count]) => count > 0)
        .map(([fate, count]) => `${count} ${fate}`);
      toasts.show({
        text: sentence(`the bundle has ${plural(ids.length, 'experiment')}: ${listed(fates, 'and')}`),
      });
      clearFilters();
      goTo('library');
    });
  }
}
