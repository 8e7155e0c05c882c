import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../../support/assembly.ts';
import { outputOf, run, start } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';

const under =
  (id) =>
  (settings = {}, faults = [], machine = {}) => ({
    preset: id,
    machine,
    schemes: [{ id, ...settings }],
    faults,
  });
const textsOf = ({ events }, kind) => events.filter((event) => event.kind === kind).map(({ text }) => text);

describeWith([CROSS_GCC], 'the self-checking multiplier', () => {
  const written = under('self-checking-multiplier');
  const stuck = (net, level, cycle = 0) => ({
    site: 'multiplier.gate',
    net,
    model: `stuck-at-${level}`,
    cycle,
  });
  const product = (x = 0x20005, y = 0x40007) =>
    assemble(`li s0, ${x}; li s1, ${y}; mul s2, s0, s1; print s2; exit zero`);
  const RIGHT = `${0x220023}\n`;

  it('adds 102 cycles to 100 dependent multiplications, and REMOD 400', () => {
    // The second round finds its code in the cache, and a read of the clock waits for all before it to commit.
    const chain = assemble(`li s0, 3; li s3, 2
      again: rdcycle s1; .rept 100; mul s0, s0, s0; .endr; rdcycle s2; addi s3, s3, -1; bnez s3, again
      sub s2, s2, s1; print s2; exit zero`);
    const [base, ...others] = ['baseline', 'selfChecking', 'remod', 'tmr'].map((design) =>
      Number(run(chain, written({ design })).output),
    );
    expect(others.map((cycles) => cycles - base)).toEqual([102, 400, 0]);
    expect(Number(run(chain, { ...written(), schemes: [] }).output)).toBe(base);
  });

  it('is busy for its whole latency unless it is pipelined', () => {
    const burst =
      assemble(`li s3, 2; again: rdcycle s1; .rept 50; mul s0, s3, s3; .endr; rdcycle s2; addi s3, s3, -1; bnez s3, again
      sub s2, s2, s1; print s2; exit zero`);
    const [fast, slow] = ['on', 'off'].map((pipelined) => Number(run(burst, written({ pipelined })).output));
    expect(slow - fast).toBe(49 * 8);
  });

  it.each(['in-order', 'out-of-order'])('repeats a product after a transient, in an %s core', (model) => {
    const result = run(
      product(),
      written({}, [{ site: 'core.result', unit: 'multiplier', bit: 0, cycle: 0 }], { core: { model } }),
    );
    expect(result).toMatchObject({
      outcome: 'recovered',
      output: RIGHT,
      stats: { 'multiplier.flushes': 1, 'multiplier.repairs': 0 },
    });
    expect(result.stats['cycles.scheme']).toBe(9 + 2 + (model === 'in-order' ? 1 : 12));
  });

  it('commits the tenth execution with RU2 out', () => {
    const result = run(product(), written({}, [stuck('ru2.p0', 1)]));
    expect(result).toMatchObject({
      outcome: 'recovered',
      output: RIGHT,
      stats: { 'multiplier.flushes': 9, 'multiplier.tests': 1 },
    });
    expect(textsOf(result, 'recovery')).toEqual(['RU2 is faulty, and the spare has taken its place']);
    expect(
      run(product(), written({ diagnosisPasses: 1, failuresBeforeDiagnosis: 1 }, [stuck('ru2.p0', 1)])).stats[
        'multiplier.flushes'
      ],
    ).toBe(3);
  });

  it('switches a broken checker off', () => {
    const result = run(product(), written({}, [stuck('residue0.r0', 0), stuck('residue0.r1', 0)]));
    expect(result).toMatchObject({
      output: RIGHT,
      alarms: 0,
      stats: { 'multiplier.flushes': 3, 'multiplier.tests': 2 },
    });
    expect(textsOf(result, 'recovery')).toEqual([expect.stringContaining('switched off')]);
  });

  it('raises an alarm after seven failures of the final compressor, and at a second hard fault', () => {
    expect(run(product(), written({}, [stuck('p2', 1)]))).toMatchObject({
      outcome: 'due',
      output: '',
      stats: { 'multiplier.flushes': 7 },
    });
    const twice = assemble(
      `li s0, 0x20005; li s1, 0x40007; mul s2, s0, s1; print s2; ${wait(9000)}; mul s2, s0, s1; print s2; exit zero`,
    );
    expect(run(twice, written({}, [stuck('ru2.p0', 1), stuck('ru1.p0', 1, 2000)]))).toMatchObject({
      outcome: 'due',
      output: RIGHT,
      detail: expect.stringContaining('no spare'),
    });
  });

  it('takes a fault that goes away during diagnosis for a transient', () => {
    const { struck } = run(product(), written({}, [stuck('ru2.p0', 1)])).faults[0];
    const result = run(product(), written({}, [{ ...stuck('ru2.p0', 1), duration: struck + 90 }]));
    expect(textsOf(result, 'recovery')).toEqual([expect.stringContaining('transient')]);
    expect(result.output).toBe(RIGHT);
  });

  it('misses a multiple of its modulus, and everything with the check off', () => {
    expect(run(product(1, 3), written({}, [stuck('ru0.x1', 1)]))).toMatchObject({
      outcome: 'sdc',
      output: '9\n',
    });
    expect(run(product(1, 3), written({ modulus: 7 }, [stuck('ru0.x1', 1)]))).toMatchObject({
      outcome: 'recovered',
      output: '3\n',
    });
    expect(run(product(), written({ check: 'off' }, [stuck('ru2.p0', 1)])).output).toBe(`${0x230023}\n`);
    expect(run(product(), written({ spare: 'off' }, [stuck('ru2.p0', 1)])).outcome).toBe('due');
  });

  it.each([
    ['baseline', 'ru2.p0', 'sdc'],
    ['remod', 'ru2.p0', 'recovered'],
    ['remod', 'p2', 'sdc'],
    ['tmr', 'copy1.p2', 'masked'],
    ['duplicate', 'copy1.p2', 'due'],
  ])('as %s with %s stuck ends in %s', (design, net, outcome) => {
    expect(run(product(), written({ design }, [stuck(net, 1)])).outcome).toBe(outcome);
  });

  it('gives signed high words through the netlist, and takes a transistor defect', () => {
    const signed = assemble(`li s0, -7; li s1, 0x80000003
      mulh s2, s0, s1; print s2; mulhsu s2, s0, s1; print s2; mulhu s2, s0, s1; print s2; exit zero`);
    expect(run(signed, written({}, [stuck('ru4.p0', 1)])).output).toBe(run(signed).output);
    const defect = { site: 'multiplier.gate', net: 'ru0.p0', defect: 'n1 stuck-on', cycle: 0 };
    expect(
      textsOf(
        run(product(2, 2), written({ pipelined: 'off' }, [{ ...defect, defect: 'p3 drain-source' }])),
        'recovery',
      ),
    ).toEqual([expect.stringContaining('RU0 is faulty')]);
    expect(() => start(product(), written({}, [{ ...defect, defect: 'n9 stuck-on' }]))).toThrow(
      /defect: unknown transistor "n9"/,
    );
    expect(() => start(product(), written({}, [stuck('ru2.q0', 1)]))).toThrow(
      /net: the circuit has no net "ru2.q0"/,
    );
  });

  it('diagnoses itself, swaps its spare in and finishes a real program', () => {
    const result = run('multiply', written({}, [{ ...stuck('ru1.p9', 0), from: 'region' }]));
    expect(result).toMatchObject({
      outcome: 'recovered',
      output: outputOf('multiply'),
      stats: { 'multiplier.repairs': 1 },
    });
  });
});

