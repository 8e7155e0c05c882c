import type { WindowControl } from '../../core/out-of-order/window-control.ts';
import type { Pipeline } from '../../core/pipeline.ts';
import type { DataRoute, Supervisor } from '../../core/supervisor.ts';
import type { Counters } from '../../declarations/statistics.ts';
import { Decoded, Field, Use } from '../../isa/decoder.ts';
import { Op } from '../../isa/operations.ts';
import type { Ports } from '../../machine/ports.ts';
import { LARGEST_ACCESS } from '../../memory/cache.ts';
import { hex } from '../../text.ts';
import { AccessQueue } from './access-queue.ts';
import { BackEnd } from './back-end.ts';
import { FuzzyDisambiguationQueue } from './fdq.ts';
import { FrontEnd } from './front-end.ts';
import { type Settings, STATISTICS } from './settings.ts';
import type { DoomedPath, ShadowRun } from './shadow-run.ts';

/** A core whose loads and stores each execute twice: at once at the L0, and in order at the L1, which decides. */
export class SlackenedCore implements Supervisor, DataRoute {
  readonly backEnd: BackEnd;
  private readonly frontEnd: FrontEnd;
  private readonly pipeline: Pipeline;
  private readonly window: WindowControl;
  private readonly fdq: FuzzyDisambiguationQueue | undefined;
  private readonly mosq: AccessQueue;
  private readonly writeBuffer: AccessQueue | undefined;
  /** `age` is the current instruction's sequence number. */
  private readonly state: { age: number; refetchAt: number };
  private readonly counts: Counters<typeof STATISTICS>;
  private readonly entries: Int32Array;
  private readonly uses: Int32Array;
  /** What the L0 gave the current load, or what the current store replaces. */
  private readonly bytes = new Uint8Array(LARGEST_ACCESS);
  private entry = 0;
  private pc = 0;

  constructor(
    private readonly ports: Ports,
    private readonly id: number,
    private readonly settings: Settings,
    private readonly shadow: ShadowRun,
  ) {
    const { state, speculation } = ports;
    this.pipeline = ports.harts.pipelineOf(id);
    this.window = speculation.windowOf(id);
    this.backEnd = new BackEnd(ports, id, settings);
    this.frontEnd = new FrontEnd(ports, id, settings, this.backEnd);
    this.fdq = settings.fdq > 0 ? new FuzzyDisambiguationQueue(ports, id, settings.fdq) : undefined;
    this.mosq = new AccessQueue(state, 'smde.mosq', 'sequencing queue', id, ports.config.core.rob);
    if (settings.writeBuffer !== 'off')
      this.writeBuffer = new AccessQueue(
        state,
        'smde.write-buffer',
        'write buffer',
        id,
        settings.writeBufferEntries,
      );
    this.state = state.data(`smde ${id}`, { age: 0, refetchAt: 0 });
    this.counts = ports.statistics.declare(STATISTICS);
    ({ entries: this.entries, uses: this.uses } = speculation.decoded);
    for (const isWrite of [false, true]) this.window.unboundQueue(isWrite);
    this.pipeline.superviseBy(this);
    this.pipeline.memory.routeThrough(this, true);
  }

  issue(entry: number, pc: number): number {
    const { pipeline, state } = this;
    const { l0 } = this.frontEnd;
    if (l0.hasWritesToCome) l0.advance(this.window.now);
    if (state.refetchAt !== 0) {
      const wait = pipeline.until(state.refetchAt);
      if (wait > 0) return wait;
      state.refetchAt = 0;
    }
    if (pipeline.isInterrupted) return pipeline.interrupt();
    this.entry = entry;
    this.pc = pc;
    const op: Op = this.entries[entry + Decoded.Fields] & Field.OpMask;
    if (op < Op.Lr || op >= Op.Csrrw || !this.writeBuffer) return 0;
    if (op !== Op.Fence) return pipeline.until(this.backEnd.pointer.drainedAt);
    this.backEnd.moveTo(this.backEnd.pointer.drainedAt);
    return 0;
  }

  commit(nextPc: number): void {
    if (this.window.takeMisprediction()) this.mispredicted(nextPc);
    this.state.age = (this.state.age + 1) | 0;
  }

  load(address: number, size: number): boolean {
    const { window, frontEnd, backEnd, bytes, counts, id, mosq } = this;
    const { memory } = this.pipeline;
    const serial = backEnd.pointer.loads + backEnd.pointer.stores;
    if (!frontEnd.l1.load(mosq.carryAddress(serial, address), size)) return false;
    const issuedAt = this.admit(address, window.issueTime(false));
    if (!frontEnd.load(address, size, issuedAt, this.state.age, bytes)) {
      const doneAt = backEnd.reload(address, size, issuedAt, window.lineAt, 0);
      window.timeAccess(doneAt, doneAt);
      return true;
    }
    mosq.carryData(serial, bytes, size);
    const frontAt = frontEnd.servedAt + this.settings.l0Latency;
    // After a hit in the L0, it is only the reload that finds the line missing from the L1.
    const missCycles = memory.hasMissed && !frontEnd.hasMissed ? Math.max(0, window.lineAt - issuedAt) : 0;
    const reloadedAt = backEnd.reload(address, size, frontAt, window.lineAt, missCycles);
    let differences = 0;
    for (let i = 0; i < size; i++) differences |= bytes[i] ^ memory.staged[i];
    counts.loads[id]++;
    if (frontEnd.hasMissed) counts.misses[id]++;
    if (differences !== 0 && this.settings.compare === 'on') this.replay(address, frontAt, reloadedAt);
    else {
      if (differences !== 0) memory.staged.set(bytes);
      window.timeAccess(frontAt, reloadedAt);
    }
    return true;
  }

