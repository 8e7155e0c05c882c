<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import { desktop } from '../lab.svelte.ts';

  const COMMAND = navigator.userAgent.includes('Mac OS') ? '⌘' : 'Ctrl';
  const PLACES: Record<string, [keys: string[], effect: string][]> = {
    Anywhere: [
      [[desktop ? COMMAND : 'Alt', '1…9'], 'Go to a screen'],
      [[COMMAND, 'O'], 'Open an experiment or a program'],
      [[COMMAND, 'S'], 'Save the draft as a file'],
      [['F1'], 'Help'],
    ],
    'In the monitor': [
      [['P'], 'Pause or resume'],
      [['S'], 'Step'],
      [['B'], 'Step back'],
      [['F'], 'Full speed'],
      [['←', '→', '↑', '↓'], 'Move among parts, or bits'],
    ],
    'On a timeline': [
      [['+', '−', '0'], 'Zoom in, out, or to the whole run'],
      [['←', '→'], 'Previous or next event'],
      [['↑', '↓'], 'The same, skipping routine work'],
      [['Shift', '←', '→'], 'Move along'],
      [['Enter'], 'Zoom in on the event'],
    ],
  };
</script>

<Panel title="Keys">
  {#each Object.entries(PLACES) as [place, shortcuts] (place)}
    <div>
      <p class="help">{place}</p>
      <dl>
        {#each shortcuts as [keys, effect] (effect)}
          <dt>
            {#each keys as key (key)}<kbd>{key}</kbd>{/each}
          </dt>
          <dd>{effect}</dd>
        {/each}
      </dl>
    </div>
  {/each}
</Panel>

<style>
  dl {
    display: grid;
    grid-template-columns: 112px 1fr;
    gap: var(--space-1) var(--space-2);
    margin-top: var(--space-1);
  }
  kbd {
    margin-right: 3px;
    padding: 1px 5px;
    border: 1px solid var(--line-strong);
    border-radius: var(--space-1);
    font: var(--text-xs) var(--sans);
  }
</style>
