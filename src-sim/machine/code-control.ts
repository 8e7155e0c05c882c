import { type InstructionRecord, type Monitor, MonitoredPath } from '../core/monitored-path.ts';
import { InputError } from '../errors.ts';
import { PAGE } from '../memory/placement.ts';
import { type CodeImage, FetchMap } from '../program/code-image.ts';
import type { Executable } from '../program/elf.ts';
import type { Machine } from './machine.ts';

/** Places for an image are tried a step apart, from the first on, so that it lies well away from other memory. */
const FIRST_PLACE = 0x6000_0000;
const STEP = 1 << 26;

/** A scheme's hold on the program's code, and on the instructions as they pass. */
export class CodeControl {
  readonly executable: Executable;

  constructor(private readonly machine: Machine) {
    this.executable = machine.program.executable;
  }

  /**
   * Loads an image into memory of its own, where it falls in the same sets of the instruction cache as the code that it
   * stands for. Every core then fetches from it, beside its monitor. Only one scheme of a machine can do this, and it
   * must come before those that copy memory as they attach.
   */
  substitute(image: CodeImage, monitorOf: (core: number, record: InstructionRecord) => Monitor): void {
    const { machine } = this;
    if (machine.fetchMap) throw new InputError("two schemes replace the program's code; choose one of them");
    const { size, ways } = machine.config.l1i;
    const base = this.reserve(image.bytes.length + size) + ((image.ranges[0]?.start ?? 0) % (size / ways));
    machine.hierarchy.memory.load(base, image.bytes);
    const map = (machine.fetchMap = new FetchMap(image, base));
    for (const core of machine.cores)
      core.path = new MonitoredPath(core, map, (record) => monitorOf(core.id, record));
  }

  private reserve(bytes: number): number {
    const { map } = this.machine;
    const length = Math.ceil(bytes / PAGE) * PAGE;
    for (let offset = 0; offset < 2 ** 32; offset += STEP) {
      const start = (FIRST_PLACE + offset) % 2 ** 32;
      if (start > 0 && start + length <= 2 ** 32 && map.add({ start, end: start + length })) return start;
    }
    throw new InputError(
      "there is no room for a second copy of the program's code; lower machine.memory.size",
    );
  }
}
