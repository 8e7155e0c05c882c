import {
  adderNetlist,
  controlsFor,
  FloatUnit,
  Hart,
  LANES,
  multiplierNetlist,
  multiplyOrDivide,
  Op,
  ParallelSimulator,
  StateRegistry,
  WordChecker,
} from '#simulator';
import { describe, expect, it } from 'vitest';
import { ADDER, MULTIPLIER, outputsOf } from '../../support/circuits.ts';
import { byEffort, seedAt } from '../../support/effort.ts';
import { randomFrom } from '../../support/random.ts';

/** For each netlist. */
const OPERANDS = byEffort({ quick: 2000, full: 10_000, soak: 1_000_000 });

/** Each case gives words for inputs, and `check` is given a reader of the outputs' words. Returns the cases that fail. */
function failuresAmong(netlist, cases, check) {
  const simulator = new ParallelSimulator(netlist);
  const failures = [];
  let batch = [];
  const flush = () => {
    simulator.settle();
    batch.forEach((one, lane) => {
      if (!check(one, (name, word = 0) => simulator.get(lane, netlist.bus(name), 32 * word)))
        failures.push(one);
    });
    batch = [];
  };
  for (const one of cases) {
    for (const name in one)
      [one[name]].flat().forEach((word, i) => simulator.set(batch.length, netlist.bus(name), word, 32 * i));
    if (batch.push(one) === LANES) flush();
  }
  flush();
  return failures.slice(0, 5);
}

describe.each([
  ['single', 8, 23],
  ['double', 11, 52],
])('the %s adder', (format, e, m) => {
  const hart = new Hart(new StateRegistry(), 0, 0);
  const floats = new FloatUnit(hart);
  const top = format === 'double' ? 1 : 0;
  const wordsOf = (sign, exponent, mantissa) => {
    const bits =
      (((BigInt(sign) << BigInt(e)) | BigInt(exponent)) << BigInt(m)) | BigInt.asUintN(m, mantissa);
    return [Number(BigInt.asIntN(32, bits)), top ? Number(BigInt.asIntN(32, bits >> 32n)) : -1];
  };
  const most = 2 ** e - 1;

  function* cases(count) {
    const edges = [0, 1].flatMap((sign) =>
      [0, 1, 2, m + 1, m + 2, most - 2 - m, most - 1, most].flatMap((exponent) =>
        [0n, 1n, 1n << BigInt(m - 1), -1n].map((mantissa) => wordsOf(sign, exponent, mantissa)),
      ),
    );
    for (const a of edges)
      for (const b of edges)
        for (let mode = 0; mode < 5; mode++) yield { a, b, sub: (a[0] ^ mode) & 1, mode };
    const { word, below, chance, pick } = randomFrom(seedAt(e));
    // Runs of ones and zeros make ties and long carries.
    const mantissa = () =>
      chance(0.3)
        ? (-1n << BigInt(below(m))) ^ (-1n << BigInt(below(m + 1)))
        : (BigInt(word()) << 32n) | BigInt(word());
    for (let i = 0; i < count; i++) {
      const first = pick([below(most + 1), below(most + 1), below(m), most - below(3)]);
      const second = chance(0.1)
        ? below(most + 1)
        : Math.min(most, Math.max(0, first + pick([below(3) - 1, below(2 * m + 9) - m - 4])));
      const [a, b] = [first, second].map((exponent) => wordsOf(below(2), exponent, mantissa()));
      yield { a, b, sub: below(2), mode: i % 5 };
    }
  }

  it.each([
    [{}, OPERANDS],
    [{ mantissaBits: 18, checkerRounds: 'on' }, OPERANDS / 10],
    [{ mantissaBits: 2 }, OPERANDS / 10],
  ])(
    'with %o gives the sums of the instruction set, the checker of the words, and no alarm',
    (settings, count) => {
      const design = { ...ADDER, format, ...settings };
      const [netlist, checker] = [adderNetlist(design), new WordChecker(design)];
      const isRight = ({ a, b, sub, mode }, output) => {
        hart.floatWords.set([...a, ...b], 2);
        floats.execute(
          sub ? Op.Fsub : Op.Fadd,
          (top << 25) | (2 << 20) | (1 << 15) | (mode << 12) | (3 << 7),
          0,
        );
        const [first, second] = [a[top], b[top] ^ (sub << 31)];
        const isValid = checker.isValid(first, second);
        const narrow = output('chk') << (31 - e - design.mantissaBits);
        return (
          output('sum') === hart.floatWords[6] &&
          output('sum', top) === hart.floatWords[6 + top] &&
          output('error') === 0 &&
          output('checked') === Number(isValid) &&
          (!isValid ||
            (narrow === checker.sum(first, second) && !checker.objects(first, second, output('sum', top))))
        );
      };
      expect(failuresAmong(netlist, cases(count), isRight)).toEqual([]);
    },
  );
});

