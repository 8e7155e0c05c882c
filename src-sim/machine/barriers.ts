import type { CoreHooks } from '../core/hooks.ts';
import type { Machine } from './machine.ts';

/** A word as the program would load it, without anything happening. */
function peek({ hierarchy: { nodes, memory } }: Machine, address: number): number {
  for (const cache of nodes.flatMap(({ all }) => all.slice(1))) {
    const slot = cache.find(address);
    if (slot >= 0) return cache.data.field(slot, 8 * (address & (cache.line - 1)), 16);
  }
  return memory.blocks.field(memory.entryOf(address), 8 * (address & (memory.blockSize - 1)), 16);
}

/**
 * Reports arrivals at the runtime's barriers. A hart arrives by the one `amoadd` of `pthread_barrier_wait`, to a counter
 * that follows the number of threads expected.
 */
export function watchBarriers(machine: Machine, arrived: (core: number, isLast: boolean) => void): CoreHooks {
  const { symbols } = machine.program.executable;
  return {
    added(core, address, old) {
      if (symbols.at(machine.cores[core].hart.pc[0])?.name === 'pthread_barrier_wait')
        arrived(core, old + 1 === peek(machine, address - 4));
    },
  };
}
