/**
 * Which process has each piece of running or queued work, and whether it is alive.
 *
 * An owner is alive while its heartbeat is fresh. The work of one that is not lapses: it is marked interrupted, and
 * anyone may resume it. The owner may only have been asleep, so it checks before each write that the work is still its
 * own, and takes back what has lapsed and was left alone.
 */
import { randomBytes } from 'node:crypto';
import { hostname, uptime } from 'node:os';
import type { Database } from 'better-sqlite3';
import { InputError } from '../src-sim/errors.ts';
import { BEAT_MS, Heartbeats, SILENCE_MS } from './heartbeats.ts';
import { hasEnded, pidSpace } from './pids.ts';

/** The condition for runs that some process owns. */
export const GOING = "status IN ('running', 'queued')";
/** The condition for runs that their owner may take back. */
export const LAPSED = "lapsed_status IS NOT NULL AND status = 'interrupted' AND deleted_at IS NULL";

/** The owner's columns of a run. */
export interface Claim {
  owner: string | null;
  pidSpace: string | null;
  host: string;
  pid: number;
  /** In milliseconds since 1970. */
  claimedAt: number;
}

/** An owner that has work, with the number of trials and runs finished in that work. */
type Holder = Claim & { progress: number };

export class WorkTaken extends InputError {
  constructor() {
    super(
      'this Faultline was asleep or suspended, and another took over or ended the work meanwhile; what was finished is in the library',
    );
  }
}

export class Owners {
  /** Of this open library. */
  readonly id = randomBytes(8).toString('hex');
  private readonly pidSpace = pidSpace();
  /** Absent for a library in memory, which no other process can see. */
  private readonly heartbeats: Heartbeats | undefined;
  /** For each other owner, the `performance.now()` before which its heartbeat cannot go stale. */
  private readonly freshUntil = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;

  /** `afterBeat` is called after each beat of this owner's heart. */
  constructor(
    private readonly database: Database,
    private readonly afterBeat: () => void,
  ) {
    this.heartbeats = database.memory ? undefined : new Heartbeats(database.name);
  }

  /** The values that make a run this owner's. Its heart beats from here on, until it has no work left. */
  claim(): Claim {
    if (this.heartbeats && !this.timer) {
      this.heartbeats.beat(this.id);
      this.heartbeats.removeStale();
      this.timer = setInterval(() => this.beat(), BEAT_MS).unref();
    }
    const { id: owner, pidSpace } = this;
    return { owner, pidSpace, host: hostname(), pid: process.pid, claimedAt: Date.now() };
  }

  /** Whether a run is this owner's, if only to take back. */
  has(id: string): boolean {
    const select = `SELECT 1 FROM runs WHERE id = ? AND owner_id = ? AND (${GOING} OR ${LAPSED})`;
    return this.database.prepare(select).get(id, this.id) !== undefined;
  }

  hasLapsedWork(): boolean {
    return this.hasAny(LAPSED);
  }

  takeBack(): void {
    const { changes } = this.database
      .prepare(
        `UPDATE runs SET status = lapsed_status, lapsed_status = NULL WHERE owner_id = ? AND ${LAPSED}`,
      )
      .run(this.id);
    if (changes > 0) this.heartbeats?.beat(this.id);
  }

  /** The other owners that have work and are not alive. */
  gone(): Claim[] {
    return this.database
      .prepare<[string], Holder>(
        `SELECT owner_id AS owner, owner_pid_space AS pidSpace, owner_host AS host, owner_pid AS pid,
           max(claimed_at) AS claimedAt, sum(finished) AS progress
         FROM runs INDEXED BY runs_going WHERE ${GOING} AND owner_id IS NOT ? GROUP BY owner_host, owner_pid, owner_id`,
      )
      .all(this.id)
      .filter((holder) => !this.isAlive(holder));
  }

  /** Marks an owner's work as interrupted. */
  lapse({ owner, host, pid }: Claim): void {
    this.database
      .prepare(
        `UPDATE runs SET lapsed_status = status, status = 'interrupted'
         WHERE ${GOING} AND owner_id IS ? AND owner_host = ? AND owner_pid = ?`,
      )
      .run(owner, host, pid);
    if (owner) this.heartbeats?.remove(owner);
  }

  stopBeating(): void {
    this.timer = void clearInterval(this.timer);
    this.heartbeats?.remove(this.id);
  }

  private hasAny(condition: string): boolean {
    const select = this.database.prepare(`SELECT 1 FROM runs WHERE owner_id = ? AND ${condition}`);
    return select.get(this.id) !== undefined;
  }

  private beat(): void {
    this.heartbeats?.beat(this.id);
    try {
      this.afterBeat();
      if (!this.hasAny(GOING) && !this.hasLapsedWork()) this.stopBeating();
    } catch {
      // The library is locked or out of reach. The work reports that when it next saves, and the next beat tries again.
    }
  }

  private isAlive(holder: Holder): boolean {
    if (holder.owner === null) return this.isAliveWithoutHeartbeat(holder);
    // A kill on this host shows at once.
    if (holder.pidSpace === this.pidSpace && hasEnded(holder.pid)) return false;
    return this.isFresh(holder.owner);
  }

  /**
   * Faultline 0.1.0 has no heartbeat, and may have had the library open since before it was upgraded. While its pid
   * is in use on this host, each advance of its work counts as a beat.
   */
  private isAliveWithoutHeartbeat({ host, pid, claimedAt, progress }: Holder): boolean {
    const isSinceBoot = Date.now() - claimedAt < 1000 * uptime() + BEAT_MS;
    if (host !== hostname() || !isSinceBoot || hasEnded(pid)) return false;
    const id = `${pid}-${claimedAt}-${progress}`;
    if (this.heartbeats?.ageOf(id) === Infinity) {
      this.heartbeats.removeStale();
      this.heartbeats.beat(id);
    }
    return this.isFresh(id);
  }

  private isFresh(id: string): boolean {
    if (performance.now() < (this.freshUntil.get(id) ?? 0)) return true;
    const left = SILENCE_MS - (this.heartbeats?.ageOf(id) ?? Infinity);
    this.freshUntil.set(id, performance.now() + Math.min(left, BEAT_MS));
    return left > 0;
  }
}
