import { addResults, BenchRun, Evaluator, resolveBench, summariseBench } from '#simulator';
import { inputsOf } from './runs.ts';

export const C17 = `# The smallest ISCAS-85 circuit
INPUT(1)
INPUT(2)
INPUT(3)
INPUT(6)
INPUT(7)
OUTPUT(22)
OUTPUT(23)
10 = NAND(1, 3)
11 = NAND(3, 6)
16 = NAND(2, 11)
19 = NAND(11, 7)
22 = NAND(10, 16)
23 = NAND(16, 19)
`;

export const ADDER = {
  format: 'single',
  checker: 'reduced',
  mantissaBits: 8,
  checkerRounds: 'off',
  adjust: 'on',
  compareExponent: 'on',
};
export const MULTIPLIER = { design: 'selfChecking', pipelined: 'off', modulus: '3' };

/** `file` is the text of a netlist, or a workload's bytes. */
export function benchOf(bench, file = '', name = 'test.bench') {
  const bytes = typeof file === 'string' ? new TextEncoder().encode(file) : file;
  return new BenchRun(resolveBench({ bench }), { ...inputsOf(bytes), name });
}

export function runBench(...given) {
  const run = benchOf(...given);
  const results = run.simulate();
  return { results, ...summariseBench(addResults(run.plan(), results)) };
}

/** Every output for some inputs, all as big integers. */
export function outputsOf(netlist, inputs, faults = [], gates = new Evaluator(netlist)) {
  for (const [name, bus] of netlist.inputs)
    for (let from = 0; from < bus.length; from += 32)
      gates.set(bus, Number(BigInt.asIntN(32, BigInt(inputs[name] ?? 0) >> BigInt(from))), from);
  gates.run(faults);
  const valueOf = (bus) => bus.reduceRight((value, net) => 2n * value + BigInt(gates.get([net])), 0n);
  return Object.fromEntries([...netlist.outputs].map(([name, bus]) => [name, valueOf(bus)]));
}
