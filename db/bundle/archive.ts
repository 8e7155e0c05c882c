/** A bundle's container: a zip file whose manifest gives the format's version and every entry's digest. */
import { type UnzipFileFilter, type Unzipped, unzipSync, Zip, ZipDeflate } from 'fflate';
import * as z from 'zod/mini';
import { InputError } from '../../src-sim/errors.ts';
import { decodeText, encodeText, formatSize, grouped } from '../../src-sim/text.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import { digestOf } from '../inputs.ts';

const FORMAT = 'faultline bundle';
/**
 * Raised when an earlier release would misread a bundle. Every earlier version stays readable. Version 2 is for a bundle
 * with a campaign by precision, whose trials 0.1.0 would count without their weights. Any other is written as version 1.
 */
export const BUNDLE_VERSION = 2;
const MANIFEST = 'manifest.json';
/** In bytes, but for the count of entries. Export and import keep to the same limits. */
export const BUNDLE_LIMITS = { file: 1 << 30, entry: 500 << 20, unpacked: 16 * 2 ** 30, entries: 65_535 };
const BATCH_BYTES = 32 << 20;

const STAMP = z.object({ format: z.literal(FORMAT), version: z.int(), writtenBy: z.string() });
const CONTENTS = z.object({ entries: z.record(z.string(), z.string()), seal: z.string() });

/** Its message is the cause alone. */
export class Damaged extends Error {}

const capacityText = ({ unpacked, entries, entry }: typeof BUNDLE_LIMITS): string =>
  `${formatSize(unpacked)} in ${grouped(entries)} entries of up to ${formatSize(entry)}`;

/** Refuses, as soon as it knows, to make a bundle that could not be imported. */
export function pack(
  entries: Iterable<[name: string, bytes: Uint8Array]>,
  limits = BUNDLE_LIMITS,
  version = 1,
): Buffer {
  const pieces: Uint8Array[] = [];
  const used = { file: 0, entry: 0, unpacked: 0, entries: 0 };
  const checkLimits = (): void => {
    if ((Object.keys(used) as (keyof typeof used)[]).every((key) => used[key] <= limits[key])) return;
    throw new InputError(
      `this is more than a bundle may hold, which is ${formatSize(limits.file)}, or unpacked ${capacityText(limits)}; export fewer runs at a time, or export a table`,
    );
  };
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
    used.file += piece.length;
  });
  const add = (name: string, bytes: Uint8Array): void => {
    used.entries++;
    used.unpacked += used.entry = bytes.length;
    checkLimits();
    const entry = new ZipDeflate(name, { level: 3 });
    zip.add(entry);
    entry.push(bytes, true);
  };
  const digests: Record<string, string> = {};
  for (const [name, bytes] of entries) {
    digests[name] = digestOf(bytes);
    add(name, bytes);
  }
  const manifest = {
    format: FORMAT,
    version,
    writtenBy: SIMULATOR_VERSION,
    entries: digests,
    seal: digestOf(JSON.stringify(digests)),
  };
  add(MANIFEST, encodeText(JSON.stringify(manifest, null, 2)));
  zip.end();
  checkLimits();
  return Buffer.concat(pieces);
}

export function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Damaged(`${what} cannot be read`);
  }
}

export class Archive {
  private readonly digests: Record<string, string>;
  private readonly sizes = new Map<string, number>();

  /** `label` is what messages call the file. */
  constructor(
    private readonly bytes: Uint8Array,
    label: string,
  ) {
    const foreign = new InputError(
      `${label} is not a Faultline bundle; make one with Export in the library, or with "faultline export ID -o FILE.faultline"`,
    );
    if (bytes.length === 0) throw new Damaged('it is empty');
    if (decodeText(bytes.subarray(0, 2)) !== 'PK') throw foreign;
    this.measure(label);
    const found = this.extract([MANIFEST])[MANIFEST];
    if (!found) throw foreign;
    const manifest = parseJson(decodeText(found), 'its manifest');
    const { data: stamp } = z.safeParse(STAMP, manifest);
    if (!stamp) throw foreign;
    if (stamp.version > BUNDLE_VERSION)
      throw new InputError(
        `${label} was written by a later Faultline (${stamp.writtenBy.slice(0, 40)}); upgrade to import it`,
      );
    const { data: contents } = z.safeParse(CONTENTS, manifest);
    if (!contents || contents.seal !== digestOf(JSON.stringify(contents.entries)))
      throw new Damaged('its manifest has changed');
    this.digests = contents.entries;
  }

  /** In the order in which they were packed. */
  *entriesUnder(folder: string): Generator<[name: string, bytes: Uint8Array]> {
    const names = Object.keys(this.digests).filter((name) => name.startsWith(`${folder}/`));
    for (let next = 0; next < names.length;) {
      // Each extraction goes through the whole directory, so it takes many small entries at once.
      const batch: string[] = [];
      for (
        let size = 0;
        size < BATCH_BYTES && next < names.length;
        size += this.sizes.get(names[next++]) ?? 0
      )
        batch.push(names[next]);
      const found = this.extract(batch);
      for (const name of batch) {
        const bytes = found[name];
        if (!bytes) throw new Damaged(`${name} is missing`);
        if (digestOf(bytes) !== this.digests[name]) throw new Damaged(`${name} has changed`);
        yield [name, bytes];
      }
    }
  }

  /** Reads the zip file's directory, and refuses what would take long to unpack. */
  private measure(label: string): void {
    let [packed, unpacked] = [0, 0];
    this.unzip(({ name, size, originalSize }) => {
      // Entries that share their bytes can stand for far more than the file could hold.
      if (this.sizes.has(name) || (packed += size) > this.bytes.length)
        throw new Damaged('its entries overlap');
      this.sizes.set(name, originalSize);
      if (
        originalSize <= BUNDLE_LIMITS.entry &&
        (unpacked += originalSize) <= BUNDLE_LIMITS.unpacked &&
        this.sizes.size <= BUNDLE_LIMITS.entries
      )
        return false;
      throw new InputError(
        `${label} unpacks to more than a bundle may hold, which is ${capacityText(BUNDLE_LIMITS)}; export fewer runs at a time`,
      );
    });
  }

  private extract(names: string[]): Partial<Unzipped> {
    const wanted = new Set(names);
    return this.unzip(({ name }) => wanted.has(name));
  }

  private unzip(filter: UnzipFileFilter): Unzipped {
    try {
      return unzipSync(this.bytes, { filter });
    } catch (error) {
      throw error instanceof Damaged || error instanceof InputError
        ? error
        : new Damaged('it is cut short or garbled');
    }
  }
}
