/** A region as one JavaScript function, which can be entered and left at any instruction. */
import { Field } from '../../isa/decoder.ts';
import { Quiet } from '../../isa/float-inexact.ts';
import { Csr, Mstatus } from '../../isa/hart.ts';
import { isLoad, isStore, Op } from '../../isa/operations.ts';
import { Shortcut } from '../../memory/cache.ts';
import type { Core } from '../core.ts';
import { ordersStoreWithLoad } from '../system.ts';
import { accessSource } from './access-source.ts';
import { floatSource } from './float-source.ts';
import { addressOf, conditionOf, integerSource, write } from './integer-source.ts';
import { type Instruction, isCall, isJump, targetOf } from './region.ts';

/** Places in the array in which translated code keeps count. */
export const enum Tally {
  Pc,
  /** Cycles of the budget. */
  Left,
  Retired,
  BranchCycles,
  Hits,
  /** Of the last load or store. */
  Address,
  Size,
}

/** Why translated code returned. */
export const enum Exit {
  /** The budget is spent, or the next instruction lies outside the region or its lines. */
  Stopped,
  /** The next instruction is one that only the interpreter can execute. */
  Declined,
  /** It has no shortcut to its line. Its size in bytes starts at bit `Size`. */
  Load,
  Store,
  Mask = 3,
  Size = 2,
}

/** `place` is an instruction's in the region. */
export type Translation = (core: Core, shortcuts: Int32Array, tally: Int32Array, place: number) => Exit;

const leave = (pc: number, exit: Exit): string => `{ pc = ${pc}; exit = ${exit}; break region; }`;

class RegionSource {
  private readonly places: Map<number, number>;

  /** Any core will do, as all are built alike. */
  constructor(
    private readonly region: Instruction[],
    private readonly core: Core,
  ) {
    this.places = new Map(region.map(({ pc }, place) => [pc, place]));
  }

  /** Touching each array before the loop has the host check it once. */
  toString(): string {
    const cases = this.region
      .map((instruction, place) => `case ${place}: ${this.execute(instruction, place)}`)
      .join('\n');
    const locals = (...names: string[]): string[] =>
      names.filter((name) => new RegExp(`\\b${name}\\b`).test(cases));
    const arrays = locals('x', 'doubles', 'singles', 'floatWords', 'shortcuts', 'code').map(
      (name) => `${name}[0]`,
    );
    return `'use strict';
      return function region${(this.region[0].pc >>> 0).toString(16)}(core, shortcuts, tally, place) {
        const { writable: x, doubles, singles, floatWords, csr } = core.hart, { window } = core;
        const cached = core.data.cache.view, code = core.fetcher.cache.shortcuts;
        const isFloatDirty = (csr[${Csr.Mstatus}] & ${Mstatus.Float}) === ${Mstatus.Float};
        const isFloatQuiet = isFloatDirty && (csr[${Csr.Fcsr}] & ${Quiet.Mask}) === ${Quiet.Value};
        let left = tally[${Tally.Left}], retired = 0, branchCycles = 0, hits = 0, pc = 0, exit = ${Exit.Stopped}, address = 0;
        let set, offset, a, b, c, result, product, share, low, aHigh, bHigh, residue, isLost, isShort, isZero, isTiny;
        if (${[...arrays, 'cached.getInt8(0)'].map((value) => `${value} === undefined`).join(' || ')}) return ${Exit.Declined};
        region: for (;;) switch (place) {
          ${cases}
        }
        tally[${Tally.Address}] = address;
        tally[${Tally.Pc}] = pc;
        tally[${Tally.Left}] = left;
        tally[${Tally.Retired}] += retired;
        tally[${Tally.BranchCycles}] += branchCycles;
        tally[${Tally.Hits}] += hits;
        return exit;
      }`;
  }

  private execute(instruction: Instruction, place: number): string {
    const { op, pc, next, rd } = instruction;
    const target = op === Op.Jalr ? 'address' : targetOf(instruction);
    const taken = `${this.time(instruction, target, true)} ${op === Op.Jalr ? this.return(instruction) : this.goTo(instruction, targetOf(instruction))}`;
    if (op === Op.Jalr) return `address = (${addressOf(instruction)}) & -2; ${write(rd, next)} ${taken}`;
    if (isJump(op)) return `${write(rd, next)} ${taken}`;
    const condition = conditionOf(instruction);
    const effect = condition ? `if (${condition}) { ${taken} }` : this.effectOf(instruction);
    if (effect === undefined) return leave(pc, Exit.Declined);
    const isAccess = isLoad(op) || isStore(op);
    return `${effect} ${this.time(instruction, isAccess ? 'address' : 0, false)} ${this.goTo(instruction, next, place + 1)}`;
  }

  private effectOf(instruction: Instruction): string | undefined {
    const { op, pc, immediate } = instruction;
    const decline = leave(pc, Exit.Declined);
    const missed = (isLoad(op) ? Exit.Load : Exit.Store) | ((instruction.access & 0xff) << Exit.Size);
    const { cache, stores } = this.core.data;
    if (isLoad(op) || isStore(op)) return accessSource(instruction, cache, leave(pc, missed), decline);
    if (op === Op.Fence) return stores && ordersStoreWithLoad(immediate) ? undefined : '';
    return op >= Op.Fadd ? floatSource(instruction, decline) : integerSource(instruction);
  }

  private time({ fields, use, pc }: Instruction, address: string | number, isTaken: boolean): string {
    const spend = (cycles: string | number): string =>
      `left = left - ${cycles} | 0; retired = retired + 1 | 0;`;
    if (this.core.window) return spend(`window.schedule(${fields}, ${use}, ${pc}, ${address}, ${isTaken})`);
    const penalty = isTaken ? this.core.environment.config.core.branchPenalty : 0;
    return (
      spend((fields >>> Field.Latency) + penalty) +
      (penalty ? ` branchCycles = branchCycles + ${penalty} | 0;` : '')
    );
  }

  /** Goes on while the budget lasts, and the instruction cache has the next instruction's lines as the file has them. */
  private goTo(from: Instruction, pc: number, following?: number): string {
    const stop = `{ pc = ${pc}; break region; }`;
    const place = this.places.get(pc);
    if (place === undefined) return stop;
    const { lineBits, setMask } = this.core.fetcher.cache;
    const linesOf = ({ pc, next }: Instruction): number[] => [
      ...new Set([pc >> lineBits, (next - 1) >> lineBits]),
    ];
    const absent = linesOf(this.region[place])
      .filter((line) => !linesOf(from).includes(line))
      .map(
        (line) => `code[${(line & setMask) * Shortcut.Size + Shortcut.Unchanged}] !== ${line << lineBits}`,
      );
    return `if (${['left <= 0', ...absent].join(' || ')}) ${stop} ${place === following ? '' : `place = ${place}; continue;`}`;
  }

  /** An indirect jump stays in the region if it goes back to one of its calls. */
  private return(from: Instruction): string {
    const returns = this.region
      .filter(isCall)
      .map(({ next }) => `if (address === ${next}) { ${this.goTo(from, next)} }`);
    return `${returns.join(' ')} pc = address; break region;`;
  }
}

/** The source is made of decoded numbers and our own words alone, whatever the program holds. */
export function translate(region: Instruction[], core: Core): Translation {
  return (new Function(new RegionSource(region, core).toString()) as () => Translation)();
}
