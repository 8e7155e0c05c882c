import { Interrupt } from '../isa/traps.ts';
import type { StateRegistry } from '../state/registry.ts';

const BASE = 0x0200_0000;
const enum Offset {
  Msip = 0,
  Mtimecmp = 0x4000,
  Mtime = 0xbff8,
  End = 0xc000,
}
export const TIMER_MHZ = 10;

/** One hart's registers. `raises` counts its software interrupts so far. */
export interface SavedInterrupts {
  isRaised: boolean;
  raises: number;
  compare: number[];
}

/** The core-local interruptor of QEMU's `virt` board: a software interrupt and a timer for each hart. */
export class Clint {
  /** Told when a write may have changed a hart's interrupts. */
  onChange: (hart: number) => void = () => undefined;
  /** When each hart's msip was raised; infinite while it is clear. */
  private readonly raised: Float64Array;
  private readonly raises: Float64Array;
  private readonly compare: Int32Array;

  constructor(
    state: StateRegistry,
    private readonly harts: number,
    private readonly frequency: number,
  ) {
    this.raised = state.numbers('msip', new Float64Array(harts).fill(Infinity));
    this.raises = state.numbers('msip raises', new Float64Array(harts));
    this.compare = state.numbers('mtimecmp', new Int32Array(2 * harts));
  }

  /** Its registers take whole, aligned words. */
  accepts(address: number, size: number): boolean {
    return address >= BASE && address < BASE + Offset.End && size === 4 && address % 4 === 0;
  }

  time(cycle: number): number {
    return Math.floor((cycle * TIMER_MHZ) / this.frequency);
  }

  /** The first cycle at which one of the `enabled` interrupts is pending. */
  dueAt(hart: number, enabled: number): number {
    const software = enabled & Interrupt.Software ? this.raised[hart] : Infinity;
    if ((enabled & Interrupt.Timer) === 0) return software;
    const ticks = (this.compare[2 * hart + 1] >>> 0) * 2 ** 32 + (this.compare[2 * hart] >>> 0);
    const timer = Math.ceil((ticks * this.frequency) / TIMER_MHZ);
    // Programs switch the timer off by setting it out of reach.
    return Math.min(software, timer > Number.MAX_SAFE_INTEGER ? Infinity : timer);
  }

  /** The value of mip. */
  pending(hart: number, cycle: number): number {
    const software = this.dueAt(hart, Interrupt.Software) <= cycle ? Interrupt.Software : 0;
    return software | (this.dueAt(hart, Interrupt.Timer) <= cycle ? Interrupt.Timer : 0);
  }

  /** The registers of harts that do not exist read as zero. */
  read(address: number, cycle: number): number {
    const offset = address - BASE;
    if (offset >= Offset.Mtime) return (this.time(cycle) / (offset === Offset.Mtime ? 1 : 2 ** 32)) | 0;
    if (offset >= Offset.Mtimecmp) return this.compare[(offset - Offset.Mtimecmp) / 4] ?? 0;
    return this.raised[offset / 4] < Infinity ? 1 : 0;
  }

  /** The write takes effect at `cycle`. mtime cannot be set. */
  write(address: number, value: number, cycle: number): void {
    const offset = address - BASE;
    const hart = offset >= Offset.Mtimecmp ? (offset - Offset.Mtimecmp) >> 3 : offset >> 2;
    if (hart >= this.harts) return;
    if (offset >= Offset.Mtimecmp) this.compare[(offset - Offset.Mtimecmp) / 4] = value;
    else this.raised[hart] = value & 1 ? Math.min(this.raised[hart], cycle) : Infinity;
    if (offset < Offset.Mtimecmp) this.raises[hart] += value & 1;
    this.onChange(hart);
  }

  save(hart: number): SavedInterrupts {
    const compare = [...this.compare.subarray(2 * hart, 2 * hart + 2)];
    return { isRaised: this.raised[hart] < Infinity, raises: this.raises[hart], compare };
  }

  restore(hart: number, { isRaised, compare }: SavedInterrupts): void {
    this.raised[hart] = isRaised ? 0 : Infinity;
    this.compare.set(compare, 2 * hart);
  }

  /** A hart that was not rolled back will not send its interrupt again, so one raised since `saved` is raised anew. */
  repeatRaises(hart: number, saved: SavedInterrupts): void {
    if (this.raises[hart] > saved.raises) this.raised[hart] = 0;
    this.onChange(hart);
  }
}
