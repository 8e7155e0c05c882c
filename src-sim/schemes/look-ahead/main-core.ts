import { Forecast } from '../../core/out-of-order/predictor.ts';
import type { WindowControl } from '../../core/out-of-order/window-control.ts';
import type { Pipeline } from '../../core/pipeline.ts';
import { GIVE_UP, type Supervisor } from '../../core/supervisor.ts';
import { Decoded, Field } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { Outcome } from './outcome-queue.ts';
import type { Pair } from './pair.ts';
import { NOWHERE } from './skeleton/code-index.ts';
import { Part } from './skeleton/parts.ts';

const NONE = -1;

/** The correctness core. It runs all of the program, and takes from the lead nothing but predictions. */
export class MainCore implements Supervisor {
  readonly pipeline: Pipeline;
  readonly window: WindowControl;
  private readonly entries: Int32Array;
  // Of the current instruction.
  private op = Op.Illegal;
  private outcome = NONE;
  private following = 0;
  private place = NOWHERE;

  constructor(
    ports: Ports,
    private readonly pair: Pair,
  ) {
    this.pipeline = ports.harts.pipelineOf(pair.hart);
    this.window = ports.speculation.windowOf(pair.hart);
    this.entries = ports.speculation.decoded.entries;
    this.window.narrow(pair.settings.mainWindow);
    this.pipeline.superviseBy(this);
  }

  issue(entry: number, pc: number): number {
    const { pair, pipeline } = this;
    const { state } = pair;
    if (state.due !== null) pair.recover(state.due, pc);
    if (state.restartsAt !== 0) {
      const wait = pipeline.until(state.restartsAt);
      if (wait > 0) return wait;
      state.restartsAt = 0;
    }
    if (pipeline.isInterrupted) return pipeline.interrupt();
    const fields = this.entries[entry + Decoded.Fields];
    const op: Op = (this.op = fields & Field.OpMask);
    this.outcome = NONE;
    this.place = pair.skeleton.index.placeOf(pc);
    if (op === Op.FenceI) state.hasNewCode = true;
    if (op < Op.Beq || op > Op.Bgeu) return 0;
    this.following = (pc + (fields & Field.IsLong ? 4 : 2)) | 0;
    return this.predict(pc);
  }

  commit(nextPc: number): void {
    const { pair, outcome, place } = this;
    if (place === NOWHERE || (pair.skeleton.parts[place] !== Part.Omitted && pair.state.loop === NONE))
      pair.counts.inSkeleton[pair.hart]++;
    pair.supply.follow(this.op);
    if (outcome === NONE) return;
    const isTaken = nextPc !== this.following;
    const marker = outcome & Outcome.MarkerMask;
    if (marker === 0 && isTaken !== (outcome === Outcome.Taken)) pair.state.due = 'wrong';
    const staysInLoop = marker === (isTaken ? Outcome.UntilFallThrough : Outcome.UntilTaken);
    pair.state.loop = staysInLoop ? outcome : NONE;
  }

  traps(): boolean {
    return true;
  }

  trapped(): void {
    this.pair.state.due ??= 'restarts';
  }

  /** Fetch stands still until the queue has an outcome for a conditional branch. */
  private predict(pc: number): number {
    const { pair, pipeline, window } = this;
    const { state, outcomes } = pair;
    if (state.isDisabled) {
      window.foretell(Forecast.None);
      return 0;
    }
    const { now } = window;
    if (state.loop === NONE) {
      const cause = pair.causeToRecover(now);
      if (cause) pair.recover(cause, pc);
      if (cause) return GIVE_UP;
      if (outcomes.length === 0) return pair.awaitLead();
      if (outcomes.readyAt > now) return pipeline.until(outcomes.readyAt);
      if (!pair.prefetches.release(pipeline)) return GIVE_UP;
    }
    const outcome = (this.outcome = state.loop === NONE ? pair.takeOutcome(now) : state.loop);
    const isBlank = (outcome & Outcome.MarkerMask) !== 0 && pair.settings.hints === 'off';
    window.foretell(
      isBlank ? Forecast.Unknown : outcome & Outcome.Taken ? Forecast.Taken : Forecast.NotTaken,
    );
    return 0;
  }
}
