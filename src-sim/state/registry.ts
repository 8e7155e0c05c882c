import { type ArrayDeclaration, type BitArray, DenseArray } from './bit-array.ts';
import { equalData } from './equality.ts';
import { SparseArray, type SparseDeclaration } from './sparse-array.ts';

/** Restores into any machine built from the same experiment. */
export type Snapshot = ReadonlyMap<string, unknown>;

interface Piece<Saved = unknown> {
  save(): Saved;
  restore(saved: Saved): void;
  matches(saved: Saved): boolean;
  /** About how many bytes a saved value holds beyond the parts in `counted`, to which it adds its own. */
  weigh(saved: Saved, counted: Set<object>): number;
}

type Numbers = Uint8Array | Int32Array | Float64Array;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return typeof value === 'object' && value !== null
    ? Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 32)
    : 16;
}

/**
 * Every piece of mutable state in one machine. Snapshots, comparison, fault sites, storage cost and the inspector
 * all come from what is declared here.
 */
export class StateRegistry {
  private readonly pieces = new Map<string, Piece>();
  private readonly hardware = new Map<string, BitArray[]>();
  private readonly models = new Map<BitArray, BitArray>();
  private readonly records = new Set<string>();
  private lastDifference = '';
  private readonly listeners: (() => void)[] = [];

  /** Hardware, held in full. */
  array(declaration: ArrayDeclaration, spare = 0): DenseArray {
    const array = new DenseArray(declaration, spare);
    this.numbers(this.addHardware(array), array.rawBytes);
    return array;
  }

  /** Hardware too large to hold in full. */
  sparse(declaration: SparseDeclaration): SparseArray {
    const array = new SparseArray(declaration);
    this.add(this.addHardware(array), array);
    return array;
  }

  /** Hardware with one entry for each entry of `model`, and the same owner. */
  beside(
    model: BitArray,
    declaration: Pick<ArrayDeclaration, 'name' | 'help' | 'width' | 'housing'>,
  ): BitArray {
    const shape = { ...declaration, core: model.core, entries: model.entries };
    const array =
      model instanceof SparseArray
        ? this.sparse({ ...shape, pageEntries: model.pageEntries, installed: model.installed })
        : this.array(shape);
    this.models.set(array, model);
    return array;
  }

  /** The array whose entries an array's entries go with: itself, unless it was declared beside another. */
  subjectOf(array: BitArray): BitArray {
    return this.modelsOf(array).at(-1) ?? array;
  }

  /** The array, then the one that it was declared beside, and so on. */
  modelsOf(array: BitArray): BitArray[] {
    const model = this.models.get(array);
    return model ? [array, ...this.modelsOf(model)] : [array];
  }

  /** Bookkeeping in a typed array. */
  numbers<T extends Numbers>(name: string, values: T): T {
    this.add<Numbers>(name, {
      save: () => values.slice(),
      restore: (saved) => values.set(saved),
      matches: (saved) => equalData(values, saved),
      weigh: (saved) => saved.byteLength,
    });
    return values;
  }

  /** Bookkeeping as plain data. Restoring keeps `value` itself and replaces its fields, so do not alias them. */
  data<T extends object>(name: string, value: T): T {
    this.add<T>(name, {
      save: () => structuredClone(value),
      restore: (saved) => Object.assign(value, structuredClone(saved)),
      matches: (saved) => equalData(value, saved),
      weigh: bytesIn,
    });
    return value;
  }

  /** Declares state that tells of the past and has no bearing on what the program goes on to do, such as counters. */
  asRecord<T>(declare: () => T): T {
    const before = this.pieces.size;
    const declared = declare();
    for (const name of [...this.pieces.keys()].slice(before)) this.records.add(name);
    return declared;
  }

  /** The hardware arrays by name: one for each core, or one for the machine. */
  get arrays(): ReadonlyMap<string, readonly BitArray[]> {
    return this.hardware;
  }

  /** For whatever is derived from state, to rebuild it after a restore or a fault. */
  onOutsideChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  announceOutsideChange(): void {
    for (const listener of this.listeners) listener();
  }

  snapshot(): Snapshot {
    return new Map([...this.pieces].map(([name, piece]) => [name, piece.save()]));
  }

  restore(snapshot: Snapshot): void {
    const missing = [...this.pieces.keys()].find((name) => !snapshot.has(name));
    if (missing !== undefined) throw new Error(`The snapshot is of another machine: it lacks ${missing}`);
    for (const [name, piece] of this.pieces) piece.restore(snapshot.get(name));
    this.announceOutsideChange();
  }

  /** The names of the pieces that differ from a snapshot. */
  differences(snapshot: Snapshot): string[] {
    return [...this.pieces]
      .filter(([name, piece]) => !piece.matches(snapshot.get(name)))
      .map(([name]) => name);
  }

  /** Whether all but the records equal a snapshot's, so that the future is the same. */
  hasFutureOf(snapshot: Snapshot): boolean {
    const differs = (name: string): boolean =>
      !this.records.has(name) && this.pieces.get(name)?.matches(snapshot.get(name)) === false;
    // What differed last time most likely still does.
    if (differs(this.lastDifference)) return false;
    this.lastDifference = [...this.pieces.keys()].find(differs) ?? '';
    return this.lastDifference === '';
  }

  /** About how many bytes a snapshot holds beyond what it shares with those already `counted`. */
  weigh(snapshot: Snapshot, counted: Set<object>): number {
    return [...this.pieces].reduce(
      (bytes, [name, piece]) => bytes + piece.weigh(snapshot.get(name), counted),
      0,
    );
  }

  private addHardware(array: BitArray): string {
    const instances = this.hardware.get(array.name) ?? [];
    this.hardware.set(array.name, [...instances, array]);
    return array.core === undefined ? array.name : `${array.name} ${array.core}`;
  }

  private add<Saved>(name: string, piece: Piece<Saved>): void {
    if (this.pieces.has(name)) throw new Error(`State "${name}" is declared twice`);
    this.pieces.set(name, piece);
  }
}
