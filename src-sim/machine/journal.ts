import type { FileUndo, GuestFiles } from '../program/files.ts';
import type { Heap } from '../program/heap.ts';
import type { StateRegistry } from '../state/registry.ts';

/** A host call that a rollback could still take back. */
interface Call {
  core: number;
  serial: number;
  /** Bytes of the console. */
  printed: number;
  files?: FileUndo;
  heapEnd?: number;
  isFinal?: boolean;
}

const changesState = ({ files, heapEnd }: Call): boolean => files !== undefined || heapEnd !== undefined;

/**
 * Holds output until it can no longer be undone. Taking a call back also rewinds the input that it consumed, so the
 * program reads the same bytes again. The console is released in the order written.
 */
export class Journal {
  /** Who may roll back. With `some` harts, calls that depend on each other's effects wait for them to be final. */
  scope: 'none' | 'all' | 'some' = 'none';
  private readonly state: { calls: Call[]; serial: number };

  constructor(
    state: StateRegistry,
    private readonly files: GuestFiles,
    private readonly heap: Heap,
  ) {
    this.state = state.data('journal', { calls: [], serial: 0 });
  }

  /** That of the next call. */
  get serial(): number {
    return this.state.serial;
  }

  /** What the outside has seen of the console. */
  get released(): Uint8Array {
    const { output } = this.files;
    return output.subarray(
      0,
      output.length - this.state.calls.reduce((sum, { printed }) => sum + printed, 0),
    );
  }

  hasCallSince(core: number, serial: number): boolean {
    return this.state.calls.some((call) => call.core === core && call.serial >= serial);
  }

  mustWait(core: number): boolean {
    return (
      this.scope === 'some' &&
      this.state.calls.some((call) => call.core !== core && !call.isFinal && changesState(call))
    );
  }

  record(core: number, serve: () => void): void {
    if (this.scope === 'none') return serve();
    const { files, heap, state } = this;
    const call: Call = { core, serial: state.serial, printed: 0 };
    const [length, end] = [files.output.length, heap.moveBreak(0)];
    try {
      files.record(serve, (undo) => (call.files = undo));
    } finally {
      call.printed = files.output.length - length;
      if (heap.moveBreak(0) !== end) call.heapEnd = end;
      if (call.printed > 0 || changesState(call)) {
        state.calls.push(call);
        state.serial++;
      }
    }
  }

  /** A core's calls before `serial` will never be undone. */
  commit(core: number, serial: number): void {
    const { calls } = this.state;
    for (const call of calls) call.isFinal ||= call.core === core && call.serial < serial;
    while (calls[0]?.isFinal) calls.shift();
  }

  commitAll(): void {
    this.state.calls = [];
  }

  /** Takes back each core's calls from its serial on. */
  undo(serials: ReadonlyMap<number, number>): void {
    const { files, state } = this;
    let start = files.output.length;
    for (let index = state.calls.length - 1; index >= 0; index--) {
      const call = state.calls[index];
      start -= call.printed;
      if (call.serial < (serials.get(call.core) ?? Infinity)) continue;
      files.unprint(start, call.printed);
      if (call.files) files.undo(call.files);
      if (call.heapEnd !== undefined) this.heap.moveBreak(call.heapEnd);
      state.calls.splice(index, 1);
    }
  }
}
