import type { WindowControl } from '../../core/out-of-order/window-control.ts';
import type { Pipeline } from '../../core/pipeline.ts';
import { GIVE_UP, type Supervisor } from '../../core/supervisor.ts';
import { Decoded, Field, Use } from '../../isa/decoder.ts';
import { CONTEXT_WORDS } from '../../isa/hart.ts';
import { isLoad, Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import { Outcome } from './outcome-queue.ts';
import type { Pair } from './pair.ts';
import { Sandbox } from './sandbox.ts';
import { NOWHERE } from './skeleton/code-index.ts';
import { Part } from './skeleton/parts.ts';

const MARKERS = [0, Outcome.DontCare, Outcome.UntilFallThrough, Outcome.UntilTaken];
/** Fetch is this many times as wide as decoding, before which what is omitted vanishes. */
const FETCH_RATIO = 2;

/** One context of the optimistic core. It runs the skeleton, and nothing that it does reaches the program. */
export class Lead implements Supervisor {
  readonly pipeline: Pipeline;
  readonly window: WindowControl;
  private readonly sandbox: Sandbox;
  /** Under the policies that have it, 1 for each register whose value comes from a load that was not awaited. */
  private readonly poison: Uint8Array | undefined;
  private readonly entries: Int32Array;
  private readonly uses: Int32Array;
  private readonly fetchWidth: number;
  private readonly words = new Int32Array(CONTEXT_WORDS);
  // Of the current instruction.
  private entry = 0;
  private pc = 0;
  private following = 0;
  private isPoisoned = false;

  constructor(
    ports: Ports,
    private readonly pair: Pair,
    readonly id: number,
  ) {
    const { missPolicy, simpleLsq } = pair.settings;
    this.pipeline = ports.harts.pipelineOf(id);
    this.window = ports.speculation.windowOf(id);
    this.sandbox = new Sandbox(ports, pair, this);
    if (missPolicy === 'poison' || missPolicy === 'hybrid')
      this.poison = ports.state.array({
        name: 'look-ahead.poison',
        core: id,
        entries: 64,
        width: 1,
        help: "The poison bit of each of the lead's registers.",
      }).bytes;
    ({ entries: this.entries, uses: this.uses } = ports.speculation.decoded);
    this.fetchWidth = FETCH_RATIO * ports.config.core.width;
    if (simpleLsq === 'on') this.window.unboundQueue(false);
    ports.lines.setRole(id, Role.Mute);
    this.pipeline.superviseBy(this);
    this.pipeline.memory.routeThrough(this.sandbox, true);
  }

  get isChild(): boolean {
    return this.pair.threads.child === this;
  }

  /** In another core's turn: takes that one's registers, and goes on at `pc` from `time`. */
  startFrom(source: Pipeline, pc: number, time: number): void {
    source.hart.save(this.words);
    this.pipeline.hart.restore(this.words);
    this.poison?.fill(0);
    this.window.start(pc, time);
  }

  issue(entry: number, pc: number): number {
    const { pair, window } = this;
    const { skeleton, threads } = pair;
    const place = skeleton.index.placeOf(pc);
    if (place !== NOWHERE && skeleton.isJunction[place] !== 0 && !threads.passJunction(this, place, pc))
      return this.park();
    const part: Part = place === NOWHERE ? Part.Kept : skeleton.parts[place];
    if (part === Part.Omitted)
      return window.skipTo(skeleton.runEnds[place], (skeleton.runLengths[place] / this.fetchWidth) | 0);
    const fields = this.entries[entry + Decoded.Fields];
    const op: Op = fields & Field.OpMask;
    this.entry = entry;
    this.pc = pc;
    this.following = (pc + (fields & Field.IsLong ? 4 : 2)) | 0;
    if ((part >= Part.Fixed || (op >= Op.Beq && op <= Op.Bgeu)) && !threads.makeRoom(this))
      return this.pipeline.wait();
    if (part >= Part.Fixed) return this.passBranch(part, place);
    threads.violations?.reading(this, this.uses[entry >> 2], part <= Part.AddressLoad);
    if (this.poison) this.isPoisoned = this.hasPoisonedOperand(this.poison, part <= Part.AddressLoad);
    if (part > Part.Omitted) return this.passAddress(part, fields);
    if (op >= Op.Fence && op < Op.Fadd) return this.issueSystem(op);
    this.sandbox.mustWait = part === Part.AddressLoad;
    this.sandbox.hasSubstituted = false;
    return this.isPoisoned ? this.issuePoisoned(op) : 0;
  }

  commit(nextPc: number): void {
    const op: Op = this.entries[this.entry + Decoded.Fields] & Field.OpMask;
    if (op >= Op.Beq && op <= Op.Bgeu) this.deliver(nextPc === this.following ? 0 : Outcome.Taken);
    this.poisonResult(op !== Op.Jalr && (this.isPoisoned || (isLoad(op) && this.sandbox.hasSubstituted)));
    this.pair.threads.violations?.wrote(this, this.uses[this.entry >> 2]);
  }

  traps(): boolean {
    this.park();
    return false;
  }

  trapped(): void {}

  /** For an access to where there is no memory. */
  parksAtDevice(): boolean {
    this.pipeline.decode(this.entry, this.pc);
    const isDevice = this.pipeline.reachesOutside();
    if (isDevice) this.park();
    return isDevice;
  }

  private park(): typeof GIVE_UP {
    this.window.park();
    this.pair.main.pipeline.resume(this.window.now);
    return GIVE_UP;
  }

  private deliver(outcome: number): void {
    const { pair, window, isChild } = this;
    pair.outcomes.push(isChild, outcome, window.completedAt);
    if (!isChild && pair.main.pipeline.isWaiting) pair.main.pipeline.resume(window.completedAt);
  }

  /** A branch that it does not compute. A skipped loop is left at once. */
  private passBranch(part: Part, place: number): number {
    const { profile } = this.pair.skeleton;
    const isUsual = profile.isUsuallyTaken(place);
    const isTaken = part === Part.Fixed ? isUsual : part === Part.UntilTaken;
    const verdict = this.window.replaceBy(
      0,
      isTaken ? profile.target(place) : profile.following(place),
      isTaken,
    );
    this.deliver(MARKERS[part - Part.Fixed] | (isUsual ? Outcome.Taken : 0));
    return verdict;
  }

  /** An access of which only the address is kept. */
  private passAddress(part: Part, fields: number): number {
    const { pair, window, pipeline, isChild } = this;
    const base = (fields >> Field.Rs1) & 31;
    const address = (pipeline.hart.read(base) + this.entries[this.entry + Decoded.Immediate]) | 0;
    if (this.isPoisoned && pair.settings.missPolicy === 'poison')
      return window.replaceBy(0, this.following, false);
    if (part === Part.Invalidate) pair.l0.drop(address, isChild);
    else if (!pair.prefetches.offer(pipeline, address, window.readyAt(base), isChild)) return GIVE_UP;
    return window.replaceBy(base, this.following, false);
  }

  /** It runs only what stays within its own registers. */
  private issueSystem(op: Op): number {
    const { pipeline } = this;
    if (op === Op.Fence || op === Op.Mark) return this.window.replaceBy(0, this.following, false);
    pipeline.decode(this.entry, this.pc);
    return op >= Op.Csrrw && !pipeline.reachesOutside() ? 0 : this.park();
  }

  /** A poisoned branch keeps its predicted direction. Under `poison`, any other dependent but a jump is skipped. */
  private issuePoisoned(op: Op): number {
    const { window, pc, following } = this;
    if (op >= Op.Beq && op <= Op.Bgeu) {
      const isTaken = window.expectsTaken(pc);
      const verdict = window.replaceBy(
        0,
        isTaken ? (pc + this.entries[this.entry + Decoded.Immediate]) | 0 : following,
        isTaken,
      );
      this.deliver(isTaken ? Outcome.Taken : 0);
      return verdict;
    }
    if (this.pair.settings.missPolicy !== 'poison' || op === Op.Jalr) return 0;
    this.poisonResult(true);
    return window.replaceBy(0, following, false);
  }

  private hasPoisonedOperand(poison: Uint8Array, isWhole: boolean): boolean {
    const use = this.uses[this.entry >> 2];
    const others =
      poison[(use >> Use.Second) & Use.RegisterMask] | poison[(use >> Use.Third) & Use.RegisterMask];
    return (poison[use & Use.RegisterMask] | (isWhole ? others : 0)) !== 0;
  }

  private poisonResult(isPoisoned: boolean): void {
    if (!this.poison) return;
    this.poison[(this.uses[this.entry >> 2] >> Use.Destination) & Use.RegisterMask] = isPoisoned ? 1 : 0;
    this.poison[0] = 0;
  }
}
