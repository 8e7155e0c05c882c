import type { Core } from '../core/core.ts';
import type { SymbolTable } from '../program/symbols.ts';
import { listed } from '../text.ts';

const MOST_GROUPS = 6;

function describeWait(core: Core, symbols: SymbolTable): string {
  const where = symbols.describe(core.hart.pc[0]);
  if (core.progress.status === 'asleep') return `asleep at ${where}`;
  if (core.progress.status === 'halted') return `stopped in \`j .\` at ${where}`;
  const { miss } = core.data.controller;
  const block = miss.isOpen ? miss.block : core.fetcher.controller.fill.address;
  return `waiting at ${where} for block ${symbols.describe(block)}, which nobody supplies`;
}

/** Says what each core waits for, when none of them can ever go on. */
export function describeDeadlock(cores: readonly Core[], symbols: SymbolTable): string {
  const started = cores.filter(({ progress }) => progress.status !== 'unused');
  const groups = new Map<string, string[]>();
  for (const core of started) {
    const wait = describeWait(core, symbols);
    groups.set(wait, [...(groups.get(wait) ?? []), String(core.id)]);
  }
  const parts = [...groups].map(([wait, ids]) => {
    const who = ids.length === 1 ? `core ${ids[0]} is` : ids.length > 8 ? `${ids.length} cores are` : '';
    return `${who || `cores ${listed(ids, 'and')} are`} ${wait}`;
  });
  const waits = parts.slice(0, MOST_GROUPS).join('; ') + (parts.length > MOST_GROUPS ? '; and others' : '');
  if (started.some(({ progress }) => progress.status === 'halted')) {
    return `the program never exits: ${waits}. To end a run, call exit(), make ecall 93, or write 1 to tohost`;
  }
  return `deadlock: ${waits}`;
}
