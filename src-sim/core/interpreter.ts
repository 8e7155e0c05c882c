import { DecodeCacheSize, Decoded, Field } from '../isa/decoder.ts';
import { executeInexactly } from '../isa/float-inexact.ts';
import { Csr, Mstatus } from '../isa/hart.ts';
import { multiplyOrDivide } from '../isa/integer.ts';
import { Op } from '../isa/operations.ts';
import { Shortcut } from '../memory/cache.ts';
import { executeAtomic } from './atomics.ts';
import type { Core } from './core.ts';
import { DIVERTED, GIVE_UP } from './supervisor.ts';
import { executeFence, executeSystem, illegal } from './system.ts';
import { Tally } from './translation/region-source.ts';

/** What the inner loop leaves for the outer one to do for the current instruction. */
const enum Rest {
  /** All of it. */
  Fetch,
  /** Only the hooks, and moving on. */
  Retire,
  Load,
  Store,
  Illegal,
  Execute,
}

/**
 * Executes instructions until `budget` cycles have passed or the core must stop. An instruction that cannot complete
 * leaves having changed nothing.
 *
 * The inner loop runs the instructions that hit through the caches' shortcuts. It calls nothing, which lets the
 * compiler check its arrays once instead of at every access; all else is left to the outer loop and the ports.
 */
