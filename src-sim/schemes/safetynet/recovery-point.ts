/** The recovery point is no copy: whatever has not changed since then lies only in the caches and the homes. */
import type { Ports } from '../../machine/ports.ts';
import type { Damage } from '../../machine/recovery.ts';
import type { Cache } from '../../memory/cache.ts';
import { isDirty } from '../../memory/protocol.ts';
import { LogEntry } from '../recovery/undo-log.ts';
import { type CheckpointLogBuffers, ENTRY_HEADER_BYTES, Header } from './logs.ts';
import { type CheckpointNumbers, NULL } from './numbers.ts';
import { isInclusive } from './undo.ts';

/** A damaged state could have been any, and a damaged tag in an L1 could have named any line of its L2. */
function reliesOnLine(
  ports: Ports,
  numbers: CheckpointNumbers,
  cache: Cache,
  { array, entry }: Damage,
): boolean {
  const coherent = array.core === undefined ? [] : ports.caches.of(array.core);
  if (coherent.includes(cache))
    return array === cache.states
      ? numbers.of(cache, entry) === NULL
      : numbers.isInRecoveryPoint(cache, entry);
  if (array === cache.states) return true;
  if (!isDirty(cache.stateAt(entry))) return false;
  if (array.core === undefined || array === cache.tags) return true;
  const below = coherent[0].find(cache.addressAt(entry));
  return below >= 0 && numbers.isInRecoveryPoint(coherent[0], below);
}

/** Whether undoing the homes' logs would replace a block's owner, or its bytes too. */
function isLogged({ homes }: Ports, logs: CheckpointLogBuffers, index: number, withData: boolean): boolean {
  const entry = new LogEntry(homes.memory.blockSize, ENTRY_HEADER_BYTES / 4);
  const { header } = entry;
  const isMatch = (): boolean =>
    homes.memory.entryOf(header[0]) === index && (!withData || (header[1] & Header.HasData) !== 0);
  return logs.ofHomes.some((log) => log.some(entry, isMatch));
}

export function reliesOn(
  ports: Ports,
  numbers: CheckpointNumbers,
  logs: CheckpointLogBuffers,
  damage: Damage,
): boolean {
  const { array, entry } = damage;
  if (array === ports.homes.memory.blocks) return !isLogged(ports, logs, entry, true);
  if (array.name === 'directory') return !isInclusive(ports) && !isLogged(ports, logs, entry, false);
  const cache = ports.caches
    .dataCaches()
    .find(({ data, tags, states }) => [data, tags, states].includes(array));
  return cache !== undefined && reliesOnLine(ports, numbers, cache, damage);
}
