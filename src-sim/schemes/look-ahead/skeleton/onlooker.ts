import type { Pipeline } from '../../../core/pipeline.ts';
import type { Supervisor } from '../../../core/supervisor.ts';
import type { DecodeCache } from '../../../isa/decoder.ts';

/** Lets a training run go its way, and shows each instruction that commits to `observe`. */
export abstract class Onlooker implements Supervisor {
  protected readonly entries: Int32Array;
  protected readonly uses: Int32Array;
  protected issuedAt = 0;
  private entry = 0;
  private pc = 0;

  constructor(
    protected readonly pipeline: Pipeline,
    decoded: DecodeCache,
  ) {
    ({ entries: this.entries, uses: this.uses } = decoded);
  }

  protected abstract observe(entry: number, pc: number, nextPc: number, address: number): void;

  issue(entry: number, pc: number): number {
    this.entry = entry;
    this.pc = pc;
    this.issuedAt = this.pipeline.now();
    return this.pipeline.isInterrupted ? this.pipeline.interrupt() : 0;
  }

  commit(nextPc: number, address: number): void {
    this.observe(this.entry, this.pc, nextPc, address);
  }

  traps(): boolean {
    return true;
  }

  trapped(): void {}
}
