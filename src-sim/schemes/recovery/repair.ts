/** Steps that the schemes' recoveries share. */
import type { Ports } from '../../machine/ports.ts';
import type { Alarm } from '../../machine/recovery.ts';
import { listed } from '../../text.ts';

const RESEND_AFTER = 10_000;
const MOST_SENDS = 4;

/** Sends a message again while it goes unacknowledged. Returns when it arrives, or the cycle at which the sender gives up. */
export function sendSurely(
  { network }: Ports,
  from: number,
  to: number,
  bytes: number,
  time: number,
): number {
  for (let sends = 0; sends < MOST_SENDS; sends++) {
    const arrival = network.send(from, to, bytes, time + sends * RESEND_AFTER);
    if (arrival < Infinity) return arrival;
  }
  return time + MOST_SENDS * RESEND_AFTER;
}

/**
 * For schemes that roll back only some cores. A code finds an error in the middle of a transaction, whose rest could
 * carry it to a core that does not roll back. So a node sends nothing between its alarm and its recovery.
 */
export function stopAtAlarms(ports: Ports): void {
  ports.hookMemory({ withholds: (leg) => ports.recovery.isAccused(leg.from) });
}

/** A recovery starts with a roll call. These are the cores that do not answer it; finding that out takes `rollCallTime`. */
export const deadCores = ({ harts }: Ports): number[] => harts.all.filter((core) => !harts.answers(core));

/** A silent core is given up on after as many tries as any message gets, unless the alarm has already named it. */
export const rollCallTime = (alarm: Alarm, dead: readonly number[]): number =>
  dead.some((core) => core !== alarm.core) ? MOST_SENDS * RESEND_AFTER : 0;

/** The nodes whose core or memory would not answer a message. A scheme may act on that only after a timeout. */
export const silentNodes = ({ harts, homes }: Ports): number[] =>
  harts.all.filter((node) => !harts.answers(node) || !homes.answers(node));

/** Puts spares in the place of some nodes. Returns false, having ended the run, if there are too few. */
export function useSpares({ recovery }: Ports, alarm: Alarm, nodes: readonly number[]): boolean {
  const left = nodes.find((node) => !recovery.replace(node));
  if (left !== undefined) recovery.fail(alarm, `no spare is left for node ${left}; raise machine.spares`);
  return left === undefined;
}

/** For a scheme whose checkpoints lie in memory that has no redundancy. Returns false, having ended the run, if some is lost. */
export function hasMemory({ harts, homes, recovery }: Ports, alarm: Alarm): boolean {
  const lost = harts.all.find((node) => !homes.answers(node));
  if (lost !== undefined) recovery.fail(alarm, `the memory of node ${lost} is lost`);
  return lost === undefined;
}

export function nameCores({ harts }: Ports, cores: readonly number[]): string {
  if (cores.length === 1) return `core ${cores[0]}`;
  if (cores.length === harts.all.length) return 'all cores';
  return cores.length > 8
    ? `${cores.length} cores`
    : `cores ${listed(cores.toSorted((a, b) => a - b).map(String), 'and')}`;
}
