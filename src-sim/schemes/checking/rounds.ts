import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { grouped } from '../../text.ts';

/** What a round gathers, as plain data, and when the last of it has arrived. */
export interface Gathered<Summary> {
  summary: Summary;
  arrival: number;
}

export interface Checker<Summary> {
  /** Whether nothing has happened since the last round. */
  isIdle(): boolean;
  /** The close marker is ordered now, and has reached every node at `time`. */
  close(time: number): Gathered<Summary>;
  /** Raises any alarm. */
  judge(summary: Summary): void;
  /** Starts afresh from the machine as a rollback has left it. */
  restart(): void;
}

interface State {
  checked: number;
  /** The cycle of the latest close marker, and whether another is due. */
  closedAt: number;
  isClosing: boolean;
  /** Rounds are judged in order. This is infinite once one has lost a report. */
  judgedAt: number;
  /** From the start of a recovery to its rollback. */
  isSuspended: boolean;
}

/** The node of the service processor. */
export const SERVICE_NODE = 0;
/** A round closes after this long if no other has, and a report that is this late is given up on. */
const IDLE_CYCLES = 10_000;
export const REPORT_TIMEOUT = 20_000;

/**
 * How a memory checker reaches a verdict. The service processor broadcasts a close marker when a checkpoint or the end
 * of the program waits for one, when the checker asks, or after a quiet spell. All that came before is then judged.
 */
export class Rounds<Summary> {
  private readonly state: State;
  private readonly postClose: Post<void>;
  private readonly postIdle: Post<void>;
  private readonly postJudge: Post<{ summary: Summary; cycle: number; isMarked: boolean }>;
  private readonly postTimeout: Post<void>;

  constructor(
    private readonly ports: Ports,
    private readonly checker: Checker<Summary>,
    holdsCheckpoints = true,
  ) {
    const { recovery } = ports;
    const state = (this.state = ports.state.data<State>(`${ports.id} rounds`, {
      checked: 0,
      closedAt: 0,
      isClosing: false,
      judgedAt: 0,
      isSuspended: false,
    }));
    this.postClose = ports.timer('close', () => this.close());
    this.postIdle = ports.timer('idle', () =>
      checker.isIdle() ? this.postIdle(ports.now() + IDLE_CYCLES) : this.request(ports.now()),
    );
    this.postTimeout = ports.timer('report timeout', () =>
      ports.alarm(`a report did not arrive in ${grouped(REPORT_TIMEOUT)} cycles`),
    );
    this.postJudge = ports.timer('judge', ({ summary, cycle, isMarked }) => {
      checker.judge(summary);
      if (isMarked) state.checked = cycle;
      ports.show({
        cycle,
        until: ports.now(),
        label: 'check',
        text: "the nodes' reports were gathered and checked",
      });
    });
    this.postIdle(IDLE_CYCLES);
    const hurry = (stamp: number): void =>
      void (stamp > state.closedAt && this.request(Math.max(stamp, ports.now())));
    if (holdsCheckpoints) recovery.checks(() => state.checked, { hurry });
    recovery.timesOutWithin(IDLE_CYCLES + REPORT_TIMEOUT);
    ports.network.onReset(() => {
      for (const post of [this.postClose, this.postIdle, this.postJudge, this.postTimeout]) post.cancel();
      state.isSuspended = true;
    });
    recovery.onRollback(({ until }) => {
      const now = ports.now();
      Object.assign(state, {
        checked: now,
        closedAt: now,
        isClosing: false,
        judgedAt: now,
        isSuspended: false,
      });
      checker.restart();
      this.postIdle(until + IDLE_CYCLES);
    });
  }

  request(time: number): void {
    if (this.state.isClosing || this.state.isSuspended) return;
    this.state.isClosing = true;
    this.postClose(time);
  }

  /** Sends a node's report of some bytes to the service processor, and returns its arrival. */
  report(node: number, bytes: number, time: number): number {
    const { caches, homes, network } = this.ports;
    return caches.answers(node) && homes.answers(node)
      ? network.send(node, SERVICE_NODE, bytes, time)
      : Infinity;
  }

  /** For a round that has ended without a marker, or with one. */
  submit({ summary, arrival }: Gathered<Summary>, isMarked = false): void {
    const { state } = this;
    const cycle = this.ports.soon();
    if (arrival === Infinity && state.judgedAt < Infinity) this.postTimeout(cycle + REPORT_TIMEOUT);
    state.judgedAt = Math.max(state.judgedAt, arrival, cycle);
    this.postJudge(state.judgedAt, { summary, cycle, isMarked });
    this.postIdle.cancel();
    this.postIdle(cycle + IDLE_CYCLES);
  }

  private close(): void {
    const { ports, state } = this;
    state.isClosing = false;
    state.closedAt = ports.now();
    this.submit(this.checker.close(ports.network.broadcast(SERVICE_NODE, 0, state.closedAt)), true);
  }
}
