<!-- @component `#/studies/ID` -->
<script lang="ts">
  import type { StudyState } from '../../src-main/lab/api.ts';
  import { live } from '../campaign/live.svelte.ts';
  import Chooser from '../components/Chooser.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { route } from '../shell/router.svelte.ts';
  import Study from './Study.svelte';
  import { tallyOf } from './verdicts.ts';

  const states = live(lab.studyStates, (all) => all.some(({ going }) => going));
  const about = $derived(catalogue.studies.find(({ id }) => id === route.parts[0]) ?? catalogue.studies[0]);

  function lineOf({ going, error, kept }: StudyState): string {
    if (going) return `Running, part ${going.part + 1} of ${going.parts}`;
    return error ? 'Failed' : kept.length > 0 ? tallyOf(kept[0].claims) : 'Not run yet';
  }
</script>

<Page title="Studies">
  {#snippet lead()}<span class="help">
      A paper's published results, beside those of real runs here
    </span>{/snippet}
  <Loaded resource={states} failure="The studies cannot be read">
    {#snippet children(all)}
      {@const stateOf = (id: string): StudyState => all.filter((state) => state.id === id)[0]}
      <Chooser
        screen="studies"
        label="Studies"
        chosen={about.id}
        items={catalogue.studies.map(({ id, title }) => ({ id, title, line: lineOf(stateOf(id)) }))}
      >
        {#key about.id}<Study {about} standing={stateOf(about.id)} onchange={() => states.refresh()} />{/key}
      </Chooser>
    {/snippet}
  </Loaded>
</Page>
