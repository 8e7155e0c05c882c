<!-- @component The machine settings that match a search, however deep they are folded. -->
<script lang="ts">
  import { leavesOf } from '../../src-sim/declarations/parameters.ts';
  import ParameterField from '../forms/ParameterField.svelte';
  import { idleReason } from '../forms/relevance.ts';
  import { declarationsAlong, labelAlong } from '../forms/settings.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, search }: { wizard: Wizard; search: string } = $props();

  const SETTINGS = leavesOf(catalogue.machine).map(([path, leaf]) => {
    const chain = declarationsAlong(catalogue.machine, path);
    const options = 'options' in leaf ? leaf.options.map(({ label }) => label) : [];
    const words = [path, labelAlong(chain), leaf.help, ...options].join(' ').toLowerCase();
    return { path, leaf, chain, words };
  });

  const sought = $derived(search.toLowerCase().trim().split(/\s+/));
  const found = $derived(SETTINGS.filter(({ words }) => sought.every((word) => words.includes(word))));
</script>

<div class="fields">
  {#each found as { path, leaf, chain } (path)}
    {@const reason = chain.map((outer) => idleReason(catalogue.machine, outer, wizard)).find(Boolean)}
    <ParameterField
      parameter={{
        ...leaf,
        label: labelAlong(chain.slice(-2)),
        help: reason ? `No effect while ${reason}.` : leaf.help,
      }}
      path={['machine', ...path.split('.')]}
      model={wizard}
    />
  {:else}
    <p class="muted">No setting has those words.</p>
  {/each}
</div>

<style>
  .fields {
    padding: var(--space-3);
    border-top: var(--rule);
  }
</style>
