<!-- @component How far the two machines have grown apart, core by core and in memory. -->
<script lang="ts">
  import type { Spread } from '../../src-sim/experiments/autopsy/spread.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';

  /** After a rollback the machine is simply behind, so its differences say nothing of the error. */
  let { spread, isCutShort }: { spread: Spread[]; isCutShort: boolean } = $props();

  /** With more cores than this, a cell has no room for its number. */
  const MOST_NUMBERED = 8;
  const FULL_SHADE_REGISTERS = 32;

  const stateOf = ({ registers, bytes, places }: Spread): string =>
    JSON.stringify([registers, bytes, places]);
  const changes = $derived(
    spread.filter(
      (step, i) => i === 0 || i === spread.length - 1 || stateOf(step) !== stateOf(spread[i - 1]),
    ),
  );
  const mostBytes = $derived(Math.max(1, ...spread.map(({ bytes }) => bytes)));
  const cores = $derived(spread[0].registers.length);
  const shadeOf = (count: number): string =>
    `${count > 0 ? 15 + 40 * Math.min(1, count / FULL_SHADE_REGISTERS) : 0}%`;
</script>

<Panel
  title="Spread"
  note="What differs from the fault-free run at the same cycle{isCutShort
    ? ', up to the rollback.'
    : '. A shift in timing shows here too.'}"
  isFlush
>
  <table>
    <thead>
      <tr>
        <th class="number">Cycle</th><th>Registers, {cores > 1 ? `cores 0 to ${cores - 1}` : 'core 0'}</th>
        <th class="number">Bytes</th><th class="places">In memory at</th>
      </tr>
    </thead>
    <tbody>
      {#each changes as { cycle, registers, bytes, places } (cycle)}
        {@const where = places.map(({ symbol }) => symbol).join(', ')}
        <tr>
          <td class="number">{grouped(cycle)}</td>
          <td>
            <div class="cores">
              {#each registers as count, core (core)}
                <span title="Core {core}: {plural(count, 'register')}" style:--shade={shadeOf(count)}>
                  {count > 0 && cores <= MOST_NUMBERED ? count : ''}
                </span>
              {/each}
            </div>
          </td>
          <td class="number bytes" style:--share="{(100 * bytes) / mostBytes}%">{grouped(bytes)}</td>
          <td class="mono truncate places" title={where}>{where || '–'}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  td {
    padding-block: 3px;
  }
  thead th {
    white-space: nowrap;
  }
  .cores {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(8px, 1fr));
    gap: 1px;
    min-width: 170px;
  }
  .cores span {
    height: 18px;
    border-radius: 2px;
    background: color-mix(in srgb, var(--outcome-sdc) var(--shade), var(--canvas));
    font-size: var(--text-xs);
    line-height: 18px;
    text-align: center;
  }
  .bytes {
    min-width: 76px;
    background: linear-gradient(
        to left,
        color-mix(in srgb, var(--outcome-sdc) 22%, transparent) var(--share),
        transparent 0
      )
      center / 100% 18px no-repeat;
  }
  .places {
    width: 45%;
    max-width: 0;
  }
</style>
