import type { InstructionRecord, Monitor } from '../../core/monitored-path.ts';
import { FIRST_FLOAT_REGISTER } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Raise } from './alarms.ts';
import { extended, isAluRight, isTaken, ResidueChecker } from './computation.ts';
import type { Steered } from './data-parity.ts';
import { FlowChecker } from './flow-checker.ts';
import { describe, type Descriptions, Exit, type Instruction } from './instructions.ts';
import { RegisterParity } from './register-parity.ts';
import { type Settings, STATISTICS } from './settings.ts';
import type { SignedImage } from './signed-image.ts';
import { Watchdog } from './watchdog.ts';

/** What the cores' checkers share. */
export interface Shared {
  ports: Ports;
  settings: Settings;
  image: SignedImage;
  raise: Raise;
  steered: Steered;
}

export interface SavedChecker {
  flow: Uint8Array[];
  parity: Uint8Array[];
}

/** All of Argus beside one core. It takes each instruction to the checkers that it concerns. */
export class CoreChecker implements Monitor {
  readonly watchdog: Watchdog;
  readonly registers: RegisterParity | undefined;
  private readonly flow: FlowChecker;
  private readonly residues: ResidueChecker;
  private readonly checksComputation: boolean;
  private readonly descriptions: Descriptions;
  private readonly x: Int32Array;
  private readonly carriers: Float64Array;
  // The current instruction, its integer operands, and the address that the core gave it.
  private instruction: Instruction = describe(0);
  private a = 0;
  private b = 0;
  private address = 0;

  constructor(
    private readonly shared: Shared,
    private readonly core: number,
    private readonly record: InstructionRecord,
  ) {
    const { ports, settings, image, raise } = shared;
    const { hart } = record;
    this.flow = new FlowChecker(ports, settings, core, image, raise);
    this.registers =
      settings.parity === 'on' ? new RegisterParity(ports.state, core, hart, raise) : undefined;
    this.watchdog = new Watchdog(ports, settings.watchdog, core, raise);
    this.residues = new ResidueChecker(Number(settings.modulus));
    this.checksComputation = settings.computation === 'on';
    this.descriptions = image.descriptions;
    this.x = hart.x;
    this.carriers = ports.statistics.declare(STATISTICS).carriers;
    this.flow.restart(ports.code.executable.entry, 0);
  }

  get isBetweenBlocks(): boolean {
    return this.flow.isBetweenBlocks;
  }

  issuing(): void {
    const { record, registers, x } = this;
    const instruction = this.descriptions.of(record.word, (record.pc >>> 1) ^ (record.isFiller ? 0x1000 : 0));
    const { op, first, second } = (this.instruction = instruction);
    this.a = x[first & 31];
    this.b = second < 0 ? instruction.immediate : x[second & 31];
    if (registers !== undefined) {
      registers.check(first);
      registers.check(second);
      if (instruction.third >= 0) registers.check(instruction.third);
    }
    if (op < Op.Lb || op > Op.AmoMaxu) return;
    this.address = record.address();
    if (this.checksComputation && this.address !== ((this.a + instruction.immediate) | 0))
      this.fail('address');
  }

  committing(): void {
    const { record, instruction, flow } = this;
    const { op, destination } = instruction;
    if (record.cycles > this.watchdog.limit)
      this.watchdog.stalled('units', record.now() + 1, record.cycles - 1);
    if (record.isFiller && flow.carry(record.fetched)) return void this.carriers[this.core]++;
    if (destination !== 0) {
      if (this.checksComputation && !this.isResultRight()) this.fail('result');
      this.registers?.generate(destination);
    }
    if (op >= Op.Lb && op <= Op.AmoMaxu) {
      const meant = (this.a + instruction.immediate) | 0;
      if (meant !== this.address)
        this.shared.steered(this.core, this.address, meant, op > Op.Fld && op !== Op.Lr);
    }
    if (flow.record(instruction, record.fetched))
      flow.end(instruction, record.pc, this.choice(), record.now());
  }

  trapping(hasIssued: boolean): void {
    const { record, flow } = this;
    if (hasIssued) flow.checkAhead(record.pc, this.instruction, record.isFiller ? 0 : 1);
    else flow.checkAhead(record.hart.pc[0]);
  }

  trapped(): void {
    this.flow.restart(this.record.hart.pc[0], this.record.now());
  }

  /**
   * The cycle up to which the core has been verified. A block is checked when it ends; if something may keep it from
   * ending, such as the very checkpoint that waits for it, it is checked ahead.
   */
  checkedUpTo(): number {
    const { core, watchdog, flow } = this;
    const { ports } = this.shared;
    const [checkedAt] = flow.checkedAt;
    const status = ports.harts.statusOf(core);
    if (status === 'unused') return Infinity;
    if (ports.actingCore() === core) return Math.min(checkedAt, ports.now() - 1);
    const { stuckSince } = watchdog;
    // During a recovery the watchdog is silent, and a blocked core may be waiting for that very recovery to be verified.
    if (stuckSince !== undefined && !ports.recovery.isBusy()) return Math.min(checkedAt, stuckSince - 1);
    const isMoving =
      status === 'running' &&
      !ports.harts.isHeld(core) &&
      !watchdog.hasBeenOrderedSince(checkedAt) &&
      ports.now() - checkedAt < watchdog.limit;
    if (isMoving) return checkedAt;
    return flow.checkAhead(this.record.hart.pc[0]) ? Infinity : -Infinity;
  }

  save(): SavedChecker {
    return { flow: this.flow.save(), parity: this.registers?.save() ?? [] };
  }

  restore({ flow, parity }: SavedChecker): void {
    this.flow.restore(flow);
    this.registers?.restore(parity);
    this.watchdog.clear();
  }

  private isResultRight(): boolean {
    const { record, a, b } = this;
    const { op, destination } = this.instruction;
    if (destination >= FIRST_FLOAT_REGISTER)
      return (op !== Op.Flw && op !== Op.Fld) || this.isFloatLoadRight();
    const result = this.x[destination];
    if (op <= Op.And) return isAluRight(op, op === Op.Auipc ? record.pc : a, b, result);
    if (op <= Op.Remu) return this.residues.isRight(op, a, b, result);
    return op < Op.Lb || op > Op.Lhu || result === extended(op, record.loaded(this.address, 0));
  }

  private isFloatLoadRight(): boolean {
    const { record, address } = this;
    const { op, destination } = this.instruction;
    const { floatWords } = record.hart;
    const at = 2 * (destination - FIRST_FLOAT_REGISTER);
    const high = op === Op.Fld ? record.loaded(address, 4) : -1;
    return floatWords[at] === record.loaded(address, 0) && floatWords[at + 1] === high;
  }

  /** Its own answer to where the block leads. Only `mret`, which is trap logic, is taken on trust. */
  private choice(): number {
    const { exit, op, immediate } = this.instruction;
    if (exit === Exit.Branch) return isTaken(op, this.a, this.b) ? 1 : 0;
    return exit === Exit.Trap ? this.record.nextPc : (this.a + immediate) & ~1;
  }

  private fail(what: string): void {
    const { ports, raise } = this.shared;
    const where = ports.code.executable.symbols.describe(this.record.pc);
    raise('computation', `the ${what} of the instruction at ${where} is wrong`, this.core);
  }
}
