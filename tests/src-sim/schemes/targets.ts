/** What the coverage tests strike: a short program in which most faults do harm, and machines that can be struck many times. */
import { referenceOf, resultOf } from '#simulator';
import { expect } from 'vitest';
import { assemble } from '../../support/assembly.ts';
import { start } from '../../support/runs.ts';

/**
 * Harts add to random words of a shared table and of their own, and then one prints a hash of them all. So every cached
 * byte counts, and lines move all the time.
 */
export const ledger = (harts) =>
  assemble(`
    la s0, words; csrr s1, mhartid; addi s2, s1, 9; slli s2, s2, 9; add s2, s2, s0
    li s3, ${Math.ceil(900 / harts)}; li s4, 1103515245; addi s5, s1, 1
    again: mul s5, s5, s4; addi s5, s5, 1235
    srli t0, s5, 22; slli t0, t0, 2; add t0, t0, s0; amoadd.w zero, s5, (t0)
    srli t0, s5, 12; andi t0, t0, 508; add t0, t0, s2; lw t1, (t0)
    srli t0, s5, 6; andi t0, t0, 508; add t0, t0, s2; add t1, t1, s5; sw t1, (t0)
    addi s3, s3, -1; bnez s3, again
    la s2, done; li t0, 1; amoadd.w.aqrl zero, t0, (s2); bnez s1, park
    li t1, ${harts}; 1: lw t0, (s2); bne t0, t1, 1b
    2: lw t0, (s0); mul s3, s3, s4; add s3, s3, t0; addi s0, s0, 4; bne s0, s2, 2b
    print s3; exit zero
    park: wfi; j park
    .data; .balign 512; words: .space ${512 * (9 + harts)}; done: .word 0`);

/** One machine in 11 runs a built-in workload, which has locks, output and floating point but takes far longer. */
export const programOf = (seed) => (seed % 11 === 10 ? ['bank', 'fft', 'pipeline'][seed % 3] : 'ledger');

/** A run that has not started. `program` is `ledger`, a built-in workload's id, or an ELF file's bytes. */
export const startOn = (program, written) =>
  program === 'ledger'
    ? start(ledger(written.machine.cores), { ...written, workload: { harts: 'all' } })
    : start(program, written);

/** An experiment that is built, and run without faults, only once. */
export class Target {
  #reduced = new Map();

  constructor(program, written) {
    const running = startOn(program, written);
    this.program = program;
    this.written = written;
    this.simulation = running.simulation;
    this.atStart = this.simulation.machine.state.snapshot();
    this.clean = structuredClone(running.finish());
    this.reference = referenceOf(this.simulation.machine);
  }

  /** The same program and machine with only one of the schemes, or with none and no assumed detector. */
  keeping(id) {
    const { detector, schemes, ...rest } = this.written;
    const kept = id
      ? { schemes: schemes.filter((scheme) => (scheme.id ?? scheme) === id), detector }
      : { schemes: [] };
    if (!this.#reduced.has(id)) this.#reduced.set(id, new Target(this.program, { ...rest, ...kept }));
    return this.#reduced.get(id);
  }

  /**
   * Runs to the end with some faults. Schemes change a run's length, so faults that were timed for another target start
   * at the same share of this one's run.
   */
  strike(faults, timedFor = this) {
    const { simulation, clean } = this;
    const { machine, injector } = simulation;
    const shift = Math.floor(faults[0].cycle * (clean.cycles / timedFor.clean.cycles)) - faults[0].cycle;
    const shifted = faults.map((fault) => ({ ...fault, cycle: fault.cycle + shift }));
    machine.state.restore(this.atStart);
    simulation.checkFaults(shifted);
    for (const fault of shifted) injector.schedule(fault);
    simulation.runWithinBudget(Infinity, clean.cycles);
    return resultOf(simulation, machine.timeline.count('fault') > 0 ? this.reference : undefined);
  }

  /** Strikes it, and requires one of some outcomes. If another comes, the message has all that it takes to repeat the run. */
  expect(outcomes, faults, timedFor = this) {
    const result = this.strike(faults, timedFor);
    const program = typeof this.program === 'string' ? this.program : "the test's program";
    const repeat = JSON.stringify({ ...this.written, faults: result.faults.map(({ fault }) => fault) });
    expect(outcomes, `${result.detail}; in ${program}, ${repeat}`).toContain(result.outcome);
    return result;
  }

  /** Whether faults corrupt, crash or hang the unprotected machine. One in a scheme's own state cannot. */
  isHarmedBy(faults) {
    const bare = this.keeping(undefined);
    if (!faults.every(({ site }) => bare.simulation.sites.some(({ id }) => id === site))) return false;
    return ['sdc', 'crash', 'hang'].includes(bare.strike(faults, this).outcome);
  }
}

/** The outcomes in which the program's result is right, and those in which at least no wrong one is believed. */
export const RIGHT = ['recovered', 'masked', 'not-injected'];
export const SAFE = [...RIGHT, 'due'];

/**
 * Gives each of some endless trials, `{ target, faults }`, to `check`, which asserts what it must and returns whether the
 * schemes acted on the faults. It goes on until they have in `acted` trials, of which at least `harmful` do harm to the
 * unprotected machine. So a test can pass neither on faults that are all masked, nor by the luck of a seed.
 */
export function expectCoverage(trials, { harmful, acted = harmful }, check) {
  const counts = { trials: 0, acted: 0, harmful: 0 };
  for (const trial of trials) {
    counts.trials++;
    if (check(trial)) {
      counts.acted++;
      if (counts.harmful < harmful && trial.target.isHarmedBy(trial.faults)) counts.harmful++;
    }
    if (counts.acted >= acted && counts.harmful >= harmful) return counts;
    expect(counts.trials, `too few faults matter: ${JSON.stringify(counts)}`).toBeLessThan(200 + 30 * acted);
  }
  throw new Error('The trials ran out');
}

/** Endless trials on one target. `faultAt` is given a random cycle of its run. */
export function* trialsOn(target, random, faultAt) {
  for (;;) yield { target, faults: [faultAt(random.below(target.clean.cycles))] };
}

/** Requires that a run ends the same if it is moved to a new machine, by snapshot, after each `stride(machine, whole)` cycles. */
export function expectUnchangedBySnapshots(program, written, stride) {
  const whole = startOn(program, written).finish();
  let current = startOn(program, written);
  while (current.phase === 'running') {
    current.advance(stride(current.simulation.machine, whole));
    const snapshot = current.simulation.machine.state.snapshot();
    current = startOn(program, written);
    current.simulation.machine.state.restore(snapshot);
  }
  expect(current.finish()).toEqual(whole);
  return whole;
}
