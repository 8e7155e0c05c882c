import type { Fabric } from './fabric.ts';
import type { Inclusion } from './inclusion.ts';
import type { Backing } from './main-memory.ts';
import type { Protocol } from './protocol.ts';

/** What the home nodes of either kind of coherence work with. One object serves them all. */
export interface HomeParts {
  fabric: Fabric;
  backing: Backing;
  protocol: Protocol;
  inclusion: Inclusion | undefined;
}
