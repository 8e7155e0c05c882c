/** The simulator's speed against QEMU's, and its peak memory. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { elfOf, emulate, geometricMean, median, ROOT, simulate, verdict } from './measure.ts';

/** The two core models are compared over this many of a program's first instructions. */
const START = 40e6;
const ratio = (value) => `1/${(1 / value).toFixed(1)}`;

function buildKernel() {
  const elf = join(ROOT, 'test-results', 'kernel.elf');
  mkdirSync(join(ROOT, 'test-results'), { recursive: true });
  execFileSync(process.execPath, [
    join(ROOT, 'bin', 'faultline.js'),
    'cc',
    join(import.meta.dirname, 'kernel.c'),
    '-o',
    elf,
  ]);
  return elf;
}

/** Million instructions a second. QEMU's start-up, which its `test` run shows, is left out of its time. */
function ratesOf(elf, rounds) {
  const samples = Array.from({ length: rounds }, () => {
    const qemuSeconds = emulate(elf, 'large') - emulate(elf, 'test');
    const inOrder = simulate(elf, ['large'], { machine: { cores: 1 } });
    if (inOrder.outcome !== 'completed') throw new Error(`${elf} ended in a ${inOrder.outcome}`);
    const rateOf = ({ instructions, seconds }) => instructions / seconds;
    const [inOrderStart, outOfOrderStart] = ['in-order', 'out-of-order'].map((model) =>
      rateOf(
        simulate(elf, ['large'], { machine: { cores: 1, core: { model } }, limits: { instructions: START } }),
      ),
    );
    return [inOrder.instructions / qemuSeconds, rateOf(inOrder), inOrderStart, outOfOrderStart];
  });
  return [0, 1, 2, 3].map((column) => median(samples.map((sample) => sample[column])) / 1e6);
}

export function benchSpeed(rounds) {
  console.log('In million instructions a second:');
  const row = (...cells) =>
    console.log(cells.map((cell, i) => (i ? String(cell).padStart(15) : cell.padEnd(8))).join(''));
  row('', 'QEMU', 'in-order', 'against QEMU', 'out-of-order', 'against in-order'.padStart(18));
  const programs = {
    kernel: buildKernel(),
    ...Object.fromEntries(['radix', 'lu', 'bank'].map((id) => [id, elfOf(id)])),
  };
  const ratios = Object.entries(programs).map(([name, elf]) => {
    const [qemu, inOrder, inOrderStart, outOfOrder] = ratesOf(elf, rounds);
    row(
      name,
      qemu.toFixed(0),
      inOrder.toFixed(1),
      ratio(inOrder / qemu),
      outOfOrder.toFixed(1),
      ratio(outOfOrder / inOrderStart).padStart(18),
    );
    return [inOrder / qemu, outOfOrder / inOrderStart];
  });

  console.log();
  [
    ['In-order against QEMU', 1 / 30],
    ['Out-of-order against in-order', 1 / 5],
  ].forEach(([title, target], column) => {
    const values = ratios.map((pair) => pair[column]);
    const [mean, worst] = [geometricMean(values), Math.min(...values)];
    console.log(
      `${title}, target ${ratio(target)}: geometric mean ${ratio(mean)} (${verdict(mean >= target)}), worst ${ratio(worst)} (${verdict(worst >= target)})`,
    );
  });
  const { bytes } = simulate(elfOf('fft'), ['small'], {
    preset: 'torus-16',
    machine: { memory: { size: '2 GiB' } },
  });
  console.log(
    `16 cores with 2 GiB of memory, target 300 MB: ${(bytes / 1e6).toFixed(0)} MB (${verdict(bytes < 300e6)})`,
  );
}
