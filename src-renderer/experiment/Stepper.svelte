<script lang="ts">
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { type Step, stepOf, STEPS } from './steps.ts';

  let { current, problems }: { current: Step; problems: Problem[] } = $props();
</script>

<nav class="row" aria-label="Steps">
  {#each STEPS as step, index (step.id)}
    {@const isWrong = problems.some((problem) => stepOf(problem) === step)}
    <a class="row" href={linkTo('new', step.id)} aria-current={step === current ? 'step' : undefined}>
      <span class="mark" class:isWrong aria-hidden="true">{isWrong ? '!' : index + 1}</span>
      {step.title}{#if isWrong}<span class="unseen">has a problem</span>{/if}
    </a>
  {/each}
</nav>

<style>
  nav {
    gap: 0;
  }
  a {
    padding: var(--space-1) var(--space-3) var(--space-1) var(--space-1);
    border-radius: 99px;
    color: var(--muted);
    font-weight: 500;
    text-decoration: none;
  }
  a:hover,
  [aria-current] {
    color: var(--ink);
  }
  [aria-current] {
    background: var(--accent-soft);
  }
  a + a {
    margin-left: var(--space-1);
  }
  .mark {
    width: 22px;
    border-radius: 50%;
    background: var(--canvas);
    font-size: var(--text-s);
    line-height: 22px;
    text-align: center;
  }
  [aria-current] .mark {
    background: var(--accent);
    color: var(--on-accent);
  }
  a .mark.isWrong {
    background: var(--danger);
    color: var(--on-accent);
  }
</style>
