/** A bundle's container: a zip file whose manifest gives the format's version and every entry's digest. */
import { unzipSync, Zip, ZipDeflate } from 'fflate';
import * as z from 'zod/mini';
import { InputError } from '../../src-sim/errors.ts';
import { decodeText, encodeText } from '../../src-sim/text.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import { digestOf } from '../inputs.ts';

const FORMAT = 'faultline bundle';
/** Raised when an earlier release would misread a bundle. Every earlier version stays readable. */
export const BUNDLE_VERSION = 1;
const MANIFEST = 'manifest.json';
const LARGEST_ENTRY = 500 << 20;

const STAMP = z.object({ format: z.literal(FORMAT), version: z.int(), writtenBy: z.string() });
const CONTENTS = z.object({ entries: z.record(z.string(), z.string()), seal: z.string() });

/** Its message is the cause alone. */
export class Damaged extends Error {}

export function pack(entries: Iterable<[name: string, bytes: Uint8Array]>): Buffer {
  const pieces: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  const add = (name: string, bytes: Uint8Array): void => {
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
    version: BUNDLE_VERSION,
    writtenBy: SIMULATOR_VERSION,
    entries: digests,
    seal: digestOf(JSON.stringify(digests)),
  };
  add(MANIFEST, encodeText(JSON.stringify(manifest, null, 2)));
  zip.end();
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

  /** `label` is what messages call the file. */
  constructor(
    private readonly bytes: Uint8Array,
    label: string,
  ) {
    const foreign = new InputError(
      `${label} is not a Faultline bundle; make one with Export in the library, or with "faultline export ID -o FILE.faultline"`,
    );
    if (bytes.length === 0) throw new Damaged('it is empty');
    const found = decodeText(bytes.subarray(0, 2)) === 'PK' ? this.extract(MANIFEST) : undefined;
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
  namesUnder(folder: string): string[] {
    return Object.keys(this.digests).filter((name) => name.startsWith(`${folder}/`));
  }

  read(name: string): Uint8Array {
    const bytes = this.extract(name);
    if (!bytes) throw new Damaged(`${name} is missing`);
    if (digestOf(bytes) !== this.digests[name]) throw new Damaged(`${name} has changed`);
    return bytes;
  }

  private extract(wanted: string): Uint8Array | undefined {
    try {
      return unzipSync(this.bytes, {
        filter: ({ name, originalSize }) => name === wanted && originalSize <= LARGEST_ENTRY,
      })[wanted];
    } catch {
      throw new Damaged('it is cut short or garbled');
    }
  }
}
