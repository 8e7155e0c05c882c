import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';

const id = 'fault-tolerant-cache';
const under = (settings = {}, faults = [], machine = {}) => ({
  preset: id,
  machine: { cores: 1, ...machine },
  schemes: [{ id, ...settings }],
  faults,
});
/** A and A′ share set 0, and differ in tag bit 0. Cycle 1,000 falls in the pause. */
const program = (before, after) =>
  assemble(`li s0, 0x80010000; li s1, 0x80012000; li s2, 7; ${before}
    1: rdcycle t6; sltiu t6, t6, 1500; bnez t6, 1b
    ${after}; exit zero`);
const printing = (...bases) => bases.map((base) => `lw t0, 0(${base}); print t0`).join('; ');
const REGISTERS = Array.from({ length: 32 }, (_, i) => `f${i}`);
const stuckTag = (index) => ({ site: 'l1d.tag', index, bit: 0, model: 'stuck-at-1', cycle: 0 });

describeWith([CROSS_GCC], 'the fault-tolerant cache', () => {
  const other = () => program('sw s2, 0(s0)', printing('s1'));
  const both = () => program('sw s2, 0(s0)', printing('s0', 's1'));

  it('purges a tag that does not read back, and stops at a second', () => {
    const result = run(both(), under({}, [stuckTag(0)]));
    expect(result).toMatchObject({
      outcome: 'recovered',
      output: '7\n0\n',
      alarms: 0,
      stats: { 'tags.retries': 1, 'tags.purges': 1 },
    });
    expect(result.events.map(({ text }) => text)).toContain('set 0 way 0 is purged');
    expect(result.stats['cycles.data']).toBe(run(both(), under()).stats['cycles.data'] + 1);
    expect(run(both(), under({}, [stuckTag(0), stuckTag(1)]))).toMatchObject({
      outcome: 'due',
      detail: expect.stringContaining('FAULT'),
    });
    expect(run(both(), under({ selfPurge: 'off' }, [stuckTag(0)])).outcome).toBe('due');
    expect(run(both(), under({}, [stuckTag(0)], { l1d: { ways: 1, size: '8 KiB' } })).outcome).toBe('due');
  });

  it('purges a healthy tag after a transient in its refill', () => {
    expect(run(both(), under({}, [{ site: 'tags.write', bit: 4, cycle: 0 }]))).toMatchObject({
      outcome: 'recovered',
      stats: { 'tags.purges': 1 },
    });
  });

  it('files the line under the wrong address without the refill comparison', () => {
    expect(run(other(), under({ refillCheck: 'off' }, [stuckTag(0)]))).toMatchObject({
      output: '7\n',
      alarms: 0,
    });
  });

  const falseHit = { site: 'tags.processor.match', bit: 0, cycle: 1000 };

  it('repeats a lookup whose ports differ, and stops if they still do', () => {
    expect(run(other(), under({}, [falseHit]))).toMatchObject({
      outcome: 'recovered',
      output: '0\n',
      stats: { 'tags.retries': 1 },
    });
    expect(run(other(), under({}, [{ ...falseHit, model: 'stuck-at-0' }])).outcome).toBe('due');
    expect(run(other(), under({}, [{ site: 'tags.processor.address', bit: 9, cycle: 1000 }])).outcome).toBe(
      'recovered',
    );
    expect(run(other(), under({ comparatorCheck: 'off' }, [falseHit])).output).toBe('7\n');
    expect(run(other(), under({ tagPorts: 'single' }, [falseHit])).output).toBe('7\n');
  });

  /** From cycle 1,500, with its code in the cache, core 0 loads A′ in 32 cycles running. Core 1 misses in another set meanwhile. */
  const race = () =>
    assemble(`li s0, 0x80010000; li s1, 0x80012000; li s2, 7; li s3, 500; li s4, 1500; csrr t1, mhartid; bnez t1, other
      sw s2, 0(s0)
      1: rdcycle t6; bltu t6, s3, 1b
      ${REGISTERS.map((register) => `flw ${register}, 0(s1)`).join('; ')}
      addi s3, s3, 1000; bgeu s4, s3, 1b
      ${REGISTERS.slice(1)
        .map((register) => `fadd.s f0, f0, ${register}`)
        .join('; ')}
      fmv.x.w t0, f0; print t0; exit zero
      other: rdcycle t6; bltu t6, s3, other
      lw t0, 64(s0); addi s0, s0, 64; addi s3, s3, 1000; bgeu s4, s3, other; 2: j 2b`);
  const racing = (settings, faults) => ({ ...under(settings, faults, { cores: 2 }), workload: { harts: 2 } });

  it('is blind in the one cycle of a snoop, in which a single port makes the processor wait', () => {
    const outputs = REGISTERS.map(
      (_, index) => run(race(), racing({}, [{ ...falseHit, cycle: 1400, index }])).output,
    );
    expect(outputs.filter((output) => output !== '0\n')).toEqual(['7\n']);
    const waited = (settings) => run(race(), racing(settings)).coreStats['tags.blockedCycles'][0];
    expect([{ tagPorts: 'single' }, {}, { conflict: 'row' }].map(waited)).toEqual([1, 0, 0]);
  });

  it('misses a tag that changes after its fill, unless it has two copies', () => {
    const flip = [{ site: 'l1d.tag', index: 0, bit: 0, cycle: 1000 }];
    const evicting = [2, 3, 4, 5]
      .map((way) => `li t1, ${0x8001_0000 + way * 0x2000}; lw t0, 0(t1)`)
      .join('; ');
    // The line is written back to A′. Memory still takes the cache for the owner of A, so nobody answers for that.
    const victim = program('sw s2, 0(s0)', `${evicting}; ${printing('s1', 's0')}`);
    expect(run(victim, under({}, flip))).toMatchObject({ output: '7\n', alarms: 0, outcome: 'hang' });
    expect(run(both(), under({ tagPorts: 'duplicate' }, flip)).outcome).toBe('due');
  });

  it('checks that one victim is selected', () => {
    const second = () =>
      program('lw t0, 0(s1); sw s2, 0(s0)', `li t1, 0x80014000; lw t0, 0(t1); ${printing('s0')}`);
    const fault = { site: 'tags.victim', bit: [0, 1, 2], cycle: 1000 };
    expect(run(second(), under({}, [fault]))).toMatchObject({ outcome: 'recovered', output: '7\n' });
    expect(run(second(), under({ victimCheck: 'off' }, [fault]))).toMatchObject({
      outcome: 'hang',
      alarms: 0,
    });
    expect(run(second(), under({}, [{ ...fault, bit: 2, model: 'stuck-at-1' }])).outcome).toBe('due');
  });
});
