/** Which process is carrying out a run, and whether it is still there. */
import { hostname, uptime } from 'node:os';

export interface Owner {
  host: string;
  pid: number;
  /** In milliseconds since 1970. */
  claimedAt: number;
}

/** For the clock being set meanwhile. */
const SLACK_MS = 5000;

export const thisOwner = (): Owner => ({ host: hostname(), pid: process.pid, claimedAt: Date.now() });

/** For an owner on this host. A pid means nothing once the machine, or the process that has it now, is younger than the claim. */
export function isGone({ pid, claimedAt }: Omit<Owner, 'host'>): boolean {
  const age = pid === process.pid ? Date.now() - performance.timeOrigin : 1000 * uptime();
  if (Date.now() - claimedAt > age + (pid === process.pid ? 0 : SLACK_MS)) return true;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EPERM';
  }
}

/** The condition for runs that some process owns. */
export const GOING = "status IN ('running', 'queued')";
