import { equalData } from '../state/equality.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { ProgramInputs } from './program.ts';

/** newlib's numbers. */
export const enum Errno {
  NoEntry = 2,
  BadDescriptor = 9,
  Exists = 17,
  Invalid = 22,
  TooManyOpen = 24,
  NotSeekable = 29,
  NotImplemented = 88,
}

export interface OpenMode {
  read?: boolean;
  write?: boolean;
  create?: boolean;
  /** With `create`: fails if the file exists. */
  exclusive?: boolean;
  truncate?: boolean;
  append?: boolean;
}

interface Content {
  /** With room to grow. */
  bytes: Uint8Array;
  length: number;
}

interface Descriptor extends OpenMode {
  /** null is the console. */
  name: string | null;
  position: number;
}

/** What one change to a file replaced: its whole content, which is absent if it was still as given, or some bytes. */
type Change = { name: string } & (
  { content: Content | null | undefined } | { position: number; bytes: Uint8Array; length: number }
);

/** All that is needed to take back some calls, apart from what they printed. */
export interface FileUndo extends Pick<FileState, 'inputPosition' | 'descriptors' | 'errno'> {
  changes: Change[];
}

interface FileState {
  console: Content;
  inputPosition: number;
  /** The files that the program has changed. null is one that it removed. */
  changed: { name: string; content: Content | null }[];
  descriptors: (Descriptor | null)[];
  errno: number;
}

const MOST_DESCRIPTORS = 256;
const MOST_FILES = 4096;
const empty = (): Content => ({ bytes: new Uint8Array(), length: 0 });
const tidy = (name: string): string => name.replace(/^(\.\/)+/, '');

/** Thrown when a write would take the program's output past its limit. */
export class OutputLimit extends Error {}

/**
 * The guest's console and files, all in simulator state. It reads only the inputs that it was given, and nothing
 * that it writes reaches the host's disk. A method that fails returns -1 and sets `errno`.
 */
export class GuestFiles {
  private readonly state: FileState;
  private readonly given: Map<string, Uint8Array>;
  private changes: Change[] | undefined = undefined;

  constructor(
    state: StateRegistry,
    private readonly inputs: ProgramInputs,
    private readonly outputLimit: number,
  ) {
    this.given = new Map(inputs.files.map(({ name, bytes }) => [tidy(name), bytes]));
    // A program is as likely to open an input by its bare name as by the path that the experiment gives.
    for (const { name, bytes } of inputs.files) {
      const bare = name.replace(/^.*[/\\]/, '');
      if (!this.given.has(bare)) this.given.set(bare, bytes);
    }
    this.state = state.data<FileState>('guest files', {
      console: empty(),
      inputPosition: 0,
      changed: [],
      descriptors: [{ read: true }, { write: true }, { write: true }].map((mode) => ({
        ...mode,
        name: null,
        position: 0,
      })),
      errno: 0,
    });
  }

  get errno(): number {
    return this.state.errno;
  }

  get output(): Uint8Array {
    return this.state.console.bytes.subarray(0, this.state.console.length);
  }

