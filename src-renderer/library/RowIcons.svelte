<!-- @component The icons of every row, made once. Making them for each row was much of the cost of drawing the list. -->
<script lang="ts">
  import { Copy, NotebookPen, Pencil, RotateCw, Trash2 } from '@lucide/svelte';

  const ICONS = { rename: Pencil, annotate: NotebookPen, repeat: RotateCw, clone: Copy, delete: Trash2 };
</script>

<div hidden>
  {#each Object.entries(ICONS) as [name, Icon] (name)}<Icon id="row-{name}" />{/each}
</div>
