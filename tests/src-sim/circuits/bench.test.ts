import { readFileSync } from 'node:fs';
import {
  adderNetlist,
  BENCH_LIMITS,
  controlsFor,
  InputError,
  listFaults,
  multiplierNetlist,
  readBench,
  readNetFault,
  toVerilog,
} from '#simulator';
import { describe, expect, it } from 'vitest';
import { ADDER, benchOf, C17, MULTIPLIER, outputsOf, runBench } from '../../support/circuits.ts';
import { byEffort, FULL, seedAt } from '../../support/effort.ts';
import { compileWithIcarus } from '../../support/icarus.ts';
import { randomFrom } from '../../support/random.ts';
import { elfPathOf } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const scratchFolder = scratchFolders();
const FILE = { netlist: 'test.bench' };
const MODELS = ['stuck-at', 'inverted', 'bridge', 'transistor'];
const WIDE = `INPUT(a)\nINPUT(wire)\nINPUT(c[0])\nOUTPUT(a)\nOUTPUT(y)\nOUTPUT(z)
  y = NOR(k, q, n)\nk = XNOR(a, wire, c[0], a)\nq = DFF(z)\nn = NOT(b)\nb = BUFF(wire)\nz = AND(k, a, c[0])\nu = OR(a, n)`;

describe("a user's circuit", () => {
  it('gives c17 the coverage that exhaustion does', () => {
    // Written out by hand, with every stem and branch passing through `line`.
    const c17 = (bits, fault) => {
      const line = (name, value) => (fault?.startsWith(`${name} `) ? Number(fault.at(-1)) : value);
      const nand = (name, a, b) => line(name, 1 - (a & b));
      const [n1, n2, n3, n6, n7] = ['1', '2', '3', '6', '7'].map((name, i) => line(name, (bits >> i) & 1));
      const [n10, n11] = [nand('10', n1, line('3=10', n3)), nand('11', line('3=11', n3), n6)];
      const [n16, n19] = [nand('16', n2, line('11=16', n11)), nand('19', line('11=19', n11), n7)];
      return `${nand('22', n10, line('16=22', n16))}${nand('23', line('16=23', n16), n19)}`;
    };
    const { results, overall, vectors, isExhaustive } = runBench(FILE, C17);
    const detecting = ({ name }) =>
      Array.from({ length: 32 }).filter((_, bits) => c17(bits, name) !== c17(bits)).length;
    expect(results.map(({ counts }) => counts.detected)).toEqual(
      results.map(({ fault }) => detecting(fault)),
    );
    expect({ vectors, isExhaustive, ...overall }).toMatchObject({
      vectors: 32,
      isExhaustive: true,
      gates: 6,
      transistors: 24,
      faults: 34,
      exposed: 34,
      escapes: { value: 0, high: 0 },
    });
  });

  it('finds the faults that redundancy hides, and the escapes of its own checker', () => {
    const { results } = runBench(FILE, 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nt = AND(a, b)\ny = OR(a, t)');
    expect(
      results
        .filter(({ worst }) => worst === 'masked')
        .map(({ fault }) => fault.name)
        .sort(),
    ).toEqual(['a=t stuck-at-0', 'b stuck-at-0', 'b stuck-at-1', 't stuck-at-0']);
    const doubled = 'INPUT(a)\nOUTPUT(y)\nOUTPUT(e)\ny = NOT(a)\nz = NOT(a)\ne = XOR(y, z)';
    const worst = runBench({ ...FILE, alarm: 'e', model: 'inverted' }, doubled).results.map(
      (one) => `${one.fault.name}: ${one.worst}`,
    );
    expect(worst).toEqual(
      expect.arrayContaining(['a inverted: escaped', 'y inverted: detected', 'z inverted: falseAlarm']),
    );
  });

  it.each([
    ['INPUT(a)\nOUTPUT(y)\n\ny = NAND(a, a', /line 4: expected INPUT/],
    ['INPUT(a)\r\nOUTPUT(y)\r\ny = MAJ(a, a)', /line 3: unknown gate "MAJ"/],
    ['INPUT(a)\nOUTPUT(y)\ny = NOT(a, a)', /line 3: NOT takes one input/],
    ['INPUT(a)\nOUTPUT(y)\ny = AND(a, )', /line 3: a name is missing/],
    [
      'INPUT(alpha)\nOUTPUT(y)\ny = NOT(alpah)',
      /line 3: nothing drives "alpah"; the nearest name is "alpha"/,
    ],
    ['INPUT(a)\nOUTPUT(z)\ny = NOT(a)', /line 2: nothing drives "z"/],
    ['INPUT(a)\nOUTPUT(a)\na = NOT(a)', /line 3: "a" is already driven on line 1/],
    ['INPUT(a)\nOUTPUT(y)\ny = NOT(p)\np = AND(a, q)\nq = NOT(p)', /line 4: "p" depends on itself through q/],
    ['# nothing', /no circuit/],
    [`INPUT(${'a'.repeat(101)})`, /line 1: .* up to 100 ASCII/],
    [`y = AND(${'a,'.repeat(300)}a)`, /line 1: the limit is 256/],
    [
      Array.from({ length: BENCH_LIMITS.signals + 1 }, (_, i) => `INPUT(a${i})`).join('\n'),
      /line 50001: the limit is 50,000/,
    ],
  ])('is refused with its line (%#)', (text, message) => {
    expect(() => readBench(text, 'bad.bench')).toThrow(message);
  });

  it('may be as deep as it is large', () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => `n${i + 1} = NOT(n${i})`).reverse();
    const { overall } = runBench({ ...FILE, sample: 10 }, `INPUT(n0)\nOUTPUT(n20000)\n${chain.join('\n')}`);
    expect(overall).toMatchObject({ gates: 20_000, faults: 10, exposed: 10 });
  });

  it('is read or refused cleanly, however it is damaged', () => {
    const { below, pick } = randomFrom(seedAt(17));
    const pieces = [
      '(',
      ')',
      ',',
      '=',
      '\n',
      '#',
      ' ',
      '\0',
      'é',
      'DFF',
      'NOT',
      'INPUT',
      '__proto__',
      '22',
      '10',
      'k',
      '',
    ];
    const fates = Array.from({ length: byEffort({ quick: 600, soak: 18_000 }) }, () => {
      let text = pick([C17, WIDE]);
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const at = below(text.length);
        text = text.slice(0, at) + pick(pieces) + text.slice(at + below(4));
      }
      try {
        const run = benchOf({ ...FILE, model: pick(['stuck-at', 'bridge']), vectors: 8 }, text);
        run.simulate();
        return toVerilog(run.subject.netlist) && 'read';
      } catch (error) {
        return error instanceof InputError && /test\.bench/.test(error.message)
          ? 'refused'
          : `${error.stack} for ${text}`;
      }
    });
    expect([...new Set(fates)].sort()).toEqual(['read', 'refused']);
  });
});

