/** The circuit bench against Icarus Verilog on the same netlists, and the time that the three full studies take. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BenchRun, resolveBench } from '../../dist/library.js';
import { compileWithIcarus } from '../support/icarus.ts';
import { median, ROOT, verdict } from './measure.ts';

const ICARUS_VECTORS = 500;
const NOTHING = new Uint8Array();
const CIRCUITS = { adder: {}, multiplier: { live: 0b1111 } };
const MODES = { sub: ['add', 'subtract'], mode: ['nearest-even'] };

const faultline = (...args) =>
  execFileSync(process.execPath, [join(ROOT, 'bin', 'faultline.js'), ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    stdio: 'pipe',
  });

function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export function benchCircuits(rounds) {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-bench-'));
  console.log(
    'Pairs of a stuck-at fault and a vector a second, on one core; target 100 times Icarus, whose compiling is not timed:',
  );
  for (const [circuit, controls] of Object.entries(CIRCUITS)) {
    const experiment = resolveBench({ bench: { circuit, model: 'stuck-at', vectors: 4096 } });
    const run = new BenchRun(experiment, { name: '', elf: NOTHING, args: [], stdin: NOTHING, files: [] });
    const { subject } = run;
    const vectors = Array.from({ length: ICARUS_VECTORS }, (_, vector) => ({
      ...controls,
      ...Object.fromEntries(
        Object.entries(subject.operandsOf(vector)).map(([name, text]) => [
          name,
          MODES[name]?.indexOf(text) ?? text,
        ]),
      ),
    }));
    const verilog = faultline('circuit', circuit, '--verilog', '--fault', run.faultAt(run.faults >> 2).name);
    const simulate = compileWithIcarus(folder, subject.netlist, verilog, vectors);
    // Loading the design is timed with one vector, and taken off.
    const load = mkdtempSync(join(folder, 'load-'));
    const begin = compileWithIcarus(load, subject.netlist, verilog, vectors.slice(0, 1));
    const rates = Array.from({ length: rounds }, () => [
      (run.faults * subject.vectors) / secondsOf(() => run.simulate()),
      (ICARUS_VECTORS - 1) / (secondsOf(simulate) - secondsOf(begin)),
    ]);
    const [ours, theirs] = [0, 1].map((side) => median(rates.map((pair) => pair[side])));
    const ratio = median(rates.map(([a, b]) => a / b));
    console.log(
      `${circuit.padEnd(11)} ${ours.toExponential(2)} against ${theirs.toFixed(0)}: ${ratio.toFixed(0)} times (${verdict(ratio >= 100)})`,
    );
  }
  console.log('Each full study, once; target 600 s:');
  for (const study of ['reduced-precision-checking', 'self-checking-multiplier', 'fault-tolerant-cache']) {
    const seconds = secondsOf(() => faultline('study', study, '--library', join(folder, 'library.db')));
    console.log(`${study.padEnd(27)} ${seconds.toFixed(0)} s (${verdict(seconds <= 600)})`);
  }
  rmSync(folder, { recursive: true });
}
