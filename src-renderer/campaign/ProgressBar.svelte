<script lang="ts">
  let { label, done, of }: { label: string; done: number; of: number | null } = $props();
</script>

<div role="progressbar" aria-label={label} aria-valuenow={done} aria-valuemin={0} aria-valuemax={of ?? 1}>
  <span style:width="{(100 * done) / (of || 1)}%"></span>
</div>

<style>
  div {
    flex: 1;
    min-width: 80px;
    height: 6px;
    border-radius: 3px;
    background: var(--line);
    overflow: hidden;
  }
  span {
    display: block;
    height: 100%;
    background: var(--accent);
    transition: width 0.4s linear;
  }
</style>
