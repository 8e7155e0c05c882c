import { describe, expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

/** `x=1` stores, and `x` loads into the next result. The weak outcome lists the results, then the final x and y. */
const TESTS = {
  SB: { threads: ['x=1 y', 'y=1 x'], weak: /^00/, results: 3 },
  MP: { threads: ['x=1 y=1', 'y x'], weak: /^10/, results: 3 },
  LB: { threads: ['x y=1', 'y x=1'], weak: /^11/, results: 3 },
  IRIW: { threads: ['x=1', 'y=1', 'x y', 'y x'], weak: /^1010/, results: 8 },
  '2+2W': { threads: ['x=1 y=2', 'y=1 x=2'], weak: /^11$/, results: 3 },
  CoRR: { threads: ['x=1', 'x x'], weak: /^10/, results: 2 },
};
const ROUNDS = 150;

/** Each round has fresh variables, which each thread first caches or not, and then waits, as its own random bits say. */
function programOf(threads, fence) {
  let results = 0;
  const bodies = threads.map((thread) => {
    const [first, registers] = [results, []];
    const steps = thread.split(' ').map((step) => {
      const place = `${step[0] === 'x' ? 0 : 64}(s1)`;
      if (step.length > 1) return `sw a${step[2]}, ${place}`;
      return `lw ${registers[registers.push(`s${8 + results++ - first}`) - 1]}, ${place}`;
    });
    return `${steps.join(`; ${fence}; `)}\n${registers.map((register, i) => `sb ${register}, ${128 + first + i}(s1)`).join('\n')}`;
  });
  const printed = [...Array.from({ length: results }, (_, i) => 128 + i), 0, 64];
  return assemble(`
    csrr s0, mhartid; addi s2, s0, 1; la s1, rounds; li s3, 0; li s4, ${ROUNDS}
    round:
      li t0, 1103515245; mul s2, s2, t0; addi s2, s2, 1235
      srli t0, s2, 31; beqz t0, 1f; lw t0, 0(s1)
      1: slli t0, s2, 1; bgez t0, 1f; lw t0, 64(s1)
      1: call barrier
      li a1, 1; li a2, 2; slli t0, s2, 3; srli t0, t0, 25; slli t1, s2, 2; bgez t1, 1f; srli t0, t0, 4
      1: addi t0, t0, -1; bgez t0, 1b
      ${bodies.map((body, hart) => `li t0, ${hart}; bne s0, t0, 1f\n${body}\n1:`).join('\n')}
      addi s1, s1, 192; addi s4, s4, -1; bnez s4, round
    call barrier
    beqz s0, 1f; wfi
    1: la s1, rounds; li s4, ${ROUNDS}; li a7, 1
    2: ${printed.map((offset) => `lbu a0, ${offset}(s1); ecall`).join('\n')}
      li a0, 10; li a7, 11; ecall; li a7, 1
      addi s1, s1, 192; addi s4, s4, -1; bnez s4, 2b
    exit zero
    barrier: addi s3, s3, ${threads.length}; la t1, arrived; li t0, 1; amoadd.w zero, t0, (t1)
      1: lw t0, 0(t1); blt t0, s3, 1b
      ret
    .data; .balign 64; arrived: .zero 64; rounds: .zero ${192 * ROUNDS}`);
}

const SYSTEMS = [
  { quantum: 1 },
  { quantum: 100, coherence: { kind: 'directory', protocol: 'moesi' } },
  {
    quantum: 5,
    l1d: { write: 'through' },
    l2: { size: '8 KiB' },
    llc: { size: '64 KiB' },
    coherence: { kind: 'directory' },
  },
];

function outcomesOf({ threads }, fence, machine) {
  const elf = programOf(threads, fence);
  const outputs = SYSTEMS.map((system, seed) => {
    const result = run(elf, {
      seed,
      machine: { ...machine, ...system, cores: threads.length, memory: { latency: 30, jitter: 40 } },
    });
    expect(result.outcome).toBe('completed');
    return result.output;
  });
  return [...new Set(outputs.join('').trim().split('\n'))];
}

describeWith([CROSS_GCC], 'litmus tests', () => {
  for (const model of ['in-order', 'out-of-order']) {
    describe.each(['sc', 'tso'])(`on ${model} cores under %s`, (consistency) => {
      const machine = { consistency, core: { model } };

      it.each(Object.keys(TESTS))('%s shows only what the model allows, with and without fences', (name) => {
        const { weak, results } = TESTS[name];
        for (const fence of ['', 'fence']) {
          const outcomes = outcomesOf(TESTS[name], fence, machine);
          const isAllowed = name === 'SB' && consistency === 'tso' && !fence;
          expect(
            outcomes.some((outcome) => weak.test(outcome)),
            `${fence} ${outcomes}`,
          ).toBe(isAllowed);
          // Threads that never raced would prove nothing.
          expect(outcomes.length, `${fence} ${outcomes}`).toBeGreaterThanOrEqual(results);
        }
      });
    });
  }

  it.each([
    ['fence.tso', true],
    ['fence w, w', true],
    ['fence w, r', false],
    ['amoadd.w zero, zero, (sp)', false],
  ])('under TSO, %s lets a load pass a store: %s', (fence, isWeak) => {
    const outcomes = outcomesOf(TESTS.SB, fence, { consistency: 'tso' });
    expect(outcomes.some((outcome) => TESTS.SB.weak.test(outcome))).toBe(isWeak);
  });
});
