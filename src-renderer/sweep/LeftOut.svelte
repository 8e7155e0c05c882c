<!-- @component The combinations that could not be run, gathered by their reason. -->
<script lang="ts">
  import type { InvalidPoint } from '../../src-main/lab/api.ts';
  import { plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';

  let { invalid }: { invalid: InvalidPoint[] } = $props();

  const textOf = ({ settings }: InvalidPoint): string =>
    Object.entries(settings)
      .map(([path, value]) => `${path} ${value}`)
      .join(', ');
</script>

<Panel title="Left out" note="{plural(invalid.length, 'combination')} cannot be run">
  {#each Map.groupBy(invalid, ({ reason }) => reason) as [reason, points] (reason)}
    <div>
      <p>{sentence(reason)}</p>
      <details open={points.length <= 3}>
        <summary>{plural(points.length, 'combination')}</summary>
        <pre>{points.map(textOf).join('\n')}</pre>
      </details>
    </div>
  {/each}
</Panel>

<style>
  div {
    padding-left: var(--space-3);
    border-left: 3px solid var(--outcome-due);
  }
  pre {
    white-space: pre-wrap;
  }
</style>