  store(address: number, size: number): boolean {
    const { window, frontEnd, backEnd, bytes, mosq, writeBuffer } = this;
    const { staged } = this.pipeline.memory;
    const { loads, stores } = backEnd.pointer;
    const { age } = this.state;
    const recorded = mosq.carryAddress(loads + stores, address);
    mosq.carryData(loads + stores, staged, size);
    writeBuffer?.carryData(stores, staged, size);
    if (!frontEnd.l1.store(writeBuffer ? writeBuffer.carryAddress(stores, recorded) : recorded, size, bytes))
      return false;
    const addressAt = window.issueTime(true);
    const dataAt = Math.max(
      addressAt,
      window.readyAt((this.uses[this.entry >> 2] >> Use.Second) & Use.RegisterMask),
    );
    const executedAt = this.settings.waw === 'on' ? this.admit(address, dataAt) : dataAt;
    if (executedAt > addressAt) this.fdq?.enter(address, age, addressAt, executedAt);
    const commitAt = backEnd.store(address, size, bytes, executedAt + 1, window.lineAt, window.completedAt);
    const slot = frontEnd.reach(address, size, addressAt, age);
    if (slot >= 0)
      frontEnd.l0.write(slot, address, size, Math.max(executedAt, frontEnd.servedAt), staged, age);
    if (slot >= 0 && frontEnd.hasMissed) this.counts.misses[this.id]++;
    frontEnd.l1.keepUntil(address, backEnd.pointer.drainedAt);
    window.timeAccess(executedAt + 1, commitAt);
    return true;
  }

  /** In the back end only. */
  atomic(op: Op, address: number, operand: number): boolean {
    this.frontEnd.l0.drop(address);
    return this.pipeline.memory.atomic(op, address, operand);
  }

  traps(): boolean {
    return true;
  }

  trapped(): void {
    this.fdq?.clear();
  }

  private admit(address: number, time: number): number {
    if (!this.fdq) return time;
    const admittedAt = this.fdq.admit(address, this.state.age, time, this.window.completedAt);
    if (admittedAt > time) this.counts.rejected[this.id]++;
    return admittedAt;
  }

  /** The load has the reloaded value and is not run again, which guarantees progress. All after it is squashed. */
  private replay(address: number, frontAt: number, reloadedAt: number): void {
    const { ports, window, settings, shadow, id } = this;
    const { l0 } = this.frontEnd;
    const path = {
      ...this.pathFrom(this.pc, window.now, reloadedAt),
      wrong: { bytes: this.bytes, at: frontAt },
    };
    window.timeAccess(reloadedAt, reloadedAt);
    if (settings.suppressReplay === 'on') shadow.run({ ...path, isDry: true });
    const isSuppressed = settings.suppressReplay === 'on' && !shadow.hasUsedValue;
    const written = isSuppressed ? [] : this.runDoomed(path);
    if (settings.flush === 'FA') l0.cache.clear();
    else if (settings.flush !== 'F0') l0.drop(address);
    if (settings.flush === 'FS') for (const line of written) l0.drop(line);
    if (isSuppressed) return void this.counts.suppressed[id]++;
    this.counts.replays[id]++;
    this.fdq?.clear();
    const until = (this.state.refetchAt = reloadedAt + ports.config.core.mispredictPenalty);
    ports.retried({
      cores: [id],
      backTo: ports.now(),
      until,
      text: `replay: the L0 gave a wrong value for ${hex(address)}`,
    });
  }

  private mispredicted(nextPc: number): void {
    const { window, entries, entry, pc } = this;
    const fields = entries[entry + Decoded.Fields];
    const following = (pc + (fields & Field.IsLong ? 4 : 2)) | 0;
    const otherWay = nextPc === following ? (pc + entries[entry + Decoded.Immediate]) | 0 : following;
    const wrongPc = (fields & Field.OpMask) === Op.Jalr ? window.wrongTarget : otherWay;
    const resolvedAt = window.now - this.ports.config.core.mispredictPenalty;
    this.runDoomed(this.pathFrom(wrongPc, window.enteredAt + (wrongPc === following ? 0 : 1), resolvedAt));
    if (this.settings.fdqClear === 'all') this.fdq?.clear();
  }

  private pathFrom(pc: number, enteredAt: number, squashedAt: number): DoomedPath {
    const { frontEnd, window, pipeline, state } = this;
    return {
      frontEnd,
      window,
      hart: pipeline.hart,
      pc,
      age: state.age,
      enteredAt,
      squashedAt,
      wrong: undefined,
      isDry: false,
    };
  }

  /** Returns the addresses that it wrote. */
  private runDoomed(path: DoomedPath): number[] {
    if (this.settings.wrongPaths === 'off') return [];
    this.shadow.run(path);
    this.counts.doomed[this.id] += this.shadow.written.length;
    return this.shadow.written;
  }
}
