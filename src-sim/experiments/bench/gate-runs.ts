import type { NetFault } from '../../circuits/net-faults.ts';
import { HIGH, LOW } from '../../circuits/netlist.ts';
import { LANES, ParallelSimulator, WORDS } from '../../circuits/parallel.ts';
import type { Harness, Put } from './harness.ts';
import { emptyTally, type FaultTally, note, type Verdict } from './subject.ts';

function ones(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const lowestLane = (word: number): number => 31 - Math.clz32(word & -word);

/** Takes faults through a netlist, a batch of vectors at a time, and gives each pair its verdict. */
export class GateRuns {
  private readonly first: ParallelSimulator;
  /** The pass that gives the alarm. */
  private readonly last: ParallelSimulator;
  private readonly wrong = new Int32Array(WORDS);
  private readonly unknown = new Int32Array(2 * WORDS);
  /** For each lane, its fault-free result as two words and as a number. */
  private readonly rightWords = new Int32Array(2 * LANES);
  private readonly rightValues = new Float64Array(LANES);

  constructor(
    private readonly harness: Harness,
    private readonly draw: (vector: number, put: Put) => void,
  ) {
    const { netlist, controls = {}, recheck } = harness;
    this.first = new ParallelSimulator(netlist);
    this.last = recheck ? new ParallelSimulator(netlist) : this.first;
    for (let lane = 0; lane < LANES; lane++) {
      for (const [name, value] of Object.entries(controls)) this.first.set(lane, netlist.bus(name), value);
      for (const [name, value] of Object.entries(recheck?.controls ?? {}))
        this.last.set(lane, netlist.bus(name), value);
    }
  }

  run(faults: readonly NetFault[], vectors: number): FaultTally[] {
    const tallies = faults.map(emptyTally);
    for (let start = 0; start < vectors; start += LANES) {
      const lanes = Math.min(LANES, vectors - start);
      this.load(start, lanes);
      faults.forEach((fault, place) => this.judge(fault, tallies[place], start, lanes));
    }
    return tallies;
  }

  private load(start: number, lanes: number): void {
    const { first, last, harness, rightWords } = this;
    for (const pass of new Set([first, last])) {
      for (let lane = 0; lane < lanes; lane++)
        this.draw(start + lane, (bus, value, from) => pass.set(lane, bus, value, from));
      if (pass !== first)
        this.handOver((to, from) => pass.words.set(first.words.subarray(from, from + WORDS), to * WORDS));
      pass.settle();
    }
    for (let lane = 0; lane < lanes && harness.numberOf; lane++) {
      for (const half of [0, 1]) rightWords[2 * lane + half] = first.get(lane, harness.result, 32 * half);
      this.rightValues[lane] = harness.numberOf(rightWords[2 * lane], rightWords[2 * lane + 1], true);
    }
  }

  private handOver(copy: (net: number, from: number) => void): void {
    const { from = [], to = [] } = this.harness.recheck ?? {};
    to.forEach((net, bit) => copy(net, this.first.at[from[bit]]));
  }

  private judge(fault: NetFault, tally: FaultTally, start: number, lanes: number): void {
    const { first, last, harness, wrong, unknown } = this;
    first.lookUp(fault.unknown, fault.sources, unknown);
    last.lookUp(fault.unknown, fault.sources, unknown, WORDS);
    first.strike(fault);
    if (last !== first) {
      this.handOver((net, from) => last.replace(net, first.words, from));
      last.strike(fault);
    }
    first.differences(harness.result, wrong);
    const count = (verdict: Verdict, word: number, found: number): void => {
      if (found !== 0) note(tally, verdict, start + 32 * word + lowestLane(found), ones(found));
    };
    for (let word = 0; 32 * word < lanes; word++) {
      const present = lanes - 32 * word >= 32 ? -1 : ~(-1 << lanes);
      const known = present & ~(unknown[word] | unknown[WORDS + word]);
      let alarm = harness.alarm ? LOW : wrong[word];
      for (const net of harness.alarm ?? []) alarm |= last.words[last.at[net] + word];
      const checked = first.words[(harness.checked ?? HIGH) * WORDS + word];
      const silent = known & wrong[word] & ~alarm;
      tally.counts.masked += ones(known & ~wrong[word] & ~alarm);
      count('unknown', word, present & ~known);
      count('falseAlarm', word, known & ~wrong[word] & alarm);
      count('detected', word, known & wrong[word] & alarm);
      count('unchecked', word, silent & ~checked);
      count('escaped', word, silent & checked);
      if (harness.numberOf && (silent & checked) !== 0) this.measure(tally, word, silent & checked);
    }
    first.heal();
    last.heal();
  }

  /** The relative errors of some lanes of one word. */
  private measure({ errors }: FaultTally, word: number, lanes: number): void {
    const { words, at } = this.first;
    const { result, numberOf } = this.harness;
    const actual = this.rightWords.slice(64 * word, 64 * word + 64);
    for (let bit = 0; bit < result.length; bit++) {
      let flipped = lanes & (words[at[result[bit]] + word] ^ words[result[bit] * WORDS + word]);
      for (; flipped !== 0; flipped &= flipped - 1) actual[2 * lowestLane(flipped) + (bit >> 5)] ^= 1 << bit;
    }
    for (; lanes !== 0 && numberOf; lanes &= lanes - 1) {
      const lane = lowestLane(lanes);
      const error = Math.abs(
        numberOf(actual[2 * lane], actual[2 * lane + 1], false) / this.rightValues[32 * word + lane] - 1,
      );
      if (Number.isNaN(error)) continue;
      errors.count++;
      errors.sum += error;
      errors.squares += error * error;
      errors.peak = Math.max(errors.peak, error);
    }
  }
}
