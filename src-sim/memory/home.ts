import type { Fabric } from './fabric.ts';
import type { Inclusion } from './inclusion.ts';
import { type Leg, LegKind } from './legs.ts';
import type { Backing } from './main-memory.ts';
import type { Protocol } from './protocol.ts';

/** What the home nodes of either kind of coherence work with. One object serves them all. */
export interface HomeParts {
  fabric: Fabric;
  backing: Backing;
  protocol: Protocol;
  inclusion: Inclusion | undefined;
}

/** Takes a flushed block's bytes, and answers when their bank has taken them. */
export function acceptFlush(
  { fabric, backing }: HomeParts,
  leg: Leg,
  time: number,
  isCurrent: boolean,
): void {
  const takenAt = isCurrent && leg.hasData ? backing.write(leg) : time;
  fabric.send(fabric.toCache(leg, LegKind.Acknowledgement, leg.from, Math.max(time, takenAt)));
}
