<!-- @component The settings of an experiment or a draft that are not at their defaults. -->
<script lang="ts">
  import type { Experiment } from '../../src-sim/experiments/experiment.ts';
  import { declarationsAlong, departures, labelAlong } from '../forms/settings.ts';
  import { experimentFields } from '../shell/catalogue.ts';
  import Panel from './Panel.svelte';

  let { settings }: { settings: Pick<Experiment, 'schemes'> } = $props();

  const fields = experimentFields();
  const byId = $derived(Object.fromEntries(settings.schemes.map((scheme) => [scheme.id, scheme])));
  const changed = $derived(departures(fields, { ...settings, schemes: byId }));
</script>

<Panel title="Changed from the defaults" note={changed.length > 0 ? '' : 'Nothing'} isFlush>
  {#if changed.length > 0}<table>
      <tbody>
        {#each changed as { path, text } (path)}
          <tr>
            <th scope="row" class="muted">{labelAlong(declarationsAlong(fields, path).slice(-2))}</th><td>
              {text}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>{/if}
</Panel>
