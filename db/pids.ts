/** What a process id can tell. It proves that a process has gone, never that it is alive, because ids are reused. */
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** Names the processes that this one can see. On Linux that holds through a change of host name, and in containers. */
export function pidSpace(): string {
  try {
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

/** A process that has ended keeps its pid until its parent asks after it, which in a container may be never. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0) || isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EPERM';
  }
}
