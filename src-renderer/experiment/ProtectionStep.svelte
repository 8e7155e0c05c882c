<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import Glossed from '../help/Glossed.svelte';
  import { catalogue } from '../shell/catalogue.ts';
  import Caution from './Caution.svelte';
  import { work } from './draft.svelte.ts';
  import Misfit from './Misfit.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();
  const { schemes } = $derived(wizard.draft);

  const KINDS = [
    {
      title: 'Detection and correction',
      note: 'With no scheme at all, the machine is the baseline to measure one against.',
      members: catalogue.schemes.filter(({ isRecovery }) => !isRecovery),
    },
    {
      title: 'Recovery',
      note: 'One at a time. It acts on alarms: its own timeouts, a scheme above, or the assumed detector under Faults.',
      members: catalogue.schemes.filter(({ isRecovery }) => isRecovery),
    },
  ];

  /** A scheme that is ticked again has the settings that it had. */
  function tick(id: string, index: number): void {
    if (index < 0) schemes.push(wizard.takeBack(`schemes.${id}`, { id }));
    else work.setAside = { ...work.setAside, [`schemes.${id}`]: schemes.splice(index, 1)[0] };
  }
</script>

{#each KINDS as kind (kind)}
  <Panel title={kind.title} note={kind.note} isFlush>
    {#each kind.members as { id, title, summary, parameters } (id)}
      {@const index = schemes.findIndex((scheme) => scheme.id === id)}
      {@const problems = wizard.problems.filter(({ path }) => path.join() === `schemes,${index}`)}
      <section aria-label={title} class:isOn={index >= 0}>
        <label class="row">
          <input
            type="checkbox"
            aria-label="Use {title}"
            checked={index >= 0}
            onchange={() => tick(id, index)}
          />
          <strong>{title}</strong>
        </label>
        <p class="muted"><Glossed text={summary} /></p>
        {#if index >= 0}
          <div class="settings stack">
            {#if problems.length > 0}<Misfit {problems} />{/if}
            <Caution warnings={wizard.shortfalls.filter(({ path }) => path[1] === index)} />
            <ParameterForm fields={parameters} path={['schemes', index]} model={wizard} />
          </div>
        {/if}
      </section>
    {/each}
  </Panel>
{/each}

<style>
  section {
    display: grid;
    grid-template-columns: 170px minmax(0, 1fr);
    align-items: start;
    gap: var(--space-3);
    padding: 10px var(--space-3);
    border-top: var(--rule);
  }
  .isOn {
    box-shadow: inset 3px 0 var(--accent);
  }
  label {
    cursor: pointer;
  }
  input {
    flex: none;
  }
  .settings {
    grid-column: 1 / -1;
    padding-left: 23px;
  }
</style>
