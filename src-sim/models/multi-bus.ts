/** Luo's queueing model (chapter 4): synthetic references, write-update caches, and one queue for several buses. */
import { drawsFor } from '../state/random.ts';

export interface BusModel {
  processors: number;
  buses: number;
  /** Of each cache, in bytes. */
  size: number;
  line: number;
  ways: number;
  /** Shares of all references. */
  shared: number;
  writes: number;
  missRatio: number;
  ports: 'single' | 'dual' | 'row';
  cycles: number;
  seed: number;
}

export const BUS_BYTES = 4;
const MEMORY_CYCLES = 4;
const WRITE_CYCLES = 2;
/** Of shared lines, and of each processor's private ones. The thesis gives none. */
const MEMORY_BYTES = 2 ** 24;
const FINE = 2 ** 30;

/** Table 4.1: fully associative caches of 2 to 32 KiB, with lines of 4 to 128 bytes. */
const TARGETS = [
  [0.405, 0.258, 0.17, 0.124, 0.098, 0.093],
  [0.329, 0.193, 0.12, 0.082, 0.059, 0.05],
  [0.232, 0.135, 0.08, 0.05, 0.033, 0.025],
  [0.182, 0.103, 0.06, 0.036, 0.023, 0.016],
  [0.124, 0.07, 0.04, 0.024, 0.014, 0.009],
];
const BY_WAYS = [1.515, 1.182, 1.061, 1.015];

/** NaN outside the table. */
export const targetMissRatio = ({ size, line, ways }: Pick<BusModel, 'size' | 'line' | 'ways'>): number =>
  (TARGETS[Math.log2(size) - 11]?.[Math.log2(line) - 2] ?? NaN) * (BY_WAYS[Math.log2(ways)] ?? 1);

/** A processor's next line, or -1 if it has finished. Lines below `sharedLines` are shared. */
export interface Stream {
  next(): number;
  /** Of that reference. */
  isWrite: boolean;
}

export const sharedLines = ({ line }: BusModel): number => MEMORY_BYTES / line;

const mostRepeats = ({ missRatio }: BusModel): number => Math.max(1, Math.round(2 / missRatio - 1));

/** Each new line is repeated from once to a maximum that gives the miss ratio. */
function streamOf(model: BusModel, processor: number): Stream {
  const below = drawsFor(model.seed, processor);
  const lines = sharedLines(model);
  let [line, left] = [0, 0];
  return {
    isWrite: false,
    next() {
      if (left === 0) {
        line = below(lines) + (below(FINE) < model.shared * FINE ? 0 : (processor + 1) * lines);
        left = 1 + below(mostRepeats(model));
      }
      left--;
      this.isWrite = below(FINE) < model.writes * FINE;
      return line;
    },
  };
}

/** The share of misses whose victim is dirty: a private line that one of its references wrote. */
export function dirtyShare(model: BusModel): number {
  const most = mostRepeats(model);
  let [clean, unwritten] = [0, 1];
  for (let repeats = 1; repeats <= most; repeats++) clean += (unwritten *= 1 - model.writes) / most;
  return (1 - model.shared) * (1 - clean);
}

/** What the buses can serve when they are never idle. */
export function saturatedPower(model: BusModel): number {
  const { buses, missRatio, line, shared, writes } = model;
  const words = line / BUS_BYTES;
  const misses = missRatio * (MEMORY_CYCLES + words - 1 + dirtyShare(model) * words);
  return buses / (misses + WRITE_CYCLES * (1 - missRatio) * shared * writes);
}

class Processor {
  references = 0;
  misses = 0;
  /** Cycles that it would have used, but for a snoop. */
  blocked = 0;
  /** Infinite while it queues. */
  readyAt = 0;
  /** The line of the reference in hand, and what that needs of a bus. */
  line = -1;
  busCycles = 0;
  /** The snoops in its tags end then. The last of them is for this line. */
  snoopedUntil = 0;
  snooped = -1;
  private readonly lines: Int32Array;
  private readonly used: Float64Array;
  private readonly dirty: Uint8Array;
  private readonly sets: number;