  get written(): { name: string; bytes: Uint8Array }[] {
    return this.state.changed
      .flatMap(({ name, content }) =>
        content ? [{ name, bytes: content.bytes.slice(0, content.length) }] : [],
      )
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Runs `calls`, and hands `keep` the way to take them back if they changed anything but the console. */
  record(calls: () => void, keep: (undo: FileUndo) => void): void {
    const current = (): Omit<FileUndo, 'changes'> => {
      const { inputPosition, descriptors, errno } = this.state;
      return { inputPosition, descriptors: descriptors.map((one) => one && { ...one }), errno };
    };
    const before = current();
    const changes: Change[] = (this.changes = []);
    try {
      calls();
    } finally {
      this.changes = undefined;
      if (changes.length > 0 || !equalData(before, current())) keep({ ...before, changes });
    }
  }

  undo({ changes, ...rest }: FileUndo): void {
    Object.assign(this.state, rest);
    for (const change of changes.toReversed()) {
      if ('content' in change) {
        this.state.changed = this.state.changed.filter(({ name }) => name !== change.name);
        if (change.content !== undefined) this.replace(change.name, change.content);
        continue;
      }
      const content = this.ownCopyOf(change.name);
      content.bytes.set(change.bytes, change.position);
      content.bytes.fill(0, (content.length = change.length));
    }
  }

  /** Takes some bytes out of what has been printed. */
  unprint(start: number, length: number): void {
    const { console } = this.state;
    console.bytes.copyWithin(start, start + length, console.length);
    console.bytes.fill(0, (console.length -= length));
  }

  /** Adds a read-only file of the host's own. */
  provide(name: string, bytes: Uint8Array): void {
    this.given.set(name, bytes);
  }

  fail(errno: Errno): number {
    this.state.errno = errno;
    return -1;
  }

  /** `path` null opens the console. */
  open(path: string | null, mode: OpenMode): number {
    const { descriptors, changed } = this.state;
    const name = path === null ? null : tidy(path);
    const free = descriptors.indexOf(null, 3);
    const number = free < 0 ? descriptors.length : free;
    if (number >= MOST_DESCRIPTORS || changed.length >= MOST_FILES) return this.fail(Errno.TooManyOpen);
    if (name !== null) {
      const exists = this.contentOf(name) !== null;
      if (!exists && !mode.create) return this.fail(Errno.NoEntry);
      if (exists && mode.exclusive) return this.fail(Errno.Exists);
      if (!exists || mode.truncate) this.replace(name, empty());
    }
    descriptors[number] = { ...mode, name, position: 0 };
    return number;
  }

  close(number: number): number {
    if (!this.state.descriptors[number]) return this.fail(Errno.BadDescriptor);
    this.state.descriptors[number] = null;
    return 0;
  }

  isConsole(number: number): boolean {
    return this.state.descriptors[number]?.name === null;
  }

  sizeOf(number: number): number {
    const descriptor = this.state.descriptors[number];
    if (!descriptor) return this.fail(Errno.BadDescriptor);
    return descriptor.name === null ? 0 : (this.contentOf(descriptor.name)?.length ?? 0);
  }

  /** `origin` is 0, 1 or 2 as in lseek. Returns the new position. */
  seek(number: number, offset: number, origin: number): number {
    const descriptor = this.state.descriptors[number];
    if (!descriptor) return this.fail(Errno.BadDescriptor);
    if (descriptor.name === null) return this.fail(Errno.NotSeekable);
    const position = offset + [0, descriptor.position, this.sizeOf(number)][origin];
    return position >= 0 ? (descriptor.position = position) : this.fail(Errno.Invalid);
  }

  /** Hands up to `length` bytes to `deliver`, and moves on only if that returns. Returns the count. */
  read(number: number, length: number, deliver: (bytes: Uint8Array) => void): number {
    const descriptor = this.state.descriptors[number];
    if (!descriptor?.read) return this.fail(Errno.BadDescriptor);
    const { name } = descriptor;
    const { stdin } = this.inputs;
    const content =
      name === null ? { bytes: stdin, length: stdin.length } : (this.contentOf(name) ?? empty());
    const start = name === null ? this.state.inputPosition : descriptor.position;
    const bytes = content.bytes.subarray(start, Math.min(start + length, content.length));
    deliver(bytes);
    if (name === null) this.state.inputPosition += bytes.length;
    else descriptor.position += bytes.length;
    return bytes.length;
  }

  write(number: number, bytes: Uint8Array): number {
    const descriptor = this.state.descriptors[number];
    if (!descriptor?.write) return this.fail(Errno.BadDescriptor);
    if (descriptor.name === null) this.print(bytes);
    else {
      const content = this.ownCopyOf(descriptor.name);
      if (descriptor.append) descriptor.position = content.length;
      const { name, position } = descriptor;
      const replaced = content.bytes.slice(position, Math.min(content.length, position + bytes.length));
      this.changes?.push({
        name,
        position: Math.min(position, content.length),
        bytes: replaced,
        length: content.length,
      });
      this.put(content, position, bytes);
      descriptor.position += bytes.length;
    }
    return bytes.length;
  }

  print(bytes: Uint8Array): void {
    this.put(this.state.console, this.state.console.length, bytes);
  }

  remove(path: string): number {
    if (this.contentOf(tidy(path)) === null) return this.fail(Errno.NoEntry);
    this.replace(tidy(path), null);
    return 0;
  }

  rename(from: string, to: string): number {
    if (this.contentOf(tidy(from)) === null) return this.fail(Errno.NoEntry);
    const content = this.ownCopyOf(tidy(from));
    this.replace(tidy(from), null);
    this.replace(tidy(to), content);
    return 0;
  }

  private contentOf(name: string): Content | null {
    const changed = this.state.changed.find((file) => file.name === name);
    const bytes = this.given.get(name);
    return changed ? changed.content : bytes ? { bytes, length: bytes.length } : null;
  }

  private ownCopyOf(name: string): Content {
    const content = this.contentOf(name) ?? empty();
    if (this.state.changed.some((file) => file.content === content)) return content;
    content.bytes = new Uint8Array(content.bytes);
    this.replace(name, content);
    return content;
  }

  private replace(name: string, content: Content | null): void {
    this.changes?.push({
      name,
      content: structuredClone(this.state.changed.find((file) => file.name === name)?.content),
    });
    this.state.changed = [...this.state.changed.filter((file) => file.name !== name), { name, content }];
  }

  private put(content: Content, position: number, bytes: Uint8Array): void {
    const end = Math.max(content.length, position + bytes.length);
    const total = this.state.changed.reduce(
      (sum, file) => sum + (file.content?.length ?? 0),
      this.output.length,
    );
    if (total + end - content.length > this.outputLimit) throw new OutputLimit();
    if (end > content.bytes.length) {
      const grown = new Uint8Array(2 ** Math.ceil(Math.log2(end)));
      grown.set(content.bytes);
      content.bytes = grown;
    }
    content.bytes.set(bytes, position);
    content.length = end;
  }
}
