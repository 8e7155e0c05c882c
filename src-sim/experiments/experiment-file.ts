/** Experiment files as people save them, and `--set` overrides on top. */
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter } from 'yaml';
import type { Problem } from '../declarations/parameters.ts';
import { isMapping, type Mapping, valueAt } from '../declarations/schema.ts';
import { matchName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { PRESETS } from './presets.ts';
import { parseYaml } from './yaml.ts';

/** undefined if it is not Unicode. */
function decode(bytes: Uint8Array): string | undefined {
  // UTF-16 shows by its byte-order mark, or by the zero half of a first ASCII character.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A text file as people save it. `isGuessed` is true if it was not Unicode. */
export function decodeAsSaved(bytes: Uint8Array): { text: string; isGuessed: boolean } {
  const unicode = decode(bytes);
  // Old Macs end lines with a lone CR, and editors and chat programs slip in no-break spaces.
  const text = (unicode ?? new TextDecoder('windows-1252').decode(bytes))
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ');
  return { text, isGuessed: unicode === undefined };
}

export class ExperimentFile {
  /** What the file says, not yet checked. */
  readonly written: unknown;
  /** Present if its encoding, or the meaning of a comma, had to be guessed. */
  readonly warning: string | undefined;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    bytes: Uint8Array,
    readonly name: string,
  ) {
    const { text, isGuessed } = decodeAsSaved(bytes);
    const warnings = isGuessed
      ? [`${name} is not in UTF-8, so it was read as Windows-1252. Check its names and paths.`]
      : [];
    [this.document, this.written] = parseYaml(text, name, this.lines, (warning) => warnings.push(warning));
    this.warning = warnings.join('\n') || undefined;
  }

  /** The line of the deepest part of `path` that the file has. */
  lineOf(path: Problem['path']): number | undefined {
    let node: unknown = this.document.contents;
    let offset: number | undefined;
    for (const key of path) {
      if (isMap(node)) {
        const pair = node.items.findLast(
          (item) => isScalar(item.key) && matchName(String(key), [String(item.key.value)]),
        );
        if (!pair) continue;
        offset = isNode(pair.key) ? pair.key.range?.[0] : offset;
        node = pair.value;
      } else if (isSeq(node) && typeof key === 'number') {
        node = node.items[key];
        offset = isNode(node) ? node.range?.[0] : offset;
      }
    }
    return offset === undefined ? undefined : this.lines.linePos(offset).line;
  }
}

const LONGEST_PATH = 32;

export interface Override {
  path: string[];
  value: unknown;
}

/** Reads `machine.l1d.size=64KiB` or `faults[0].bit=3`; the value is YAML. */
export function readOverride(text: string, warn?: (warning: string) => void): Override {
  const [, path, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const keys = path?.match(/[^.[\]\s]+/g);
  if (!keys) throw new InputError(`--set ${text}: write it as path=value, such as machine.cores=8`);
  return { path: keys, value: parseYaml(value, `--set ${path}`, new LineCounter(), warn)[1] };
}

/** A draft that leaves its schemes to its preset gets them written out, so that one of their settings can be changed. */
function withPresetSchemes(written: unknown): unknown {
  if (!isMapping(written) || valueAt(written, 'schemes') !== undefined) return written;
  const name = String(written[matchName('preset', Object.keys(written)) ?? 'preset']);
  const preset = PRESETS.find(({ id }) => matchName(name, [id]));
  const key = matchName('schemes', Object.keys(written)) ?? 'schemes';
  return preset ? { ...written, [key]: preset.schemes } : written;
}

/** The ids of a draft's schemes as it spells them, or of its preset's. */
export const schemeIdsOf = (written: unknown): string[] =>
  [valueAt(withPresetSchemes(written), 'schemes') ?? []]
    .flat()
    .map((item) => String(isMapping(item) ? valueAt(item, 'id') : item));

/** A copy of `written` with the override applied. An item of a list is named by its number or by its id. */
export function applyOverride(written: unknown, { path, value }: Override, parent = ''): unknown {
  const [key, ...rest] = path;
  if (path.length === 0) return value;
  if (parent === '' && rest.length > 0 && matchName(key, ['schemes'])) written = withPresetSchemes(written);
  if (path.length > LONGEST_PATH) throw new InputError(`--set: no setting is ${path.length} levels deep`);
  const below = (old: unknown): unknown =>
    applyOverride(old, { path: rest, value }, parent === 'schemes' ? 'scheme' : key);
  if (Array.isArray(written) || (!isMapping(written) && ['schemes', 'faults'].includes(parent))) {
    const items: unknown[] = [written ?? []].flat();
    const isNamed = (item: unknown): boolean =>
      matchName(key, [String(isMapping(item) ? item.id : item)]) !== undefined;
    const index = /^\d+$/.test(key) ? Number(key) : items.findIndex(isNamed);
    if (index < 0 || index > items.length) throw new InputError(`--set: ${parent} has no item "${key}"`);
    items[index] = below(items[index]);
    return items;
  }
  // `workload: fft` and a scheme's bare id are short for mappings.
  const short =
    parent === 'workload' ? 'name' : parent === 'bench' ? 'circuit' : parent === 'scheme' ? 'id' : undefined;
  const old: Mapping = isMapping(written)
    ? written
    : short && typeof written === 'string'
      ? { [short]: written }
      : {};
  const name = matchName(key, Object.keys(old)) ?? key;
  return { ...old, [name]: below(Object.hasOwn(old, name) ? old[name] : undefined) };
}
