<script lang="ts">
  import { FlaskConical, FolderOpen, GraduationCap } from '@lucide/svelte';
  import Queue from '../campaign/Queue.svelte';
  import DropZone from '../components/DropZone.svelte';
  import Page from '../components/Page.svelte';
  import Panel from '../components/Panel.svelte';
  import { chooseAndOpen, openFiles } from '../experiment/opening.svelte.ts';
  import ExampleCards from '../help/ExampleCards.svelte';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import Recent from './Recent.svelte';
  import Running from './Running.svelte';
</script>

<Page title="Faultline">
  {#snippet lead()}
    <span class="muted">Run a program on a multiprocessor, break a bit, and see what protection buys.</span>
  {/snippet}
  {#snippet actions()}
    <a class="button quiet" href={linkTo('help', 'manual', 'tutorial')}><GraduationCap />Tutorial</a>
    <button class="button" onclick={() => attempt(chooseAndOpen)}><FolderOpen />Open a file…</button>
    <a class="button primary" href={linkTo('new')}><FlaskConical />Set up an experiment</a>
  {/snippet}
  <Panel title="Worked examples" note="Click one to run it. Each takes seconds, and teaches one thing.">
    <ExampleCards />
  </Panel>
  <Running />
  <Queue />
  <Recent />
</Page>
<DropZone text="Drop an experiment file, an ELF program or C sources" ondrop={openFiles} />
