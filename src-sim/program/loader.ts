import type { Hart } from '../isa/hart.ts';
import { Register } from '../isa/registers.ts';
import type { MainMemory } from '../memory/main-memory.ts';
import { encodeText } from '../text.ts';
import { littleEndian } from './guest.ts';
import { type Program, SUPPLIED_STACK } from './program.ts';

/** Lays out argc, argv and an empty environment as Linux and pk do, and returns the stack pointer. */
function buildStack(memory: MainMemory, top: number, argv: readonly string[]): number {
  let sp = top;
  const pointers = argv.map((argument) => {
    const text = encodeText(`${argument}\0`);
    memory.load((sp -= text.length), text);
    return sp;
  });
  const table = littleEndian([argv.length, ...pointers, 0, 0, 0, 0]);
  sp = (sp - table.length) & ~15;
  memory.load(sp, table);
  return sp;
}

/** Puts a program in memory and sets `harts` at its entry point. */
export function loadProgram(program: Program, memory: MainMemory, harts: readonly Hart[]): void {
  const { entry, segments, symbols } = program.executable;
  for (const { address, bytes } of segments) memory.load(address, bytes);
  const stackSize = Math.floor((SUPPLIED_STACK.end - SUPPLIED_STACK.start) / harts.length) & ~15;
  harts.forEach((hart, index) => {
    hart.pc[0] = entry;
    hart.write(Register.Sp, buildStack(memory, SUPPLIED_STACK.end - index * stackSize, program.argv));
    hart.write(Register.Gp, symbols.addressOf('__global_pointer$') ?? 0);
    hart.write(Register.A0, hart.id);
  });
}