describe('reduced precision checking', () => {
  const added = (a, b, settings = {}) => outputsOf(adderNetlist({ ...ADDER, ...settings }), { a, b });
  const apart = ({ sum, chk }) => Number(((sum >> 15n) & 0xffffn) - (chk & 0xffffn));

  it.each([
    [0xcfb4e423, 0xc5504372, 'off', 0xcfb4e42an, 0x19f69n, 0, 1n],
    [0x2e910910, 0x325bf82b, 'off', 0x325d1a3dn, 0x064b9n, 1, 1n],
    [0x3d33860f, 0x3dea0e22, 'on', 0x3e21e895n, 0x07c44n, -1, 1n],
    [0x3d33860f, 0x3dea0e22, 'off', 0x3e21e895n, 0x07c43n, 0, 1n],
    [0xc8976b34, 0x4c00b0fe, 'off', 0x4bff044fn, 0x097fdn, 1, 1n],
    [0xadb8e7dc, 0x2dbf25ab, 'off', 0x2b47b9e0n, 0x056a0n, -17, 0n],
  ])("passes a case of the paper's Figure 2 (%#)", (a, b, checkerRounds, sum, chk, distance, checked) => {
    expect(added(a, b, { checkerRounds })).toEqual({ sum, chk, checked, error: 0n });
    expect(apart({ sum, chk })).toBe(distance);
  });

  it('accepts the top of its window, but only by adjusting', () => {
    expect(added(0x3f807fff, 0xbe808000)).toMatchObject({ sum: 0x3f40bffen, error: 0n });
    expect(apart(added(0x3f807fff, 0xbe808000))).toBe(2);
    expect(added(0x3f807fff, 0xbe808000, { adjust: 'off' }).error).toBe(1n);
    expect(added(0x2e910910, 0x325bf82b, { adjust: 'off' }).error).toBe(1n);
  });

  /** Whether the netlist, and the words, object when the sum is forced to a value. */
  function objections(a, b, forced, settings = {}) {
    const design = { ...ADDER, ...settings };
    const [netlist, checker] = [adderNetlist(design), new WordChecker(design)];
    const forces = netlist
      .bus('sum')
      .map((net, bit) => ({ net, sources: [], forces: [{ net, table: (forced >>> bit) & 1 }] }));
    const byGates = outputsOf(netlist, { a, b }, forces).error === 1n;
    expect(checker.isValid(a, b) && checker.objects(a, b, forced)).toBe(byGates);
    return byGates;
  }

  it('misses bits 0 to 16 of 1 + 1, and reports the rest', () => {
    const reported = Array.from({ length: 32 }, (_, bit) =>
      objections(0x3f800000, 0x3f800000, 0x40000000 ^ (1 << bit)),
    );
    expect(reported).toEqual(reported.map((_, bit) => bit > 16));
  });

  it('lets an error near the bound escape, and any error after a cancellation', () => {
    expect(added(0x3f818000, 0xbc007fff).sum).toBe(0x3f807f00n);
    expect(objections(0x3f818000, 0xbc007fff, 0x3f81ffff)).toBe(false);
    expect(objections(0x3f818000, 0xbc007fff, 0x3f820000)).toBe(true);
    expect(objections(0x3fc00000, 0xbf800000, 0x7f000000)).toBe(false);
    expect(objections(0x3f800000, 0x3f800000, 0x40800000, { compareExponent: 'off' })).toBe(false);
  });
});

describe('the multiplier', () => {
  function* cases(design, count) {
    const { word, below } = randomFrom(seedAt(7));
    const edges = [0, 1, 2, 3, 0xffff, 0x10000, 0x7fffffff, 1 << 31, -2, -1, 0x55555555];
    const pairs = edges.flatMap((x) => edges.map((y) => [x, y]));
    for (let i = 0; i < count + pairs.length; i++) {
      const [x, y] = pairs[i] ?? [word(), word()];
      yield { x, y, ...controlsFor(design, below(5), below(3)), swap: below(2) };
    }
  }

  it.each([
    [{}, OPERANDS],
    [{ modulus: '7', pipelined: 'on' }, OPERANDS],
    ...['baseline', 'remod', 'tmr', 'duplicate'].map((design) => [{ design }, OPERANDS]),
  ])('with %o multiplies whichever unit is mapped out, with no alarm', (settings, count) => {
    const design = { ...MULTIPLIER, ...settings };
    const isRight = ({ x, y }, output) =>
      output('p') === multiplyOrDivide(Op.Mul, x | 0, y | 0) &&
      output('p', 1) === multiplyOrDivide(Op.Mulhu, x | 0, y | 0) &&
      (design.design === 'remod' || output('error') === 0);
    expect(failuresAmong(multiplierNetlist(design), cases(design, count), isRight)).toEqual([]);
  });
});
