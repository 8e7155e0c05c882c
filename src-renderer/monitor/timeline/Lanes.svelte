<!-- @component The timeline's drawing, which the pointer and the keyboard zoom, move and pick from. -->
<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { grouped } from '../../../src-sim/text.ts';
  import { eventAt, Frame, marksOf } from './marks.ts';
  import { paint, type Scene } from './paint.ts';
  import { isIncident } from './sorts.ts';
  import type { TimelineView } from './view.svelte.ts';

  interface Props extends Pick<Scene, 'end' | 'region' | 'samples'> {
    view: TimelineView;
    cores: number;
    /** False where the page scrolls, so that the wheel zooms only after a click or with Ctrl. */
    takesWheel: boolean;
  }
  let { view, cores, end, region, samples, takesWheel }: Props = $props();

  const DRAG_PIXELS = 4;
  const WHEEL_DOUBLING = 200;

  let canvas: HTMLCanvasElement;
  let width = $state(0);
  let height = $state(0);
  const frame = $derived(new Frame(view.span, cores, width, height, view.scale));
  const marks = $derived(marksOf(view.shownSorts, frame));
  let drag: { x: number; hasMoved: boolean } | undefined;

  $effect(() => {
    const scale = devicePixelRatio.current ?? 1;
    Object.assign(canvas, { width: Math.round(scale * width), height: Math.round(scale * height) });
    const pen = canvas.getContext('2d');
    if (!pen || width === 0 || frame.coreHeight <= 0) return;
    pen.scale(scale, scale);
    paint(pen, { frame, marks, end, region, samples, cursor: view.cursor, chosen: view.chosen });
  });

  function onpointermove({ offsetX, offsetY }: PointerEvent): void {
    if (!drag) return void (view.pointed = eventAt(marks, frame, offsetX, offsetY));
    if (!drag.hasMoved && Math.abs(offsetX - drag.x) < DRAG_PIXELS) return;
    view.pan((drag.x - offsetX) * frame.placesPerPixel);
    drag = { x: offsetX, hasMoved: true };
  }

  function onpointerup({ offsetX, offsetY }: PointerEvent): void {
    if (drag?.hasMoved === false) {
      const event = eventAt(marks, frame, offsetX, offsetY);
      view.choose(event, event?.cycle ?? Math.min(end, Math.round(frame.cycleAt(offsetX))));
    }
    drag = undefined;
  }

  function onwheel(event: WheelEvent & { currentTarget: Element }): void {
    if (!takesWheel && !event.ctrlKey && document.activeElement !== event.currentTarget) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(event.deltaX * frame.placesPerPixel);
    else view.zoom(2 ** (-event.deltaY / WHEEL_DOUBLING), frame.cycleAt(event.offsetX));
  }

  function onkeydown(event: KeyboardEvent): void {
    const along = (direction: 1 | -1) => (): void =>
      event.shiftKey
        ? view.pan((direction * (view.places.to - view.places.from)) / 4)
        : view.chooseNext(direction);
    const keys: Record<string, (() => void) | undefined> = {
      ArrowLeft: along(-1),
      ArrowRight: along(1),
      ArrowUp: () => view.chooseNext(-1, isIncident),
      ArrowDown: () => view.chooseNext(1, isIncident),
      '+': () => view.zoom(2),
      '=': () => view.zoom(2),
      '-': () => view.zoom(0.5),
      '0': () => view.show(undefined),
      Enter: () => view.chosen && view.zoomTo(view.chosen),
      Escape: () => view.choose(undefined),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]?.();
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label="Lanes"
  aria-valuemin={0}
  aria-valuemax={end}
  aria-valuenow={view.cursor ?? end}
  aria-valuetext="Cycle {grouped(view.cursor ?? end)}, showing {grouped(view.span.from)} to {grouped(
    view.span.to,
  )}"
  class:isPointing={view.pointed}
  class:isZoomed={view.isZoomed}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onpointerdown={(event) => {
    drag = { x: event.offsetX, hasMoved: false };
    event.currentTarget.setPointerCapture(event.pointerId);
  }}
  onpointerleave={() => (view.pointed = undefined)}
  onpointercancel={() => (drag = undefined)}
  ondblclick={() => (view.chosen ? view.zoomTo(view.chosen) : view.zoom(4))}
  {onpointermove}
  {onpointerup}
  {onwheel}
  {onkeydown}
>
  <canvas bind:this={canvas}></canvas>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    min-height: 0;
    border-radius: var(--space-1);
    cursor: crosshair;
    touch-action: pan-y;
  }
  .isZoomed {
    cursor: grab;
  }
  .isPointing {
    cursor: pointer;
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
</style>
