<script lang="ts">
  import { messageOf } from '../../src-sim/errors.ts';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import { loadWork } from '../experiment/draft.svelte.ts';
  import Definition from '../help/Definition.svelte';
  import { loadCatalogue } from './catalogue.ts';
  import { listenForCommands } from './commands.ts';
  import Navigation from './Navigation.svelte';
  import { Resource } from './resource.svelte.ts';
  import { route } from './router.svelte.ts';
  import { SCREENS } from './screens.ts';
  import Toasts from './Toasts.svelte';

  const declared = new Resource(async () => {
    const catalogue = await loadCatalogue();
    await loadWork();
    await listenForCommands();
    return catalogue;
  });
  const screen = $derived(SCREENS.find(({ id }) => id === route.screen) ?? SCREENS[0]);
</script>

<svelte:head><title>{screen.title} · Faultline</title></svelte:head>

<div class="application">
  <Navigation current={screen} />
  <main>
    <Loaded resource={declared} failure="The lab cannot be reached">
      {#key screen}
        <svelte:boundary onerror={(error) => console.error(error)}>
          <screen.view />
          {#snippet failed(error, reset)}
            <Notice
              isError
              title="This screen has failed"
              text="{messageOf(error)}. Your runs are not affected."
            >
              <button class="button" onclick={reset}>Try again</button>
            </Notice>
          {/snippet}
        </svelte:boundary>
      {/key}
    </Loaded>
  </main>
  <Toasts />
</div>
<Definition />

<style>
  .application {
    display: grid;
    grid-template: minmax(0, 1fr) auto / 80px minmax(900px, 1fr);
    height: 100vh;
  }
  main {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
</style>