describeWith([CROSS_GCC], 'reduced precision checking in a core', () => {
  const written = under('reduced-precision-checking');
  const TWO = `${0x4000_0000}\n`;
  const sum = () =>
    assemble('li s0, 0x3f800000; fmv.w.x f1, s0; fadd.s f1, f1, f1; fmv.x.w s0, f1; print s0; exit zero');
  // The move into f1 is the unit's first result.
  const flip = (bit, more) => [{ site: 'core.result', unit: 'fpu', index: 1, bit, cycle: 0, ...more }];

  it('replays once after a flip, and raises an alarm at the third failure', () => {
    expect(run(sum(), written({}, flip(23)))).toMatchObject({
      outcome: 'recovered',
      output: TWO,
      stats: { 'adder.mismatches': 1 },
    });
    expect(run(sum(), written({}, flip(23, { model: 'stuck-at-1' })))).toMatchObject({
      outcome: 'due',
      output: '',
      stats: { 'adder.mismatches': 3 },
    });
    expect(run(sum(), written({ onMismatch: 'alarm' }, flip(23)))).toMatchObject({
      outcome: 'due',
      stats: { 'adder.mismatches': 1 },
    });
  });

  it('commits 4.0 without the exponents, and a small error always', () => {
    expect(run(sum(), written({ compareExponent: 'off' }, flip(23)))).toMatchObject({
      outcome: 'sdc',
      output: `${0x4080_0000}\n`,
    });
    expect(run(sum(), written({}, flip(16))).outcome).toBe('sdc');
    expect(run(sum(), written({ checker: 'duplicate' }, flip(0))).outcome).toBe('recovered');
  });

  it('takes the sum and the verdict from the netlist', () => {
    const struck = (net, settings) =>
      run(sum(), written(settings, [{ site: 'adder.single.gate', net, cycle: 0 }]));
    expect(struck('sum23')).toMatchObject({ outcome: 'recovered', output: TWO });
    expect(struck('sum3').output).toBe(`${0x4000_0008}\n`);
    expect(struck('chk12').outcome).toBe('recovered');
    expect(struck('sum23', { checker: 'none' }).outcome).toBe('sdc');
  });

  it('when lazy delays the commit, and no dependant', () => {
    const chain =
      assemble(`li s3, 2; again: rdcycle s1; .rept 40; fadd.d f1, f1, f1; .endr; rdcycle s2; addi s3, s3, -1; bnez s3, again
      sub s2, s2, s1; print s2; exit zero`);
    const [lazy, eager] = ['on', 'off'].map((value) => Number(run(chain, written({ lazy: value })).output));
    expect(lazy - eager).toBe(1);
  });

  it('runs a real program through a netlist whose checker is dead', () => {
    const fault = { site: 'adder.double.gate', net: 'error', model: 'stuck-at-0', cycle: 0 };
    const { outcome, faults, stats } = run('fft', written({}, [fault]));
    expect([outcome, faults[0].strikes]).toEqual(['masked', stats['adder.checked'] + stats['adder.skipped']]);
    expect(stats['adder.operations']).toBeGreaterThan(faults[0].strikes);
  });
});
