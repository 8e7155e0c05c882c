import type { Ports } from '../../machine/ports.ts';
import { type Leg, LegKind, Purpose } from '../../memory/legs.ts';
import { LineState } from '../../memory/protocol.ts';
import type { IntervalCore } from './interval-core.ts';
import type { Pair } from './pair.ts';
import { STATISTICS } from './settings.ts';

/**
 * Keeps stale lines out of the mutes' caches, so that only real races make a pair differ: the paper's section 3.3.
 *
 * A vocal that loses a line sends its mute a hint to drop it. That covers only copies that the vocal shares. A writer
 * takes a line when its store retires, but changes it when the interval commits, and a mute that fetches the line in
 * between would keep the old bytes with no hint to come. So the writer's reply marks such a copy as provisional.
 */
export class Hints {
  /** The place of the provisional bit among a line's notes, and among a message's. */
  private readonly lineNote: number;
  private readonly replyNote: number;
  /** Of the reply that is being delivered. */
  private isProvisional = false;

  /** `pairOf` takes a vocal's number. */
  constructor(
    private readonly ports: Ports,
    private readonly pairOf: (hart: number) => Pair,
  ) {
    const { harts, lines, network, caches } = ports;
    const counts = ports.statistics.declare(STATISTICS);
    const post = ports.timer('hint', ({ core, block }: { core: number; block: number }) =>
      lines.drop(core, block),
    );
    this.lineNote = caches.annotate(
      'provisional',
      1,
      "For each line of a mute, whether another pair was about to write it, so that it goes when its reader's interval commits.",
    );
    this.replyNote = network.annotate();
    ports.hookMemory({
      sent: (leg) => {
        if (leg.kind === LegKind.Data) leg.notes[this.replyNote] = Number(this.isAboutToChange(leg));
      },
      received: (leg) => {
        if (leg.kind === LegKind.Data) this.isProvisional = leg.notes[this.replyNote] === 1;
      },
      filled: (core, cache, slot) => {
        if (core >= harts.count) cache.notes[this.lineNote].set(slot, Number(this.isProvisional));
      },
      leaving: (core, cache, slot, next, cause) => {
        if (next !== LineState.Invalid) return;
        if (core >= harts.count) return cache.notes[this.lineNote].set(slot, 0);
        const mute = core + harts.count;
        counts.hints[core]++;
        post(network.send(core, mute, 0, cause?.time ?? ports.now()), {
          core: mute,
          block: cache.addressAt(slot),
        });
      },
    });
  }

  /**
   * A mute's interval has committed or been undone, and the provisional lines that it read go. After a mismatch all
   * that it read go: re-execution refreshes one line a rollback, in program order, so a stale line that is read late in
   * the interval would cost a rollback for every load before it.
   */
  ended({ id, marks }: IntervalCore, serial: number, hasDiffered: boolean): void {
    const { lines } = this.ports;
    for (const block of marks.clear(serial)) {
      const slot = lines.locate(id, block);
      if (slot >= 0 && (hasDiffered || lines.holder(id).notes[this.lineNote].get(slot)))
        lines.drop(id, block);
    }
  }

  /** Whether a reply to a phantom request comes from another pair's vocal, which owns the line and holds stores for it. */
  private isAboutToChange({ purpose, from, requester, block }: Leg): boolean {
    const { harts, lines } = this.ports;
    if (purpose !== Purpose.Peek || from >= harts.count || requester === from + harts.count) return false;
    return (
      lines.writableAt(from, block) < Infinity && this.pairOf(from).leader.fifo.writesTo(block, lines.size)
    );
  }
}
