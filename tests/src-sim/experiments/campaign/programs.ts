import { Program, resolveExperiment, surveyOf, TrialRunner } from '#simulator';
import { assemble } from '../../../support/assembly.ts';
import { inputsOf } from '../../../support/runs.ts';

/** Two harts each fill, transform and sum an array of their own, in about 8,000 instructions. */
export const pair = () =>
  assemble(`
    csrr s0, mhartid; la s1, data; slli t0, s0, 10; add s2, s1, t0; li s3, 3; li s4, 0
    pass: li t0, 0
    1: add t1, s2, t0; lw t2, 0(t1); add t2, t2, t0; sw t2, 0(t1); lw t2, 0(t1)
      fcvt.d.w f0, t2; fadd.d f0, f0, f0; fcvt.w.d t2, f0; add s4, s4, t2
      addi t0, t0, 8; li t1, 1024; bne t0, t1, 1b
    addi s3, s3, -1; bnez s3, pass
    la t0, sum; amoadd.w zero, s4, (t0); addi t0, t0, 4; li t1, 1; amoadd.w zero, t1, (t0)
    beqz s0, 2f; wfi
    2: lw t1, 0(t0); addi t1, t1, -2; bnez t1, 2b
    lw t0, sum; print t0; exit zero
    .data; .balign 256; sum: .zero 256; data: .zero 2048`);

export const SMALL_CACHES = { cores: 2, l1i: { size: 512 }, l1d: { size: 512 }, memory: { latency: 20 } };

export function campaignOn(elf, written) {
  const experiment = resolveExperiment({ workload: { elf: 'program.elf' }, ...written });
  const program = new Program(inputsOf(elf));
  const { survey, result } = surveyOf(experiment, program);
  const runner = (isAccelerated, changes = {}) =>
    new TrialRunner({ ...experiment, ...changes }, program, survey, isAccelerated);
  return { experiment, program, survey, result, runner };
}

/** Every trial of a campaign, as the lab would carry them out. */
export function settleAll(runner, count, faultOf = (index) => runner.faultOf(index)) {
  const indices = Array.from({ length: count }, (_, index) => index);
  const pruned = new Map(runner.prune(indices, faultOf).map((settled) => [settled.trial.index, settled]));
  return indices.map((index) => pruned.get(index) ?? runner.run(index, faultOf(index)));
}