  /** The cache starts as a long run would leave it, but with lines that will not be used again. */
  constructor(
    private readonly model: BusModel,
    readonly stream: Stream,
    number: number,
  ) {
    const slots = model.size / model.line;
    const [below, share] = [drawsFor(model.seed, -1 - number), dirtyShare(model)];
    this.sets = slots / model.ways;
    this.lines = new Int32Array(slots).fill(-1);
    this.used = new Float64Array(slots);
    this.dirty = new Uint8Array(slots).map(() => (share > 0 && below(FINE) < share * FINE ? 1 : 0));
  }

  slotOf(line: number): number {
    const first = (line % this.sets) * this.model.ways;
    for (let slot = first; slot < first + this.model.ways; slot++) if (this.lines[slot] === line) return slot;
    return -1;
  }

  /** Whether a snoop keeps the reference in hand from the tags. */
  isHeldUp(): boolean {
    const { line, snooped, sets, stream } = this;
    if (this.model.ports === 'single') return true;
    if (this.model.ports === 'row') return line % sets === snooped % sets;
    return line === snooped && stream.isWrite && this.slotOf(line) >= 0;
  }

  /** Makes the reference in hand, and returns the cycles for which it needs a bus. */
  refer(): number {
    const { model, line, used, dirty } = this;
    const { isWrite } = this.stream;
    const isShared = line < sharedLines(model);
    let slot = this.slotOf(line);
    let cycles = isWrite && isShared ? WRITE_CYCLES : 0;
    if (slot < 0) {
      const first = (slot = (line % this.sets) * model.ways);
      for (let other = first + 1; other < first + model.ways; other++)
        if (used[other] < used[slot]) slot = other;
      cycles = MEMORY_CYCLES - 1 + ((1 + dirty[slot]) * model.line) / BUS_BYTES;
      this.lines[slot] = line;
      dirty[slot] = 0;
      this.misses++;
    }
    used[slot] = ++this.references;
    if (isWrite && !isShared) dirty[slot] = 1;
    return cycles;
  }
}

export interface BusResult {
  /** The sum of the processors' utilisations. */
  power: number;
  missRatio: number;
  busUtilisation: number;
  processors: Pick<Processor, 'references' | 'blocked' | 'readyAt'>[];
}

/** In each cycle free buses take the head of the queue, which the other caches snoop, and then the processors refer. */
export function simulateBuses(model: BusModel, streams?: Stream[]): BusResult {
  const processors = Array.from(
    { length: model.processors },
    (_, i) => new Processor(model, streams?.[i] ?? streamOf(model, i), i),
  );
  const freeAt = new Array<number>(model.buses).fill(0);
  const queue: Processor[] = [];
  let busy = 0;
  for (let time = 0; time < model.cycles; time++) {
    for (let bus = 0; bus < freeAt.length; bus++) {
      const head = freeAt[bus] <= time && queue.shift();
      if (!head) continue;
      head.readyAt = freeAt[bus] = time + head.busCycles;
      busy += Math.min(head.busCycles, model.cycles - time);
      for (const other of processors) {
        if (other === head) continue;
        const updates = model.ports === 'single' && head.stream.isWrite && other.slotOf(head.line) >= 0;
        other.snoopedUntil = Math.max(other.snoopedUntil, time) + (updates ? 2 : 1);
        other.snooped = head.line;
      }
      head.line = -1;
    }
    for (const one of processors) {
      if (one.readyAt > time || (one.line < 0 && (one.line = one.stream.next()) < 0)) continue;
      if (one.snoopedUntil > time && one.isHeldUp()) one.blocked++;
      else if ((one.busCycles = one.refer()) === 0) one.line = -1;
      else {
        one.readyAt = Infinity;
        queue.push(one);
      }
    }
  }
  const sum = (key: 'references' | 'misses'): number => processors.reduce((all, one) => all + one[key], 0);
  return {
    power: sum('references') / model.cycles,
    missRatio: sum('misses') / sum('references'),
    busUtilisation: busy / model.buses / model.cycles,
    processors,
  };
}
