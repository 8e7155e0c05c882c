import { CONTEXT_WORDS } from '../../isa/hart.ts';
import type { HartNotes, SavedHart } from '../../machine/hart-control.ts';
import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';

/** Register checkpoints, in numbered slots for each core. Slot 0 starts with the program's entry. */
export class SavedHarts {
  private readonly arrays: BitArray[];
  private readonly state: { notes: HartNotes[][] };

  constructor(
    private readonly ports: Ports,
    slots: number,
    housing: BitArray['housing'],
  ) {
    const { state, harts, id } = ports;
    const help = 'Saved registers: the integer ones, the floating-point ones, the pc and the CSRs.';
    this.arrays = harts.all.map((core) =>
      state.array({
        name: `${id}.registers`,
        help,
        core,
        entries: slots,
        width: 32 * CONTEXT_WORDS,
        housing,
      }),
    );
    this.state = state.data(`${id} saved harts`, { notes: harts.all.map((): HartNotes[] => []) });
    for (const core of harts.all) this.save(core, 0);
  }

  save(core: number, slot: number, { words, notes } = this.ports.harts.save(core)): void {
    this.arrays[core].writeWords(slot, 0, words);
    this.state.notes[core][slot] = notes;
  }

  notes(core: number, slot: number): HartNotes {
    return this.state.notes[core][slot];
  }

  load(core: number, slot: number): SavedHart {
    const words = new Int32Array(CONTEXT_WORDS);
    this.ports.recovery.essentially(() => this.arrays[core].readWords(slot, 0, words));
    return { core, words, notes: this.notes(core, slot) };
  }
}
