import { type DecodeCache, DecodeCacheSize, Decoded, Field } from '../isa/decoder.ts';
import { isCompressed } from '../isa/fields.ts';
import type { Hart } from '../isa/hart.ts';
import type { Op } from '../isa/operations.ts';
import { Shortcut } from '../memory/cache.ts';
import { type FetchMap, Place } from '../program/code-image.ts';
import type { Core } from './core.ts';

/** What a core shows of its current instruction. */
export interface InstructionRecord {
  readonly hart: Hart;
  readonly pc: number;
  /** The bits that reached the decoder, and what it made of them. A compressed instruction has 16. */
  readonly fetched: number;
  readonly word: number;
  /** It came from a filler's place, whatever it has become. */
  readonly isFiller: boolean;
  /** As it commits: where it leads, and the cycles until the next can start. */
  readonly nextPc: number;
  readonly cycles: number;
  /** The core's clock. */
  now(): number;
  /** As it issues: the address that a load, store or atomic is about to use. */
  address(): number;
  /** As a load commits: 32 of the bits that it was given, from byte `from` on, before any extension. */
  loaded(address: number, from: number): number;
}

/** A scheme's checker beside one core. It sees every instruction, in program order. */
export interface Monitor {
  /** No instruction of the next basic block has committed. */
  readonly isBetweenBlocks: boolean;
  /** The operands are about to be read. An instruction that gives up issues again. */
  issuing(): void;
  /** The result is in its register, which no watcher has seen yet. */
  committing(): void;
  /** A trap is due: the current instruction's if it has issued, and else one that comes before the pc's. */
  trapping(hasIssued: boolean): void;
  /** The pc is now the handler's. */
  trapped(): void;
}

const enum Cell {
  /** 1 once the filler before the pc's instruction has committed. */
  IsFillerDone,
  /** A bit for each party that will hold the core when its block ends. */
  Holds,
  Size,
}

/** The way of a core's instructions when they come from a code image and pass a monitor, one at a time. */
export class MonitoredPath implements InstructionRecord {
  readonly hart: Hart;
  readonly monitor: Monitor;
  pc = 0;
  fetched = 0;
  word = 0;
  isFiller = false;
  nextPc = 0;
  cycles = 0;
  /** The current load's bytes are in the staging area. */
  isStaged = false;
  private entry = 0;
  private hasIssued = false;
  private readonly cells: Int32Array;
  private readonly decoded: DecodeCache;

  constructor(
    private readonly core: Core,
    private readonly map: FetchMap,
    monitorOf: (record: InstructionRecord) => Monitor,
  ) {
    this.hart = core.hart;
    this.decoded = core.environment.decoded;
    this.cells = core.environment.state.numbers(`monitored path ${core.id}`, new Int32Array(Cell.Size));
    this.monitor = monitorOf(this);
  }

  get isFillerDone(): boolean {
    return this.cells[Cell.IsFillerDone] !== 0;
  }

  set isFillerDone(isDone: boolean) {
    this.cells[Cell.IsFillerDone] = Number(isDone);
  }

  now(): number {
    return this.core.now();
  }

  address(): number {
    const { entries } = this.decoded;
    const base = this.hart.x[(entries[this.entry + Decoded.Fields] >> Field.Rs1) & 31];
    return (base + entries[this.entry + Decoded.Immediate]) | 0;
  }

  loaded(address: number, from: number): number {
    const { cache } = this.core.data;
    const set = ((address >>> cache.lineBits) & cache.setMask) * Shortcut.Size;
    const offset = this.isStaged ? cache.stagingAt : (address + cache.shortcuts[set + Shortcut.Delta]) | 0;
    return cache.view.getInt32(offset + from, true);
  }

  /** Asks for, or withdraws, a party's hold at the end of the current block. */
  holdAtBlockEnd(party: number, isWanted: boolean): void {
    this.cells[Cell.Holds] = (this.cells[Cell.Holds] & ~party) | (isWanted ? party : 0);
  }

  /** Fetches and decodes what comes next at `pc`. Returns its decoded entry, or -1 if it cannot run now. */
  issue(pc: number, isProbed: boolean): number {
    const { core, map, decoded } = this;
    const place = pc & 1 ? Place.Unmapped : map.placeOf(pc);
    const isMapped = place !== Place.Unmapped;
    const isFiller = isMapped && (place & Place.FillerMask) !== 0 && this.cells[Cell.IsFillerDone] === 0;
    const address = isMapped ? map.addressAt(isFiller ? place & ~Place.FillerMask : place) : pc;
    this.hasIssued = this.isStaged = false;
    if (!core.fetcher.fetch(address)) return -1;
    this.fetched = core.fetcher.word;
    if (isProbed) this.fetched = core.probes.word(this.fetched, pc);
    const word = isMapped ? map.image.instructionOf(this.fetched) : this.fetched;
    let at = (address << 1) & DecodeCacheSize.Mask;
    if (decoded.entries[at + Decoded.Word] !== word) decoded.decode(word, at);
    if (isProbed && (at = core.probes.prepare(at, pc, isFiller)) < 0) return -1;
    this.pc = pc;
    this.word = word;
    this.isFiller = isFiller;
    this.entry = at;
    this.hasIssued = true;
    this.monitor.issuing();
    return core.isBreaking && core.environment.scheduler.clock.isStopped ? -1 : at;
  }

  /** Returns the next pc, which a filler leaves as it was unless it has become a jump. */
  commit(op: Op, next: number, cycles: number, isProbed: boolean): number {
    const { core, cells, pc } = this;
    const stays = this.isFiller && next === ((pc + (isCompressed(this.word) ? 2 : 4)) | 0);
    cells[Cell.IsFillerDone] = stays ? 1 : 0;
    this.nextPc = stays ? pc : next;
    this.cycles = cycles;
    this.hasIssued = false;
    if (this.isFiller && !core.window) this.bookFiller();
    if (isProbed) core.probes.computed(op, this.entry);
    this.monitor.committing();
    if (isProbed) core.probes.completed(op, this.entry);
    if (cells[Cell.Holds] !== 0 && this.monitor.isBetweenBlocks) {
      core.hold(cells[Cell.Holds]);
      cells[Cell.Holds] = 0;
    }
    return this.nextPc;
  }

  /** As `FetchPort.fetch`, for a look at an instruction other than the current one. Returns undefined if that fails. */
  peek(pc: number): number | undefined {
    const { map } = this;
    const { fetcher } = this.core;
    const place = map.placeOf(pc);
    if (!fetcher.fetch(place === Place.Unmapped ? pc : map.addressAt(place))) return undefined;
    return place === Place.Unmapped ? fetcher.word : map.image.instructionOf(fetcher.word);
  }

  trapping(isException: boolean): void {
    this.monitor.trapping(isException && this.hasIssued);
  }

  trapped(): void {
    this.isFillerDone = false;
    this.monitor.trapped();
  }

  /** An in-order core books every cycle in which nothing retires to its units. */
  private bookFiller(): void {
    const { cycles, id } = this.core;
    cycles.units[id]--;
    cycles.scheme[id]++;
  }
}
