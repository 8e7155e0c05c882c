/** The simulator's speed against QEMU's, how that scales, and its start-up time and peak memory. */
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { elfOf, emulate, geometricMean, median, ROOT, simulate, verdict } from './measure.ts';

/** Machines are compared with each other over this many of a program's first instructions. */
const START = 60e6;
const CLI = join(ROOT, 'bin', 'faultline.js');
const MACHINES = {
  one: { cores: 1 },
  outOfOrder: { cores: 1, core: { model: 'out-of-order' } },
  sixteen: { cores: 16, coherence: { kind: 'directory' } },
  sixtyFour: { cores: 64, coherence: { kind: 'directory' } },
};
const ratio = (value) => `1/${(1 / value).toFixed(1)}`;
const rateOf = ({ instructions, seconds }) => instructions / seconds / 1e6;

function build(name) {
  const elf = join(ROOT, 'test-results', `${name}.elf`);
  mkdirSync(join(ROOT, 'test-results'), { recursive: true });
  execFileSync(process.execPath, [CLI, 'cc', join(import.meta.dirname, `${name}.c`), '-o', elf]);
  return elf;
}

/** QEMU's start-up, which its `test` run shows, is left out of its time. The kernel has only one thread. */
function measure(elf, isParallel) {
  const seconds = emulate(elf, 'large') - emulate(elf, 'test');
  const whole = simulate(elf, ['large'], { machine: MACHINES.one });
  if (whole.outcome !== 'completed') throw new Error(`${elf} ended in a ${whole.outcome}`);
  const [one, ...others] = Object.values(MACHINES)
    .slice(0, isParallel ? undefined : 2)
    .map((machine) => rateOf(simulate(elf, ['large'], { machine, limits: { instructions: START } })));
  const qemu = rateOf({ ...whole, seconds });
  return [qemu, rateOf(whole), rateOf(whole) / qemu, ...others.map((rate) => rate / one)];
}

function report(title, target, values) {
  const mean = geometricMean(values.filter((value) => value !== undefined));
  console.log(`${title}, target ${ratio(target)}: ${ratio(mean)} (${verdict(mean >= target)})`);
}

function benchRates(rounds) {
  const row = (name, ...cells) =>
    console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(15)).join(''));
  console.log('In million instructions a second, and as ratios:');
  row('', 'QEMU', 'in-order', 'against QEMU', 'out-of-order', '16 cores', '64 cores');
  const programs = {
    kernel: build('kernel'),
    ...Object.fromEntries(['radix', 'lu', 'nbody', 'fft', 'bank'].map((id) => [id, elfOf(id)])),
  };
  const [kernel, radix, lu, nbody, fft, bank] = Object.entries(programs).map(([name, elf]) => {
    const samples = Array.from({ length: rounds }, () => measure(elf, name !== 'kernel'));
    const [qemu, own, ...ratios] = samples[0].map((_, column) =>
      median(samples.map((sample) => sample[column])),
    );
    row(name, qemu.toFixed(0), own.toFixed(1), ...ratios.map(ratio));
    return ratios;
  });
  const column = (index) => [kernel, radix, lu, nbody, fft, bank].map((ratios) => ratios[index]);
  console.log('\nGeometric means:');
  report('Integer code against QEMU', 1 / 14, [kernel[0], radix[0]]);
  report('Floating-point code against QEMU', 1 / 8, [lu[0], nbody[0], fft[0]]);
  report('All against QEMU', 1 / 30, column(0));
  report('Out-of-order against in-order', 1 / 4, column(1));
  report('16 cores against one', 1 / 2, column(2));
  report('64 cores against one', 1 / 3, column(3));
}

function benchLength() {
  const [short, long] = [10e6, 100e6].map((instructions) =>
    simulate(elfOf('bank'), ['large'], { limits: { instructions } }),
  );
  const growth = (10 * rateOf(short)) / rateOf(long);
  const memory = [short, long].map(({ bytes }) => (bytes / 1e6).toFixed(0)).join(' and ');
  console.log(
    `Ten times the instructions, target 11: ${growth.toFixed(1)} times the time (${verdict(growth <= 11)}), ${memory} MB`,
  );
}

function benchStart() {
  const secondsOf = (...args) =>
    median(
      Array.from({ length: 5 }, () => {
        const start = performance.now();
        execFileSync(process.execPath, args, { stdio: 'ignore' });
        return (performance.now() - start) / 1000;
      }),
    );
  const own = secondsOf(CLI, 'run', '--no-save', build('trivial'));
  const times = own / secondsOf('-e', '0');
  console.log(
    `A trivial run against node -e 0, target 8: ${times.toFixed(1)} times (${verdict(times <= 8)}), ${own.toFixed(2)} s`,
  );
}

export function benchSpeed(rounds) {
  benchRates(rounds);
  benchLength();
  benchStart();
  const { bytes } = simulate(elfOf('fft'), ['small'], {
    preset: 'torus-16',
    machine: { memory: { size: '2 GiB' } },
  });
  console.log(
    `16 cores with 2 GiB of memory, target 300 MB: ${(bytes / 1e6).toFixed(0)} MB (${verdict(bytes < 300e6)})`,
  );
}
