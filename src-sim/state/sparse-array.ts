import { type ArrayDeclaration, BitArray, Page } from './bit-array.ts';
import { equalData } from './equality.ts';

export interface SparseDeclaration extends ArrayDeclaration {
  /** Entries in a page; a power of two. */
  pageEntries: number;
  /** How many of the entries exist as hardware. The rest are holes in the address space. */
  installed: number;
}

interface Table {
  owner: object;
  pages: (Page | undefined)[];
}
/** Tables and pages are shared with the array, which never writes to them again. */
export type SparseImage = readonly (Table | undefined)[];

/** The objects around a page's bytes. */
const PAGE_OVERHEAD = 400;
const TABLE_BITS = 10;
const TABLE_PAGES = 1 << TABLE_BITS;

/** A large array that starts as zeros and costs the pages written. Snapshots share pages until they change. */
export class SparseArray extends BitArray {
  readonly pageEntries: number;
  readonly installed: number;
  private readonly pageBits: number;
  private readonly zeros: Page;
  private tables: (Table | undefined)[];
  /** The owner of the tables and pages that no snapshot holds. */
  private owner = {};

  constructor(declaration: SparseDeclaration) {
    super(declaration);
    this.pageEntries = declaration.pageEntries;
    this.installed = declaration.installed;
    this.pageBits = Math.log2(this.pageEntries);
    this.zeros = new Page(new Uint8Array(this.pageEntries * this.stride));
    this.tables = Array.from({ length: Math.ceil(this.entries / this.pageEntries / TABLE_PAGES) });
  }

  protected pageToRead(entry: number): Page {
    const page = entry >>> this.pageBits;
    return this.tables[page >>> TABLE_BITS]?.pages[page & (TABLE_PAGES - 1)] ?? this.zeros;
  }

  protected pageToWrite(entry: number): Page {
    const { owner, tables } = this;
    const current = this.pageToRead(entry);
    if (current.owner === owner) return current;
    const page = entry >>> this.pageBits;
    let table = tables[page >>> TABLE_BITS];
    if (table?.owner !== owner) {
      const pages = table?.pages.slice() ?? new Array<undefined>(TABLE_PAGES).fill(undefined);
      tables[page >>> TABLE_BITS] = table = { owner, pages };
    }
    return (table.pages[page % TABLE_PAGES] = new Page(current.bytes.slice(), owner));
  }

  offsetOf(entry: number): number {
    return (entry & (this.pageEntries - 1)) * this.stride;
  }

  protected findPresent(entry: number): number {
    for (let page = entry >>> this.pageBits; page * this.pageEntries < this.entries; page++) {
      const table = this.tables[page >>> TABLE_BITS];
      if (!table) page |= TABLE_PAGES - 1;
      else if (table.pages[page % TABLE_PAGES] && entry < this.entries)
        return Math.max(entry, page * this.pageEntries);
    }
    return -1;
  }

  get bits(): number {
    return this.installed * this.width;
  }

  save(): SparseImage {
    this.owner = {};
    return this.tables.slice();
  }

  restore(image: SparseImage): void {
    this.owner = {};
    this.tables = image.slice();
  }

  weigh(image: SparseImage, counted: Set<object>): number {
    const before = counted.size;
    for (const table of image) {
      if (!table || counted.has(table)) continue;
      counted.add(table);
      for (const page of table.pages) if (page) counted.add(page);
    }
    return 8 * image.length + (counted.size - before) * (this.zeros.bytes.length + PAGE_OVERHEAD);
  }

  matches(image: SparseImage): boolean {
    return this.tables.every((table, index) => {
      if (table === image[index]) return true;
      for (let page = 0; page < TABLE_PAGES; page++) {
        const [ours, theirs] = [table?.pages[page] ?? this.zeros, image[index]?.pages[page] ?? this.zeros];
        if (ours !== theirs && !equalData(ours.words, theirs.words)) return false;
      }
      return true;
    });
  }
}
