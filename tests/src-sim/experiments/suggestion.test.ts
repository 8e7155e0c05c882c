import { CATALOGUE, suggestFault, suggestLine } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../support/assembly.ts';
import { byEffort, FULL, seedAt } from '../../support/effort.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { run, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

const HARM = expect.stringMatching(/^(sdc|crash|hang)$/);
const EIGHT = { machine: { cores: 8, coherence: { kind: 'directory' } } };

function defaultFaultOf(program, written) {
  const { experiment, machine } = start(program, written).simulation;
  return suggestFault(experiment, machine.program).fault;
}

it('picks a line that matters on 8 cores with a directory, where the stack has the most dirty ones', () => {
  const running = start('fft', EIGHT);
  running.advance(100_000);
  const before = running.simulation.machine.state.snapshot();
  const { core, index, bit } = suggestLine(running.simulation, 'l1d.data', 0);
  expect(running.simulation.machine.state.hasFutureOf(before)).toBe(true);
  expect(running.inject({ site: 'l1d.data', core, index, bit }).note).toMatch(/samples/);
  expect(running.finish().outcome).toEqual(HARM);
});

it('gives a default fault that does harm, and the same one under ECC, which corrects it', () => {
  const fault = defaultFaultOf('fft', {});
  expect(run('fft', { faults: [fault] }).outcome).toEqual(HARM);
  expect(defaultFaultOf('fft', { schemes: ['ecc'] })).toEqual(fault);
  expect(run('fft', { schemes: ['ecc'], faults: [fault] }).outcome).toBe('recovered');
});

it('gives a default fault that does harm in each workload, on a random machine', FULL, () => {
  for (let round = 0; round < byEffort({ quick: 1, soak: 4 }); round++) {
    CATALOGUE.workloads.forEach(({ id }, place) => {
      const seed = seedAt(100 * round + place);
      const written = {
        machine: { ...randomMachine(randomFrom(seed)), quantum: 100 },
        measure: place % 2 ? 'region' : 'whole',
      };
      expect(
        run(id, { ...written, faults: [defaultFaultOf(id, written)] }).outcome,
        `${id}, seed ${seed}`,
      ).toEqual(HARM);
    });
  }
});

describeWith([CROSS_GCC], 'a suggestion', () => {
  const ONE = { machine: { cores: 1 } };

  it('passes over data that is overwritten, never read, or read to no effect', () => {
    const program = assemble(`
      li s0, 5
      .irp name, overwritten, unread, ignored, used
      sw s0, \\name, t0
      .endr
      ${wait(10_000)}
      sw zero, overwritten, t0; lw s1, overwritten
      lw t1, ignored; lw t1, ignored + 4
      lw s2, used; add s1, s1, s2; print s1; exit zero
      .data
      .irp name, overwritten, unread, ignored, used
      .balign 64; \\name: .word 0, 0
      .endr`);
    expect(defaultFaultOf(program, ONE)).toMatchObject({ site: 'l1d.data', address: 'used+0x3', bit: 6 });
  });

  it('is the pc for a program that reads no data, and then no line is offered', () => {
    const program = assemble(`${wait(3000)}; exit zero`);
    expect(run(program, { ...ONE, faults: [defaultFaultOf(program, ONE)] }).outcome).toBe('crash');
    const running = start(program, ONE);
    running.advance(1000);
    expect(suggestLine(running.simulation, 'l1d.data')).toBeNull();
    expect(suggestLine(running.simulation, 'l1i.data')).toMatchObject({ isProven: true });
    expect(() => suggestLine(running.simulation, 'memory')).toThrow(/not a site in a cache/);
  });
});
