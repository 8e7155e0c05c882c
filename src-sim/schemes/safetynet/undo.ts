/** Takes memory and the caches back to the recovery point (section 3.6). */
import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { NO_OWNER } from '../../memory/directory.ts';
import { LineState } from '../../memory/protocol.ts';
import { LogEntry, type UndoLog } from '../recovery/undo-log.ts';
import { type CheckpointLogBuffers, ENTRY_HEADER_BYTES, Header } from './logs.ts';
import { type CheckpointNumbers, NULL } from './numbers.ts';

export const isInclusive = ({ config: { llc } }: Ports): boolean =>
  llc.size > 0 && llc.inclusion === 'inclusive';

function undoHome({ homes }: Ports, log: UndoLog, entry: LogEntry): void {
  for (let position = log.ends.head - 1; position >= log.ends.tail; position--) {
    log.read(position, entry);
    const [block, rest] = entry.header;
    if (rest & Header.HasData) homes.write(block, entry.data);
    homes.setOwner(block, (rest & Header.StateMask) - 1);
  }
}

/** An inclusive shared cache has been emptied by now, so under one no line may stay in a private cache. */
function undoCaches(
  ports: Ports,
  core: number,
  numbers: CheckpointNumbers,
  log: UndoLog,
  entry: LogEntry,
): void {
  const { caches, homes } = ports;
  const mayStay = !isInclusive(ports);
  const sendHome = (block: number): void => {
    homes.write(block, entry.data);
    homes.setOwner(block, NO_OWNER);
  };
  const isKept = (cache: Cache, slot: number): boolean => numbers.isInRecoveryPoint(cache, slot);
  const [front] = caches.of(core);
  caches.gatherAll(core, (slot) => isKept(front, slot));
  for (const cache of caches.of(core)) {
    for (let slot = 0; cache.states.watchers.length > 0 && slot < cache.slots; slot++)
      if (numbers.of(cache, slot) === NULL) cache.states.reading(slot);
    for (const slot of mayStay ? [] : cache.validSlots().filter((one) => isKept(cache, one))) {
      cache.tags.reading(slot);
      cache.data.readWords(slot, 0, entry.data);
      sendHome(cache.addressAt(slot));
    }
  }
  caches.clear(core, (cache, slot) => mayStay && isKept(cache, slot));

  // Only a block's oldest entry counts, and only if the cache owned it at the recovery point.
  const { current, recoveryPoint } = numbers.now;
  const seen = new Set<number>();
  for (let position = log.ends.tail; position < log.ends.head; position++) {
    log.read(position, entry);
    const [block, rest] = entry.header;
    const code = rest >>> Header.NumberShift;
    const old =
      code === 0 ? NULL : current + 1 - ((current + 2 - code + Header.NumberMask) % Header.NumberMask);
    if (seen.size === seen.add(block).size || old > recoveryPoint) continue;
    const slot = front.victimFor(block);
    if (!mayStay || front.stateAt(slot) !== LineState.Invalid) sendHome(block);
    else {
      caches.install(front, slot, block, rest & 7, entry.data);
      numbers.set(front, slot, NULL);
    }
  }
}

/** Returns the cycles that each node takes, at one write for each entry. */
export function undoLogs(ports: Ports, numbers: CheckpointNumbers, logs: CheckpointLogBuffers): number[] {
  const { homes, harts, config } = ports;
  const entry = new LogEntry(homes.memory.blockSize, ENTRY_HEADER_BYTES / 4);
  const emptied = homes.emptySharedCache(ports.now()) / config.cores;
  for (const log of logs.ofHomes) undoHome(ports, log, entry);
  for (const core of harts.all) undoCaches(ports, core, numbers, logs.ofCaches[core], entry);
  if (isInclusive(ports)) homes.rebuildDirectory();
  else homes.forgetSharers();
  const cacheWrite = config.l2.size > 0 ? config.l2.latency : config.l1d.latency;
  return harts.all.map((node) =>
    Math.max(
      Math.ceil(emptied + logs.ofHomes[node].length) * config.memory.latency,
      logs.ofCaches[node].length * cacheWrite,
    ),
  );
}
