<!-- @component `#/example/EXAMPLE/RUN/RUN…`: a worked example with the runs that were made for it. -->
<script lang="ts">
  import { ChartColumn, Lightbulb, RotateCw } from '@lucide/svelte';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { linkTo, route } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import ExampleChart from './ExampleChart.svelte';
  import ExampleRun from './ExampleRun.svelte';
  import { EXAMPLES } from './examples.ts';
  import Glossed from './Glossed.svelte';
  import { runExample } from './run-example.ts';

  const example = $derived(EXAMPLES.find(({ id }) => id === route.parts[0]));
  const ids = $derived(route.parts.slice(1, 1 + (example?.runs.length ?? 0)));
  const saved = live(
    () => Promise.all(ids.map((id) => lab.getRun(id))),
    (runs) => runs.some(isGoing),
  );
  const isDone = $derived(ids.length > 0 && saved.value?.every(({ status }) => status === 'done'));
</script>

{#if example}
  <Page title={example.title}>
    {#snippet lead()}<span class="help">A worked example</span>{/snippet}
    {#snippet actions()}
      <button class="button" onclick={() => attempt(() => runExample(example))}>
        <RotateCw />{ids.length > 0 ? 'Run again' : 'Run'}
      </button>
      {#if isDone}
        <a class="button primary" href={linkTo('compare', ...ids)}><ChartColumn />Compare in detail</a>
      {/if}
    {/snippet}
    <p class="setting"><Glossed text={example.setting} /></p>
    <Loaded resource={saved} failure="The example's runs cannot be shown">
      {#snippet children(runs)}
        <div class="runs">
          {#each runs as run, index (run.id)}<ExampleRun
              {run}
              label={example.runs[index]?.label ?? ''}
            />{/each}
        </div>
        {#if isDone}
          <section class="callout" aria-label="What it shows">
            <Lightbulb color="var(--accent)" />
            <div>
              <p><Glossed text={example.lesson} /></p>
              <p class="muted">Next: {example.next}</p>
            </div>
          </section>
          <ExampleChart {example} {runs} />
        {/if}
      {/snippet}
    </Loaded>
  </Page>
{:else}
  <Notice
    title="There is no such example"
    text="Home lists them all."
    next={{ screen: 'home', label: 'Go home' }}
  />
{/if}

<style>
  .setting {
    padding-inline: var(--space-1);
    font-size: var(--text-l);
  }
  .runs {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: var(--space-3);
  }
  .callout {
    gap: var(--space-3);
    padding: var(--space-3);
  }
  .callout p {
    max-width: 150ch;
  }
</style>
