import { DecodeCacheSize, Decoded, Field } from '../isa/decoder.ts';
import { Csr, Mstatus } from '../isa/hart.ts';
import { div, divu, mulh, mulhsu, mulhu, rem, remu } from '../isa/integer.ts';
import { Op } from '../isa/operations.ts';
import { Shortcut } from '../memory/cache.ts';
import { executeAtomic } from './atomics.ts';
import type { Core } from './core.ts';
import { executeFence, executeSystem, illegal } from './system.ts';

/**
 * Executes instructions until `budget` cycles have passed or the core must stop. This is the hot loop: hits go
 * through the caches' shortcuts, and all else is left to the ports. An instruction that cannot complete leaves the
 * loop having changed nothing.
 */
// prettier-ignore
export function interpret(core: Core, budget: number): void {
  const { hart, data, fetcher, floats, probes, window } = core;
  const { x, csr, floatWords } = hart;
  const { decoded, config } = core.environment;
  const { entries } = decoded;
  const { branchPenalty } = config.core;
  const { view: code, shortcuts: codeShortcuts, lineBits: codeLineBits, setMask: codeSetMask } = fetcher.cache;
  const { view: cached, lineBits, setMask } = data.cache;
  const { shortcuts } = data;
  const codeBlockMask = -1 << codeLineBits;
  const blockMask = -1 << lineBits;
  const isProbed = probes.isActive;

  let pc = hart.pc[0];
  let elapsed = 0, retired = 0, branchCycles = 0, hits = 0;
  // The line being executed: whole words can be read at `line` up to `line + span`, `delta` away in the data array.
  let line = 0, span = 0, delta = 0;

  run: while (elapsed < budget) {
    let word: number;
    if ((pc - line) >>> 0 < span >>> 0) word = code.getInt32((pc + delta) | 0, true);
    else {
      const set = ((pc >>> codeLineBits) & codeSetMask) * Shortcut.Size;
      line = pc & (codeBlockMask | 1);
      span = ~codeBlockMask - 1;
      if (codeShortcuts[set + Shortcut.Read] === line && ((pc - line) | 0) < span) {
        delta = codeShortcuts[set + Shortcut.Delta];
        word = code.getInt32((pc + delta) | 0, true);
      } else {
        span = 0;
        core.elapsed = elapsed;
        if (!fetcher.fetch(pc)) break;
        word = fetcher.word;
        if (core.isBreaking) budget = 0;
      }
    }

    let at = ((pc >>> 1) & (DecodeCacheSize.Entries - 1)) * Decoded.Size;
    if (entries[at + Decoded.Word] !== word) decoded.decode(word, at);
    if (isProbed) {
      core.elapsed = elapsed;
      if ((at = probes.before(at, pc) | 0) < 0) break;
      word = entries[at + Decoded.Word];
    }
    const fields = entries[at + Decoded.Fields];
    const immediate = entries[at + Decoded.Immediate];
    const op: Op = fields & Field.OpMask;
    const a = x[(fields >> Field.Rs1) & 31];
    const b = x[(fields >> Field.Rs2) & 31];
    // A branch here lets the host run ahead to the next fetch; arithmetic on the word would not.
    let next = (word & 3) === 3 ? (pc + 4) | 0 : (pc + 2) | 0;
    let value = 0;
    let isTaken = false;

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

      case Op.Mul: value = Math.imul(a, b); break;
      case Op.Mulh: value = mulh(a, b) | 0; break;
      case Op.Mulhsu: value = mulhsu(a, b) | 0; break;
      case Op.Mulhu: value = mulhu(a, b) | 0; break;
      case Op.Div: value = div(a, b) | 0; break;
      case Op.Divu: value = divu(a, b) | 0; break;
      case Op.Rem: value = rem(a, b) | 0; break;
      case Op.Remu: value = remu(a, b) | 0; break;

      case Op.Jal: value = next; isTaken = true; break;
      case Op.Jalr: value = next; isTaken = true; break;
      case Op.Beq: isTaken = a === b; break;
      case Op.Bne: isTaken = a !== b; break;
      case Op.Blt: isTaken = a < b; break;
      case Op.Bge: isTaken = a >= b; break;
      case Op.Bltu: isTaken = a >>> 0 < b >>> 0; break;
      case Op.Bgeu: isTaken = a >>> 0 >= b >>> 0; break;

      case Op.Lb: case Op.Lh: case Op.Lw: case Op.Lbu: case Op.Lhu: case Op.Flw: case Op.Fld: {
        if (op >= Op.Flw && (csr[Csr.Mstatus] & Mstatus.Float) === 0) { illegal(core, entries[at + Decoded.Word]); break run; }
        const address = (a + immediate) | 0;
        const access = entries[at + Decoded.Access];
        const size = access & 0xff;
        const set = ((address >>> lineBits) & setMask) * Shortcut.Size;
        let from = cached, offset = 0;
        // A misaligned address keeps a low bit through the mask, so it takes no shortcut.
        if (shortcuts[set + Shortcut.Read] === (address & (blockMask | (size - 1)))) {
          offset = (address + shortcuts[set + Shortcut.Delta]) | 0;
          hits = (hits + 1) | 0;
        } else {
          core.elapsed = elapsed;
          core.entry = at;
          if (!data.load(address, size)) break run;
          if (core.isBreaking) budget = 0;
          from = data.staging;
        }
        if (op === Op.Lw) value = from.getInt32(offset, true);
        else if (op >= Op.Flw) {
          const register = (access >> 8) << 1;
          floatWords[register] = from.getInt32(offset, true);
          floatWords[register + 1] = op === Op.Fld ? from.getInt32(offset + 4, true) : -1;
          csr[Csr.Mstatus] |= Mstatus.Float;
        }
        else if (op === Op.Lbu) value = from.getUint8(offset);
        else if (op === Op.Lhu) value = from.getUint16(offset, true);
        else value = op === Op.Lb ? from.getInt8(offset) : from.getInt16(offset, true);
        break;
      }

      case Op.Sb: case Op.Sh: case Op.Sw: case Op.Fsw: case Op.Fsd: {
        if (op >= Op.Fsw && (csr[Csr.Mstatus] & Mstatus.Float) === 0) { illegal(core, entries[at + Decoded.Word]); break run; }
        const address = (a + immediate) | 0;
        const access = entries[at + Decoded.Access];
        const size = access & 0xff;
        const set = ((address >>> lineBits) & setMask) * Shortcut.Size;
        const isHit = shortcuts[set + Shortcut.Write] === (address & (blockMask | (size - 1)));
        const to = isHit ? cached : data.staging;
        const offset = isHit ? (address + shortcuts[set + Shortcut.Delta]) | 0 : 0;
        if (op === Op.Sw) to.setInt32(offset, b, true);
        else if (op >= Op.Fsw) {
          const register = (access >> 8) << 1;
          to.setInt32(offset, floatWords[register], true);
          if (op === Op.Fsd) to.setInt32(offset + 4, floatWords[register + 1], true);
        }
        else if (op === Op.Sb) to.setInt8(offset, b);
        else to.setInt16(offset, b, true);
        if (isHit) hits = (hits + 1) | 0;
        else {
          core.elapsed = elapsed;
          core.entry = at;
          if (!data.store(address, size)) break run;
          if (core.isBreaking) budget = 0;
        }
        break;
      }

      default:
        if (op >= Op.Fadd) {
          if (!floats.execute(op, immediate, a)) { illegal(core, entries[at + Decoded.Word]); break run; }
          value = floats.integerResult | 0;
          break;
        }
        core.elapsed = elapsed;
        if (op >= Op.Lr && op <= Op.AmoMaxu) {
          if (!executeAtomic(core, op, (a + immediate) | 0, b)) break run;
          if (core.isBreaking) budget = 0;
        } else if (op === Op.Fence) {
          if (!executeFence(core, immediate)) break run;
        } else {
          core.retired = retired;
          core.nextPc = next;
          hart.pc[0] = pc;
          if (!executeSystem(core, op, entries[at + Decoded.Word], a)) break run;
          next = core.nextPc | 0;
          // It may have changed the instruction cache or enabled an interrupt, so start a new stretch.
          budget = 0;
        }
        value = core.result | 0;
    }

    const rd = (fields >> Field.Rd) & 31;
    if (rd !== 0) x[rd] = value;
    const after = next;
    if (isTaken) next = op === Op.Jalr ? (a + immediate) & ~1 : (pc + immediate) | 0;
    let cycles = fields >>> Field.Latency;
    if (window !== undefined) cycles = window.schedule(at, elapsed, (a + immediate) | 0, pc, after, next, isTaken) | 0;
    else if (isTaken) {
      cycles = (cycles + branchPenalty) | 0;
      branchCycles = (branchCycles + branchPenalty) | 0;
    }
    if (isProbed) {
      probes.after(op, at);
      if (core.isBreaking) budget = 0;
    }
    pc = next;
    elapsed = (elapsed + cycles) | 0;
    retired = (retired + 1) | 0;
  }

  hart.pc[0] = pc;
  core.account(elapsed, retired, branchCycles, hits);
}
