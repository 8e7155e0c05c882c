<!-- @component A control with its label and help, or with what is wrong in place of the help. -->
<script lang="ts" module>
  export interface FieldText {
    label: string;
    help: string;
    problem?: string;
    /** Takes a whole row of the form. */
    isWide?: boolean;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { sentence } from '../format.ts';
  import Glossed from '../help/Glossed.svelte';

  type Control = {
    id: string;
    'aria-labelledby': string;
    'aria-describedby': string;
    'aria-invalid': boolean;
  };
  let { label, help, problem, isWide, children }: FieldText & { children: Snippet<[Control]> } = $props();
  const id = $props.id();
</script>

<div class="field" class:isWide>
  <label id="{id}-label" for={id}>{label}</label>
  {@render children({
    id,
    'aria-labelledby': `${id}-label`,
    'aria-describedby': `${id}-help`,
    'aria-invalid': problem !== undefined,
  })}
  <p id="{id}-help" class={problem ? 'problem' : 'help'} aria-live="polite">
    {#if problem}{sentence(problem)}{:else}<Glossed text={help} />{/if}
  </p>
</div>

<style>
  .field {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }
  .isWide {
    grid-column: 1 / -1;
  }
  label {
    font-size: var(--text-s);
    font-weight: 500;
  }
</style>
