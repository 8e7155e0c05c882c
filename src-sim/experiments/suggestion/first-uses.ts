/** Finds which bytes of some cache lines the program reads before it overwrites them, by running on without a fault. */
import type { Core } from '../../core/core.ts';
import type { InstructionObserver } from '../../core/probes.ts';
import { isStore, Op, Resource, resourceOf } from '../../isa/operations.ts';
import type { Cache } from '../../memory/cache.ts';
import { isDirty, LineState } from '../../memory/protocol.ts';
import type { Simulation } from '../simulation.ts';

/** A value that is read before anything overwrites it. */
export interface Use {
  /** Of its first byte, within the line. */
  offset: number;
  bytes: number;
  cycle: number;
  core: number;
}

export interface Line {
  cache: Cache;
  slot: number;
  address: number;
  /** A flip in a dirty line reaches whoever reads it next. One in a clean line is lost when the line leaves. */
  isDirty: boolean;
  /** In the order in which they come. */
  uses: Use[];
  /** 1 for each byte that has been read or overwritten. */
  settled: Uint8Array;
}

const SLICE_CYCLES = 2000;
/** The shortest instruction. */
const FETCHED_BYTES = 2;

/** Runs on for about so many instructions, or to the end. */
export function runFor(simulation: Simulation, instructions: number): void {
  const { machine } = simulation;
  const last = machine.instructions + instructions;
  while (!machine.ending && machine.instructions < last) {
    const { nextTime } = machine.scheduler;
    simulation.runUntil(
      (nextTime < Infinity ? Math.max(machine.cycle, nextTime) : machine.cycle) + SLICE_CYCLES,
    );
  }
}

function bytesOf(op: Op): number {
  if (op === Op.Lb || op === Op.Lbu || op === Op.Sb) return 1;
  if (op === Op.Lh || op === Op.Lhu || op === Op.Sh) return 2;
  return op === Op.Fld || op === Op.Fsd ? 8 : 4;
}

export function linesOf(cache: Cache): Line[] {
  const lines: Line[] = [];
  for (let slot = cache.states.nextPresent(0); slot >= 0; slot = cache.states.nextPresent(slot + 1)) {
    const state = cache.stateAt(slot);
    if (state === LineState.Invalid) continue;
    const [address, settled] = [cache.addressAt(slot) >>> 0, new Uint8Array(cache.data.stride)];
    lines.push({ cache, slot, address, isDirty: !isCode(cache) && isDirty(state), uses: [], settled });
  }
  return lines;
}

const isCode = ({ name }: Cache): boolean => name === 'l1i';

function note(line: Line, core: Core, address: number, bytes: number, isRead: boolean): void {
  const { cache, settled } = line;
  const offset = address - line.address;
  const isFirst = !settled[Math.min(offset + bytes, settled.length) - 1];
  settled.fill(1, offset, offset + bytes);
  const isOwn = (cache.data.core ?? core.id) === core.id && cache.find(address) === line.slot;
  if (isRead && isFirst && offset + bytes <= settled.length && (line.isDirty || isOwn))
    line.uses.push({ offset, bytes, cycle: core.now(), core: core.id });
}

/** Fills in the uses of lines of one kind of cache, over the next `instructions`. It advances the simulation. */
export function followLines(simulation: Simulation, lines: Line[], instructions: number): void {
  const { machine } = simulation;
  const [{ cache }] = lines;
  const byAddress = Map.groupBy(lines, ({ address }) => address);
  const touch = (core: Core, address: number, bytes: number, isRead: boolean): void => {
    for (const line of byAddress.get(address - (address % cache.data.stride)) ?? [])
      note(line, core, address, bytes, isRead);
  };
  const observers = machine.cores.map((core): InstructionObserver => ({
    isWatching: true,
    starting(_, pc) {
      if (isCode(cache)) touch(core, (machine.fetchMap?.translate(pc) ?? pc) >>> 0, FETCHED_BYTES, true);
    },
    completed(op, address) {
      if (!isCode(cache) && resourceOf(op) === Resource.Memory)
        touch(core, address >>> 0, bytesOf(op), !isStore(op) && op !== Op.Sc);
    },
  }));
  machine.cores.forEach(({ probes }, id) => probes.observers.push(observers[id]));
  runFor(simulation, instructions);
  for (const { probes } of machine.cores) probes.observers.pop();
}
