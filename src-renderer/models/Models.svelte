<!-- @component `#/models/ID` -->
<script lang="ts">
  import Chooser from '../components/Chooser.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { route } from '../shell/router.svelte.ts';
  import Model from './Model.svelte';

  const calculators = new Resource(lab.calculators);
</script>

<Page title="Models">
  {#snippet lead()}<span class="help">
      Formulas and small models, with no program: they answer as you type
    </span>{/snippet}
  <Loaded resource={calculators} failure="The models cannot be read">
    {#snippet children(all)}
      {@const model = all.find(({ id }) => id === route.parts[0]) ?? all[0]}
      <Chooser
        screen="models"
        label="Models"
        chosen={model.id}
        items={all.map(({ id, title, summary }) => ({ id, title, line: summary }))}
      >
        {#key model.id}<Model {model} />{/key}
      </Chooser>
    {/snippet}
  </Loaded>
</Page>
