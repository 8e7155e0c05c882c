import type { DecodeCache } from '../isa/decoder.ts';
import { isCompressed } from '../isa/fields.ts';
import type { Core } from './core.ts';
import { FetchPort } from './fetch-port.ts';
import { interpret } from './interpreter.ts';
import { Pipeline } from './pipeline.ts';

/** More cycles than any window's worth of instructions takes. */
const BUDGET = 1 << 24;

/** Reads a core's instruction cache, and neither fills it nor reorders it. */
class PeekingPort extends FetchPort {
  override fetch(pc: number): boolean {
    const low = pc & 1 ? -1 : this.peek(pc);
    const high = low < 0 ? -1 : isCompressed(low) ? 0 : this.peek((pc + 2) | 0);
    this.word = low | (high << 16);
    return high >= 0;
  }

  private peek(address: number): number {
    const { cache } = this;
    const slot = cache.lookup(address);
    return slot < 0 ? -1 : cache.readHalfword(slot, address & (cache.line - 1));
  }
}

/**
 * Executes a path that a core will throw away, on a copy of its registers. It is no part of the machine, and keeps
 * nothing from one path to the next. Give its pipeline a supervisor that stops at anything but computing, branching,
 * loading and storing, and a route for all of those.
 */
export class ScratchCore {
  readonly pipeline: Pipeline;
  readonly decoded: DecodeCache;
  private readonly fetchers: FetchPort[];

  /** `spare` belongs to a machine that never runs. */
  constructor(
    private readonly spare: Core,
    private readonly cores: readonly Core[],
  ) {
    this.pipeline = new Pipeline(spare);
    this.decoded = spare.environment.decoded;
    this.fetchers = cores.map((core) => new PeekingPort(core));
  }

  /** Runs from `pc` until the supervisor gives up, something traps, or the core's instruction cache lacks a line. */
  run(core: number, pc: number): void {
    const { spare } = this;
    const { hart } = this.cores[core];
    for (const file of [hart.integerFile, hart.floatFile]) file.tracer?.usedEntries(0, file.entries);
    spare.hart.x.set(hart.x);
    spare.hart.floatWords.set(hart.floatWords);
    spare.hart.csr.set(hart.csr);
    spare.hart.pc[0] = pc;
    spare.isBreaking = false;
    (spare as { fetcher: FetchPort }).fetcher = this.fetchers[core];
    interpret(spare, BUDGET);
  }
}
