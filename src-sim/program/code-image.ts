/** An entry of `CodeRange.places`: an offset into the image, above the halfwords of a filler that lies there first. */
export const enum Place {
  Unmapped = -1,
  FillerMask = 3,
  Offset = 2,
}

/** Some of the program's own addresses, with a place for each halfword at which an instruction starts. */
export interface CodeRange {
  start: number;
  places: Int32Array;
}

/**
 * A second copy of a program's code, which instruction fetch alone uses. It may hold *fillers*: instructions that the
 * program lacks, and that leave the pc alone. The pc and every pointer keep the program's own addresses.
 */
export interface CodeImage {
  bytes: Uint8Array;
  ranges: readonly CodeRange[];
  /** What the decoder makes of a word of the image. */
  instructionOf(word: number): number;
}

/** Takes the program's addresses to those of an image that lies at `base`. */
export class FetchMap {
  /** The range that was last used. */
  private start = 0;
  private places: Int32Array = new Int32Array(0);

  constructor(
    readonly image: CodeImage,
    readonly base: number,
  ) {}

  placeOf(pc: number): number {
    const index = (pc - this.start) >>> 1;
    return index < this.places.length ? this.places[index] : this.search(pc);
  }

  /** Where the instruction at a place lies, after its filler. */
  addressAt(place: number): number {
    return (this.base + (place >> Place.Offset) + 2 * (place & Place.FillerMask)) | 0;
  }

  /** Where a byte of an instruction is fetched from. Any other address is its own. */
  translate(address: number): number {
    for (const pc of [address & ~1, (address & ~1) - 2]) {
      const place = this.placeOf(pc);
      if (place !== Place.Unmapped) return (this.addressAt(place) + address - pc) >>> 0;
    }
    return address;
  }

  private search(pc: number): number {
    const range = this.image.ranges.find(({ start, places }) => (pc - start) >>> 1 < places.length);
    if (!range) return Place.Unmapped;
    this.start = range.start | 0;
    this.places = range.places;
    return this.placeOf(pc);
  }
}
