/** Ways to pull the replicas of a scripted program apart. */
import { stage } from '../recovery/stage.ts';

const TEST = 1 << 20;

export function staged(elf, scheme, machine = {}, more = {}) {
  const view = stage(elf, { machine: { cores: 2, quantum: 1, ...machine }, schemes: [scheme], ...more });
  const { cores, hierarchy } = view.machine;
  return Object.assign(view, {
    replica: (core) => cores[core].supervisor,
    /** Stops with a core before a label. */
    at: (label, core = 0) => view.when(() => cores[core].hart.pc[0] === view.addressOf(label)),
    hold: (...held) => held.forEach((core) => cores[core].hold(TEST)) ?? view,
    release: (...held) => held.forEach((core) => cores[core].release(TEST, view.machine.cycle)) ?? view,
    after: (cycles) => view.until(view.machine.cycle + cycles),
    strike: (fault) => view.run.inject(fault) && view,
    /** A coherent store by a core, at once. */
    poke(core, name, value) {
      const [caches, address] = [hierarchy.nodes[core], view.addressOf(name)];
      const slot = caches.obtain(address, caches.l1d.lookup(address), true, view.machine.cycle);
      caches.write(slot, address, 4, new Uint8Array(Int32Array.of(value).buffer));
      return view;
    },
    /** The outcome, the output, and the totals of some of the scheme's statistics. */
    end(...names) {
      const { outcome, output, stats } = view.finish();
      return [outcome, output.trim(), ...names.map((name) => stats[`${scheme.id}.${name}`])];
    },
  });
}
