import type { Pipeline } from '../../../core/pipeline.ts';
import { type DecodeCache, Decoded, Field, Use } from '../../../isa/decoder.ts';
import { isStore, Op } from '../../../isa/operations.ts';
import type { Ports } from '../../../machine/ports.ts';
import { CodeIndex, NOWHERE } from './code-index.ts';
import { Onlooker } from './onlooker.ts';
import { OPERANDS, Profile } from './profile.ts';

/** The latest store to each word, in a table that is far longer than the stores within any short distance. */
const enum Store {
  Word,
  Hart,
  Place,
  /** The hart's instruction count then. */
  Serial,
  /** The last load to read it, which does not count twice. */
  Reader,
  Size,
  Count = 1 << 16,
}

/** What the harts' profilers share. Maps are slow, so an arc that repeats is kept from them. */
class Tables {
  readonly stores = new Int32Array(Store.Count * Store.Size).fill(NOWHERE);
  /** The last two producers of each operand. */
  readonly recent: Int32Array;
  /** For each load, the store that last fed it, and how often it has since another did. */
  private readonly feeder: Int32Array;
  private readonly fed: Int32Array;

  constructor(
    readonly profile: Profile,
    readonly shortDistance: number,
    readonly missCycles: number,
  ) {
    const { size } = profile.index;
    this.recent = new Int32Array(2 * OPERANDS * size).fill(NOWHERE);
    this.feeder = new Int32Array(size);
    this.fed = new Int32Array(size);
  }

  addProducer(operand: number, producer: number): void {
    const { producers } = this.profile;
    producers.set(operand, (producers.get(operand) ?? new Set<number>()).add(producer));
    this.recent[2 * operand + 1] = this.recent[2 * operand];
    this.recent[2 * operand] = producer;
  }

  addShortInstance(store: number, load: number): void {
    if (this.feeder[load] !== store) this.flush(load);
    this.feeder[load] = store;
    this.fed[load]++;
  }

  flush(load: number): void {
    if (this.fed[load] === 0) return;
    const { shortInstances } = this.profile;
    const readers = shortInstances.get(this.feeder[load]) ?? new Map<number, number>();
    shortInstances.set(this.feeder[load], readers.set(load, (readers.get(load) ?? 0) + this.fed[load]));
    this.fed[load] = 0;
  }
}

class Profiler extends Onlooker {
  /** For each register, the place that last wrote it, and 1 if that value has not been read. */
  private readonly writers = new Int32Array(64).fill(NOWHERE);
  private readonly isUnread = new Uint8Array(64);
  private readonly profile: Profile;
  private serial = 0;

  constructor(
    pipeline: Pipeline,
    decoded: DecodeCache,
    private readonly tables: Tables,
  ) {
    super(pipeline, decoded);
    this.profile = tables.profile;
  }

  protected observe(entry: number, pc: number, nextPc: number, address: number): void {
    const { profile } = this;
    const place = profile.index.placeOf(pc);
    const fields = this.entries[entry + Decoded.Fields];
    const use = this.uses[entry >> 2];
    const op: Op = fields & Field.OpMask;
    const destination = (use >> Use.Destination) & Use.RegisterMask;
    this.serial = (this.serial + 1) | 0;
    if (place !== NOWHERE) {
      if (profile.executions[place]++ === 0) this.meet(place, entry, pc);
      for (
        let operand = 0, rest = use & ((1 << Use.Destination) - 1);
        rest !== 0;
        operand++, rest >>= Use.Second
      )
        this.read(place * OPERANDS + operand, rest & Use.RegisterMask);
      if (op >= Op.Lb && op <= Op.AmoMaxu)
        this.access(place, op, address, this.entries[entry + Decoded.Access] & 0xff);
      else if (op >= Op.Beq && op <= Op.Bgeu && nextPc !== profile.following(place)) profile.taken[place]++;
    }
    if (destination === 0) return;
    this.writers[destination] = place;
    this.isUnread[destination] = 1;
  }

  private meet(place: number, entry: number, pc: number): void {
    const { profile } = this;
    profile.seen.push(place);
    profile.pcs[place] = pc;
    profile.fields[place] = this.entries[entry + Decoded.Fields];
    profile.immediates[place] = this.entries[entry + Decoded.Immediate];
    profile.uses[place] = this.uses[entry >> 2];
  }

  private read(operand: number, register: number): void {
    const producer = this.writers[register];
    if (producer === NOWHERE) return;
    const { recent } = this.tables;
    this.profile.used[producer] += this.isUnread[register];
    this.isUnread[register] = 0;
    if (recent[2 * operand] !== producer && recent[2 * operand + 1] !== producer)
      this.tables.addProducer(operand, producer);
  }

  private access(place: number, op: Op, address: number, size: number): void {
    const { profile, tables, pipeline } = this;
    const { stores } = tables;
    const stall = pipeline.memory.hasMissed ? pipeline.now() - this.issuedAt : 0;
    if (stall >= tables.missCycles) profile.missCycles[place] += stall;
    let counted = this.serial;
    for (let word = address >>> 2; word <= (address + size - 1) >>> 2; word++) {
      const at = (word & (Store.Count - 1)) * Store.Size;
      const isShort =
        stores[at + Store.Word] === word &&
        stores[at + Store.Hart] === pipeline.id &&
        (this.serial - stores[at + Store.Serial]) >>> 0 < tables.shortDistance;
      // A store of part of a word passes on the rest, so it stands for a reader of the store before it.
      if (isShort && (!isStore(op) || size < 4) && stores[at + Store.Reader] !== place) {
        if (stores[at + Store.Serial] !== counted) tables.addShortInstance(stores[at + Store.Place], place);
        counted = stores[at + Store.Serial];
        stores[at + Store.Reader] = place;
      }
      if (op < Op.Sb || op === Op.Lr) continue;
      stores[at + Store.Word] = word;
      stores[at + Store.Hart] = pipeline.id;
      stores[at + Store.Place] = place;
      stores[at + Store.Serial] = this.serial;
      stores[at + Store.Reader] = NOWHERE;
    }
  }
}

/** Runs the program once, and profiles it. */
export function profileOf(
  { code, config, speculation }: Ports,
  instructions: number,
  shortDistance: number,
): Profile {
  const profile = new Profile(new CodeIndex(code.executable));
  const tables = new Tables(profile, shortDistance, Math.max(1, config.memory.latency));
  speculation.rehearse(instructions, (pipeline, decoded) => new Profiler(pipeline, decoded, tables));
  for (const place of profile.seen) tables.flush(place);
  return profile;
}
