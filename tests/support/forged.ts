import { createHash } from 'node:crypto';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** A bundle with its entries edited, and a manifest that agrees with them. */
export function forge(bundle, edit) {
  const { 'manifest.json': written, ...entries } = unzipSync(bundle);
  const manifest = JSON.parse(strFromU8(written));
  edit(entries, manifest);
  const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
  manifest.entries = Object.fromEntries(
    Object.entries(entries).map(([name, bytes]) => [name, digest(bytes)]),
  );
  manifest.seal = digest(JSON.stringify(manifest.entries));
  return zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify(manifest)) }, { level: 0 });
}