// prettier-ignore
export function interpret(core: Core, budget: number): void {
  const { hart, data, fetcher, floats, probes, window, path, supervisor } = core;
  const { units } = probes, hasUnits = units !== undefined;
  const { writable: x, csr, floatWords } = hart;
  const { decoded, config, translator } = core.environment;
  const { entries, uses } = decoded;
  const { view: code, shortcuts: codeShortcuts } = fetcher.cache;
  const { view: cached } = data.cache;
  const { shortcuts } = data;
  const branchPenalty = config.core.branchPenalty | 0, staging = data.cache.stagingAt | 0;
  const codeLineBits = fetcher.cache.lineBits | 0, codeSetMask = fetcher.cache.setMask | 0;
  const lineBits = data.cache.lineBits | 0, setMask = data.cache.setMask | 0;
  const isProbed = probes.isActive === true;
  const isWatched = isProbed || path !== undefined || supervisor !== undefined;
  const isHooked = isWatched || window !== undefined, mayTranslate = !isWatched && !hasUnits;

  let pc = hart.pc[0];
  let elapsed = 0, retired = 0, branchCycles = 0, hits = 0;
  // The line being executed: whole words can be read at `line` up to `line + span`, `delta` away in the data array.
  let line = 0, span = 0, delta = 0;
  let at = 0;
  /** The data port has left the current load's bytes in the staging area. */
  let isStaged = false;
  budget |= 0;

  while (isStaged || elapsed < budget) {
    if (path !== undefined) {
      core.elapsed = elapsed;
      if (isStaged) path.isStaged = true;
      else if ((at = path.issue(pc, isProbed) | 0) < 0) break;
    } else if (!isStaged) {
      if (mayTranslate && translator.has(pc)) {
        translator.run(core, shortcuts, pc, (budget - elapsed) | 0);
        const { tally } = translator;
        pc = tally[Tally.Pc];
        elapsed = (budget - tally[Tally.Left]) | 0;
        retired = (retired + tally[Tally.Retired]) | 0;
        branchCycles = (branchCycles + tally[Tally.BranchCycles]) | 0;
        hits = (hits + tally[Tally.Hits]) | 0;
        if (elapsed >= budget) break;
      }
      if ((pc - line) >>> 0 >= span >>> 0) {
        const set = ((pc >>> codeLineBits) & codeSetMask) * Shortcut.Size;
        line = pc & ((-1 << codeLineBits) | 1);
        span = codeShortcuts[set + Shortcut.Read] === line ? (1 << codeLineBits) - 2 : 0;
        delta = codeShortcuts[set + Shortcut.Delta];
      }
      let word: number;
      if ((pc - line) >>> 0 < span >>> 0) word = code.getInt32((pc + delta) | 0, true);
      else {
        span = 0;
        core.elapsed = elapsed;
        if (!fetcher.fetch(pc)) break;
        word = fetcher.word | 0;
        if (core.isBreaking) budget = 0;
      }
      if (mayTranslate && translator.has(pc)) span = 0;
      at = (pc << 1) & DecodeCacheSize.Mask;
      if (entries[at + Decoded.Word] !== word) decoded.decode(word, at);
      if (isProbed) {
        core.elapsed = elapsed;
        if ((at = probes.before(at, pc) | 0) < 0) break;
      }
      if (supervisor !== undefined) {
        core.elapsed = elapsed;
        const wait = supervisor.issue(at, pc) | 0;
        if (wait === GIVE_UP) break;
        if (core.isBreaking) budget = 0;
        if (wait < 0) { pc = hart.pc[0]; elapsed = (elapsed + DIVERTED - wait) | 0; continue; }
        if (wait > 0) { elapsed = (elapsed + wait) | 0; continue; }
      }
    }

    // Changes nothing, as x0 is zero. Reading the arrays here has them checked before the inner loop.
    at |= entries[at] & x[0] & code.getInt8(0);
    // The address is that of an access, or the target of a branch that was taken.
    const from = pc, retiredBefore = retired;
    let rest: Rest, address = 0, wasTaken = false;
    inner: for (;;) {
      const fields = entries[at | Decoded.Fields];
      const immediate = entries[at | Decoded.Immediate];
      const op: Op = fields & Field.OpMask;
      const a = x[(fields >> Field.Rs1) & 31];
      const b = x[(fields >> Field.Rs2) & 31];
      let value = 0, isTaken = false;

      switch (op) {
        case Op.Lui: value = immediate; break;
        case Op.Auipc: value = (pc + immediate) | 0; break;
        case Op.Addi: value = (a + immediate) | 0; break;
        case Op.Slti: value = a < immediate ? 1 : 0; break;
        case Op.Sltiu: value = a >>> 0 < immediate >>> 0 ? 1 : 0; break;
        case Op.Xori: value = a ^ immediate; break;
        case Op.Ori: value = a | immediate; break;
        case Op.Andi: value = a & immediate; break;
        case Op.Slli: value = a << immediate; break;
        case Op.Srli: value = (a >>> immediate) | 0; break;
        case Op.Srai: value = a >> immediate; break;
        case Op.Add: value = (a + b) | 0; break;
        case Op.Sub: value = (a - b) | 0; break;
        case Op.Sll: value = a << b; break;
        case Op.Slt: value = a < b ? 1 : 0; break;
        case Op.Sltu: value = a >>> 0 < b >>> 0 ? 1 : 0; break;
        case Op.Xor: value = a ^ b; break;
        case Op.Srl: value = (a >>> b) | 0; break;
        case Op.Sra: value = a >> b; break;
        case Op.Or: value = a | b; break;
        case Op.And: value = a & b; break;

        case Op.Mul: if (hasUnits) { rest = Rest.Execute; break inner; } value = Math.imul(a, b); break;

        case Op.Fadd: case Op.Fsub: case Op.Fmul: case Op.Fdiv: case Op.Fsqrt:
        case Op.Fmadd: case Op.Fmsub: case Op.Fnmsub: case Op.Fnmadd:
          if (hasUnits || !executeInexactly(hart, op, immediate)) { rest = Rest.Execute; break inner; }
          break;

        case Op.Jal: case Op.Jalr: value = (pc + (fields & Field.IsLong ? 4 : 2)) | 0; isTaken = true; break;
        case Op.Beq: isTaken = a === b; break;
        case Op.Bne: isTaken = a !== b; break;
        case Op.Blt: isTaken = a < b; break;
        case Op.Bge: isTaken = a >= b; break;
        case Op.Bltu: isTaken = a >>> 0 < b >>> 0; break;
        case Op.Bgeu: isTaken = a >>> 0 >= b >>> 0; break;

        case Op.Lb: case Op.Lh: case Op.Lw: case Op.Lbu: case Op.Lhu: case Op.Flw: case Op.Fld: {
          if (op >= Op.Flw && (csr[Csr.Mstatus] & Mstatus.Float) === 0) { rest = Rest.Illegal; break inner; }
          const address = (a + immediate) | 0, access = entries[at | Decoded.Access];
          const set = ((address >>> lineBits) & setMask) * Shortcut.Size;
          let offset = staging;
          if (isStaged) isStaged = false;
          // A misaligned address keeps a low bit through the mask, so it takes no shortcut.
          else if (shortcuts[set + Shortcut.Read] === (address & ((-1 << lineBits) | ((access & 0xff) - 1)))) {
            offset = (address + shortcuts[set + Shortcut.Delta]) | 0;
            hits = (hits + 1) | 0;
          } else { rest = Rest.Load; break inner; }
          if (op === Op.Lw) value = cached.getInt32(offset, true);
          else if (op >= Op.Flw) {
            const register = (access >> 8) << 1;
            floatWords[register] = cached.getInt32(offset, true);
            floatWords[register + 1] = op === Op.Fld ? cached.getInt32((offset + 4) | 0, true) : -1;
            csr[Csr.Mstatus] |= Mstatus.Float;
          }
          else if (op === Op.Lbu) value = cached.getUint8(offset);
          else if (op === Op.Lhu) value = cached.getUint16(offset, true);
          else value = op === Op.Lb ? cached.getInt8(offset) : cached.getInt16(offset, true);
          break;
        }

        case Op.Sb: case Op.Sh: case Op.Sw: case Op.Fsw: case Op.Fsd: {
          if (op >= Op.Fsw && (csr[Csr.Mstatus] & Mstatus.Float) === 0) { rest = Rest.Illegal; break inner; }
          const address = (a + immediate) | 0, access = entries[at | Decoded.Access];
          const set = ((address >>> lineBits) & setMask) * Shortcut.Size;
          const isHit = shortcuts[set + Shortcut.Write] === (address & ((-1 << lineBits) | ((access & 0xff) - 1)));
          const offset = isHit ? (address + shortcuts[set + Shortcut.Delta]) | 0 : staging;
          if (op === Op.Sw) cached.setInt32(offset, b, true);
          else if (op >= Op.Fsw) {
            const register = (access >> 8) << 1;
            cached.setInt32(offset, floatWords[register], true);
            if (op === Op.Fsd) cached.setInt32((offset + 4) | 0, floatWords[register + 1], true);
          }
          else if (op === Op.Sb) cached.setInt8(offset, b);
          else cached.setInt16(offset, b, true);
          if (!isHit) { rest = Rest.Store; break inner; }
          hits = (hits + 1) | 0;
          break;
        }

        default: rest = Rest.Execute; break inner;
      }

      x[(fields >> Field.Rd) & 63] = value;
      if (isTaken) {
        const next = op === Op.Jalr ? (a + immediate) & ~1 : (pc + immediate) | 0;
        if (isHooked) { rest = Rest.Retire; address = next; wasTaken = true; break; }
        pc = next;
        elapsed = (elapsed + branchPenalty) | 0;
        branchCycles = (branchCycles + branchPenalty) | 0;
      } else if (isHooked) { rest = Rest.Retire; address = (a + immediate) | 0; break; }
      // A branch here lets the host run ahead to the next fetch; arithmetic on the fields would not.
      else if (fields & Field.IsLong) pc = (pc + 4) | 0;
      else pc = (pc + 2) | 0;
      elapsed = (elapsed + (fields >>> Field.Latency)) | 0;
      retired = (retired + 1) | 0;

      if (elapsed >= budget || (pc - line) >>> 0 >= span >>> 0) { rest = Rest.Fetch; break; }
      at = (pc << 1) & DecodeCacheSize.Mask;
      if (entries[at] !== code.getInt32((pc + delta) | 0, true)) { rest = Rest.Fetch; break; }
    }
    if (mayTranslate) translator.warm(core, from, (retired - retiredBefore + 1) | 0);
    if (rest === Rest.Fetch) continue;

    const fields = entries[at + Decoded.Fields];
    const op: Op = fields & Field.OpMask;
    let next = wasTaken ? address : (pc + (fields & Field.IsLong ? 4 : 2)) | 0;
    const isSubstituted = hasUnits && rest === Rest.Execute && units.takes(op, entries[at + Decoded.Immediate]);
    if (isSubstituted) {
      core.elapsed = elapsed;
      if (!units.execute(fields, entries[at + Decoded.Immediate], pc)) break;
      x[(fields >> Field.Rd) & 63] = units.result;
    } else if (rest !== Rest.Retire) {
      const word = entries[at + Decoded.Word];
      const immediate = entries[at + Decoded.Immediate];
      const a = x[(fields >> Field.Rs1) & 31];
      address = (a + immediate) | 0;
      let value = 0;
      core.elapsed = elapsed;
      core.entry = at;
      const size = entries[at + Decoded.Access] & 0xff;
      if (rest === Rest.Load && !(isStaged = data.load(address, size) === true)) break;
      if (rest === Rest.Store && !data.store(address, size)) break;
      if (rest === Rest.Illegal || (op >= Op.Fadd && !floats.execute(op, immediate, a))) { illegal(core, word); break; }
      if (op >= Op.Fadd) value = floats.integerResult | 0;
      else if (op <= Op.Remu && op >= Op.Mul) value = multiplyOrDivide(op, a, x[(fields >> Field.Rs2) & 31]) | 0;
      else if (rest === Rest.Execute) {
        hart.pc[0] = pc;
        if (op >= Op.Lr && op <= Op.AmoMaxu) {
          if (!executeAtomic(core, op, address, x[(fields >> Field.Rs2) & 31])) break;
        } else if (op === Op.Fence) {
          if (!executeFence(core, immediate)) break;
        } else {
          core.retired = retired;
          core.nextPc = next;
          if (!executeSystem(core, op, word, a)) break;
          next = core.nextPc | 0;
          // It may have changed the instruction cache or enabled an interrupt, so start a new stretch.
          budget = 0;
        }
        value = core.result | 0;
      }
      if (core.isBreaking) budget = 0;
      if (isStaged) continue;
      x[(fields >> Field.Rd) & 63] = value;
    }

    let cycles = fields >>> Field.Latency;
    if (isSubstituted) cycles = units.schedule(fields, uses[at >> 2], pc) | 0;
    else if (window !== undefined) cycles = window.schedule(fields, uses[at >> 2], pc, address, wasTaken) | 0;
    else if (wasTaken) {
      cycles = (cycles + branchPenalty) | 0;
      branchCycles = (branchCycles + branchPenalty) | 0;
    }
    if (path !== undefined) {
      next = path.commit(op, next, cycles, isProbed) | 0;
      if (path.isFiller) retired = (retired - 1) | 0;
      if (core.isBreaking) budget = 0;
    } else if (isProbed) {
      probes.after(op, at);
      if (core.isBreaking) budget = 0;
    }
    if (supervisor !== undefined) {
      supervisor.commit(next, address, cycles);
      if (core.isBreaking) budget = 0;
    }
    pc = next;
    elapsed = (elapsed + cycles) | 0;
    retired = (retired + 1) | 0;
  }

  hart.pc[0] = pc;
  core.account(elapsed, retired, branchCycles, hits);
}
