import { type ArrayDeclaration, BitArray } from './bit-array.ts';
import { equalData } from './equality.ts';

export interface SparseDeclaration extends ArrayDeclaration {
  /** Entries in a page; a power of two. */
  pageEntries: number;
  /** How many of the entries exist as hardware. The rest are holes in the address space. */
  installed: number;
}

type Table = (Uint8Array | undefined)[];
/** Tables and pages are shared with the array, which never writes to them again. */
export type SparseImage = readonly (Table | undefined)[];

const TABLE_BITS = 10;
const TABLE_PAGES = 1 << TABLE_BITS;

/** A large array that starts as zeros and costs the pages written. Snapshots share pages until they change. */
export class SparseArray extends BitArray {
  readonly pageEntries: number;
  readonly installed: number;
  private readonly pageBits: number;
  private readonly zeros: Uint8Array;
  private tables: (Table | undefined)[];
  /** The tables and pages that no snapshot holds. */
  private unshared = new Set<Table | Uint8Array>();

  constructor(declaration: SparseDeclaration) {
    super(declaration);
    this.pageEntries = declaration.pageEntries;
    this.installed = declaration.installed;
    this.pageBits = Math.log2(this.pageEntries);
    this.zeros = new Uint8Array(this.pageEntries * this.stride);
    this.tables = Array.from({ length: Math.ceil(this.entries / this.pageEntries / TABLE_PAGES) });
  }

  readable(entry: number): Uint8Array {
    const page = entry >>> this.pageBits;
    return this.tables[page >>> TABLE_BITS]?.[page % TABLE_PAGES] ?? this.zeros;
  }

  writable(entry: number): Uint8Array {
    const current = this.readable(entry);
    if (this.unshared.has(current)) return current;
    const page = entry >>> this.pageBits;
    let table = this.tables[page >>> TABLE_BITS];
    if (!table || !this.unshared.has(table)) {
      table = table?.slice() ?? new Array<undefined>(TABLE_PAGES).fill(undefined);
      this.tables[page >>> TABLE_BITS] = table;
      this.unshared.add(table);
    }
    const copy = current.slice();
    table[page % TABLE_PAGES] = copy;
    this.unshared.add(copy);
    return copy;
  }

  offsetOf(entry: number): number {
    return (entry & (this.pageEntries - 1)) * this.stride;
  }

  nextPresent(entry: number): number {
    for (let page = entry >>> this.pageBits; page * this.pageEntries < this.entries; page++) {
      const table = this.tables[page >>> TABLE_BITS];
      if (!table) page |= TABLE_PAGES - 1;
      else if (table[page % TABLE_PAGES]) return Math.max(entry, page * this.pageEntries);
    }
    return -1;
  }

  get bits(): number {
    return this.installed * this.width;
  }

  save(): SparseImage {
    this.unshared = new Set();
    return this.tables.slice();
  }

  restore(image: SparseImage): void {
    this.unshared = new Set();
    this.tables = image.slice();
  }

  matches(image: SparseImage): boolean {
    return this.tables.every((table, index) => {
      if (table === image[index]) return true;
      for (let page = 0; page < TABLE_PAGES; page++) {
        if (!equalData(table?.[page] ?? this.zeros, image[index]?.[page] ?? this.zeros)) return false;
      }
      return true;
    });
  }
}