describe('the bit-parallel simulator', () => {
  it.each([
    { circuit: 'adder', rounding: 'all' },
    { circuit: 'multiplier' },
    { circuit: 'multiplier', design: 'remod' },
    { circuit: 'multiplier-block', block: 'slice' },
  ])('gives the verdicts of one vector at a time, for %o', (settings) => {
    for (const model of MODELS) {
      const run = benchOf({ ...settings, model, vectors: 3, sample: 6 });
      for (const { fault, counts } of run.simulate()) {
        const verdicts = [0, 1, 2].map(
          (vector) => run.subject.probe(fault.name, run.subject.operandsOf(vector)).verdict,
        );
        expect(
          Object.entries(counts)
            .flatMap(([verdict, count]) => new Array(count).fill(verdict))
            .sort(),
          fault.name,
        ).toEqual(verdicts.sort());
      }
    }
  });

  it('finds no escape from a stuck gate output in a 4 × 4 multiplier, and a third from its operands', () => {
    const { blocks, vectors } = runBench({ circuit: 'multiplier-block', model: 'stuck-at' });
    // Five of the fifteen factors that show a wrong operand bit are multiples of 3.
    expect([vectors, blocks[0].escapes.value, blocks[1].escapes.value]).toEqual([256, 5 / 15, 0]);
  });

  it('keeps the errors that escape the adder under the bound, and counts unchecked ones apart', () => {
    const { overall } = runBench({ circuit: 'adder', mantissaBits: 6, vectors: 1000 });
    expect(overall.relativeError.peak).toBeLessThan(2 ** -4);
    expect(overall.relativeError.peak).toBeGreaterThan(2 ** -5);
    expect(overall.counts.unchecked).toBeGreaterThan(0);
  });

  it("takes a program's operands, and says if it has none", () => {
    const recorded = (program) =>
      benchOf({ circuit: 'adder', operands: 'program', program }, readFileSync(elfPathOf(program)), program);
    expect(recorded('nbody').subject.operandsOf(0)).toMatchObject({
      mode: 'nearest-even',
      a: expect.stringMatching(/^0x[3-4b-c0]/),
    });
    expect(() => recorded('sha')).toThrow(/sha makes no single-precision additions/);
  });
});

describeWith(['iverilog', 'vvp'], 'exported Verilog under Icarus', FULL, () => {
  it.each([
    ['the adder', () => adderNetlist(ADDER), {}],
    ['the multiplier', () => multiplierNetlist(MULTIPLIER), controlsFor(MULTIPLIER, 2)],
    ['a file', () => readBench(WIDE, 'wide.bench'), {}],
  ])('agrees for %s, without a fault and with one of each model', (_, build, controls) => {
    const [netlist, folder] = [build(), scratchFolder()];
    const { word, below } = randomFrom(seedAt(5));
    const vectors = Array.from({ length: byEffort({ quick: 12, soak: 200 }) }, () => ({
      ...Object.fromEntries(
        [...netlist.inputs].map(([name, { length }]) => [
          name,
          name === 'mode' ? below(5) : word() % 2 ** length,
        ]),
      ),
      ...controls,
    }));
    const ours = (faults) => vectors.map((vector) => outputsOf(netlist, vector, faults));
    const isSeen = (fault) =>
      ours([fault]).some((outputs, i) =>
        Object.keys(outputs).some((name) => outputs[name] !== right[i][name]),
      );
    const right = ours([]);
    expect(compileWithIcarus(folder, netlist, toVerilog(netlist), vectors)()).toEqual(right);
    for (const model of MODELS) {
      const names = listFaults(netlist, model);
      let fault;
      do fault = readNetFault(netlist, names.at(below(names.count)).name);
      while (!isSeen(fault));
      expect(compileWithIcarus(folder, netlist, toVerilog(netlist, fault), vectors)(), fault.name).toEqual(
        ours([fault]),
      );
    }
  });
});
