import { type DataRoute, GIVE_UP } from '../../../core/supervisor.ts';
import { ordersStoreWithLoad } from '../../../core/system.ts';
import { isLoad, isStore, Op } from '../../../isa/operations.ts';
import type { Ports } from '../../../machine/ports.ts';
import { keyOf, Replica } from '../replica.ts';
import type { CheckStage } from './check-stage.ts';
import type { Outputs } from './outputs.ts';
import { UndoRing } from './undo-ring.ts';
import { Close, UncheckedWindow } from './window.ts';

export const enum Wait {
  Check,
  Input,
}

/** The intent of a replica's current instruction. */
interface Intent {
  /** It has been sent for comparison. */
  isSent: boolean;
  key: number;
  /** The last instruction was a serializing one, so the next starts only when that has retired. */
  isBehindSerial: boolean;
  waitsFor: Wait;
}

/**
 * A replica whose instructions retire only when its partners' have matched them. An instruction that could not be
 * undone, such as an atomic, has its intent compared before it is performed.
 */
export class CheckedCore extends Replica implements DataRoute {
  readonly window: UncheckedWindow;
  readonly undo: UndoRing;
  readonly outputs: Outputs;
  readonly intent: Intent;
  private readonly lineMask: number;

  constructor(
    ports: Ports,
    core: number,
    readonly team: CheckStage,
  ) {
    super(ports, core);
    const { state, id } = ports;
    const { pipeline } = this;
    const { capacity, outputsOf, withholdsStores, hasRaces } = team.rules;
    this.window = new UncheckedWindow(ports, core, capacity);
    this.undo = new UndoRing(state, `${id} undo ${core}`, pipeline, this.window.mask + 1, hasRaces);
    this.outputs = outputsOf(pipeline, this.window.mask + 1);
    this.intent = state.data<Intent>(`${id} intent ${core}`, {
      isSent: false,
      key: 0,
      isBehindSerial: false,
      waitsFor: Wait.Check,
    });
    this.lineMask = ports.config.l1d.line - 1;
    if (pipeline.memory.stores) pipeline.memory.stores.isWithholding = withholdsStores;
    if (core >= ports.harts.count) pipeline.memory.routeThrough(this, false);
  }

  override get reach(): number {
    return this.place.count + Number(this.intent.isSent);
  }

  load(address: number, size: number): boolean {
    return this.route.load(address, size);
  }

  store(address: number, size: number): boolean {
    return this.route.store(address, size);
  }

  atomic(op: Op, address: number, operand: number): boolean {
    return this.route.atomic(op, address, operand);
  }

  /** Ends the open interval, if there is one. */
  closeInterval(): void {
    if (this.window.state.open > 0) this.close(this.window.state.completedAt, Close.Timed);
  }

  close(time: number, close: Close): void {
    const { window } = this;
    this.outputs.close(window.slot);
    window.close(this.place.count, time, close);
    this.team.compare();
  }

  protected mayGoOn(): number {
    return this.team.state.isFailing ? this.wait() : 0;
  }

  protected start(): number {
    const { pipeline, team, intent, place } = this;
    const { op } = pipeline;
    const isAccess = op >= Op.Lb && op <= Op.AmoMaxu;
    const wait =
      intent.isSent || (isAccess && this.needsIntent())
        ? this.agreeOnIntent()
        : this.isSerial(op) ||
            intent.isBehindSerial ||
            (team.rules.stallsAtCheck && this.window.state.open === 0)
          ? this.awaitChecks(this.isSerial(op))
          : this.awaitRoom(op);
    if (wait !== 0) return wait;
    if (isAccess && this.takesInputs && !team.hasInputFor(this)) return this.waitFor(Wait.Input);
    this.undo.record(place.count);
    return 0;
  }

  protected finish(nextPc: number, address: number, cycles: number): void {
    const { pipeline, team, intent, place, window } = this;
    const { op } = pipeline;
    const isPerformed = intent.isSent;
    const completedAt = pipeline.completedAt(cycles);
    if (op >= Op.Lb && op <= Op.AmoMaxu && this.isLeader) team.accessed(address, completedAt);
    this.undo.ledTo(place.count, nextPc);
    this.outputs.addResult(window.slot, nextPc, address);
    window.add(place.count++, isLoad(op) || (op >= Op.Lr && op <= Op.AmoMaxu), isStore(op), completedAt);
    intent.isSent = false;
    intent.isBehindSerial = !isPerformed && this.isSerial(op);
    if (this.isLeader) team.advanced();
    if (isPerformed || intent.isBehindSerial || window.state.open >= team.rules.interval || window.isFull)
      this.close(completedAt, isPerformed && !isLoad(op) ? Close.Performed : Close.Timed);
  }

  protected override wait(): number {
    return this.waitFor(Wait.Check);
  }

  private get takesInputs(): boolean {
    return !this.isLeader && this.team.givesInput(this.pipeline.op);
  }

  private get route(): DataRoute {
    const { pipeline, team } = this;
    return this.takesInputs ? team.inputs.at(team.serialOf(this), pipeline) : pipeline.memory;
  }

  private isSerial(op: Op): boolean {
    const isIdleFence = op === Op.Fence && !ordersStoreWithLoad(this.pipeline.word);
    return (op >= Op.Lr && op < Op.Fadd && !isIdleFence) || this.team.state.isStepping;
  }

  private needsIntent(): boolean {
    const { pipeline, team } = this;
    const { op } = pipeline;
    if (op >= Op.Lr) return (pipeline.address & 3) === 0;
    if (op <= Op.Fld) return team.isSynchronizing(op);
    return (
      !team.rules.withholdsStores || (pipeline.address & this.lineMask) + pipeline.size > this.lineMask + 1
    );
  }

  private waitFor(what: Wait): number {
    this.intent.waitsFor = what;
    this.team.watchdog.wind();
    return this.pipeline.wait();
  }

  private awaitChecks(closes: boolean): number {
    const { team, window } = this;
    if (closes) this.closeInterval();
    if (team.state.checked < window.state.closed || team.state.isFailing) return this.wait();
    return team.rules.isTimed ? this.pipeline.until(window.state.retiredAt) : 0;
  }

  private awaitRoom(op: Op): number {
    const { team, window } = this;
    const blocker = window.blockerOf(this.place.count, isLoad(op), isStore(op));
    if (blocker >= team.state.safe) return this.wait();
    return team.rules.isTimed && blocker >= 0 ? this.pipeline.until(window.retirementOf(blocker)) : 0;
  }

  private agreeOnIntent(): number {
    const { pipeline, team, intent, window } = this;
    if (!intent.isSent) {
      const wait = team.rules.isTimed ? this.awaitChecks(true) : this.awaitRoom(pipeline.op);
      if (wait !== 0) return wait;
      const extra = team.prepare(this);
      if (extra === undefined) return GIVE_UP;
      intent.isSent = true;
      intent.key = keyOf(pipeline);
      this.outputs.addIntent(window.slot, extra);
      if (this.isLeader) team.advanced();
      this.close(pipeline.now(), Close.Intent);
    }
    const wait = this.awaitChecks(false);
    if (wait !== 0 || !this.isLeader) return wait;
    if (keyOf(pipeline) === intent.key) return team.perform() ? 0 : GIVE_UP;
    team.strayed();
    return this.wait();
  }
}
