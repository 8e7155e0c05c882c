import type { Pipeline } from '../../../core/pipeline.ts';
import { Csr } from '../../../isa/hart.ts';
import { Op } from '../../../isa/operations.ts';
import type { StateRegistry } from '../../../state/registry.ts';

const enum Part {
  Destination,
  Low,
  High,
  Fcsr,
  Mstatus,
  NextPc,
  Size,
}

/** Marks the record of an instruction that may change any CSR. Only one of those is unchecked at a time. */
const SYSTEM = 1 << 6;

/** What unchecked instructions replaced. It stands for the retired register file, which is no further hardware. */
export class UndoRing {
  readonly cells: Int32Array;
  private readonly mask: number;
  /** Where the CSRs from before a system instruction lie, and after them whether a handler was running. */
  private readonly csrsAt: number;

  /** `size` is a power of two. With `isRead`, watchers see each old value as it is kept. */
  constructor(
    state: StateRegistry,
    name: string,
    private readonly pipeline: Pipeline,
    size: number,
    private readonly isRead: boolean,
  ) {
    this.mask = size - 1;
    this.csrsAt = size * Part.Size;
    this.cells = state.numbers(name, new Int32Array(this.csrsAt + pipeline.hart.csr.length + 1));
  }

  /** Before instruction number `count` runs. */
  record(count: number): void {
    const { cells, pipeline } = this;
    const { destination, hart, op } = pipeline;
    const at = (count & this.mask) * Part.Size;
    if (this.isRead && destination !== 0) hart.fileOf(destination).reading(destination & 31);
    cells[at + Part.Destination] = destination;
    cells[at + Part.Low] = pipeline.low(destination);
    cells[at + Part.High] = pipeline.high(destination);
    cells[at + Part.Fcsr] = hart.csr[Csr.Fcsr];
    cells[at + Part.Mstatus] = hart.csr[Csr.Mstatus];
    if (op <= Op.Fence || op >= Op.Fadd) return;
    cells[at + Part.Destination] |= SYSTEM;
    cells.set(hart.csr, this.csrsAt);
    cells[cells.length - 1] = Number(hart.extras.inHandler);
  }

  ledTo(count: number, nextPc: number): void {
    this.cells[(count & this.mask) * Part.Size + Part.NextPc] = nextPc;
  }

  /** Takes the hart from `count` instructions back to `safe`. */
  undo(count: number, safe: number): void {
    const { cells, pipeline } = this;
    const { hart } = pipeline;
    while (count > safe) {
      const at = (--count & this.mask) * Part.Size;
      if (cells[at + Part.Destination] & SYSTEM) {
        hart.csr.set(cells.subarray(this.csrsAt, -1));
        hart.extras.inHandler = cells[cells.length - 1] === 1;
      }
      pipeline.setRegister(
        cells[at + Part.Destination] & ~SYSTEM,
        cells[at + Part.Low],
        cells[at + Part.High],
      );
      hart.csr[Csr.Fcsr] = cells[at + Part.Fcsr];
      hart.csr[Csr.Mstatus] = cells[at + Part.Mstatus];
    }
    hart.pc[0] = cells[((safe - 1) & this.mask) * Part.Size + Part.NextPc];
  }
}
