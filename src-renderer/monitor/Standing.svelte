<!-- @component How far a live run has got. -->
<script lang="ts">
  import type { Progress } from '../../src-main/lab/api.ts';
  import type { Experiment } from '../../src-sim/experiments/experiment.ts';
  import { compact, ratio } from '../format.ts';
  import { expectedInstructions } from './pace.ts';

  let { progress, experiment }: { progress: Progress; experiment: Experiment } = $props();

  const [text, share] = $derived.by((): [string, number?] => {
    const { phase, seeking, cycles, instructions, hasEnded } = progress;
    const expected = expectedInstructions(experiment);
    if (seeking !== null) return [`Going to ${compact(seeking)}…`, ratio(cycles, seeking)];
    if (phase === 'judging') return ['Judging the result…'];
    if (hasEnded) return ['The machine has halted'];
    if (!expected) return ['Length not known'];
    const done = Math.min(0.99, instructions / expected);
    return [`About ${Math.round(100 * done)}% done`, done];
  });
</script>

<p class="help truncate">{text}</p>
{#if share !== undefined}<progress aria-label="Progress" value={share}></progress>{/if}

<style>
  progress {
    display: block;
    width: 100%;
    accent-color: var(--accent);
  }
</style>
