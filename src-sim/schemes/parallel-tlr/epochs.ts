import type { Counters } from '../../declarations/statistics.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { Watchdog, type Watched } from '../redundancy/watchdog.ts';
import { Order } from './order.ts';
import { Partners } from './partners.ts';
import { type Cut, Races } from './races.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { ComputingCore, VerificationCore, type WaveCore } from './wave-core.ts';

interface State {
  /** Serial numbers of epochs: the first whose sections are in use, the first that is not validated, and the one being computed. */
  released: number;
  validated: number;
  open: number;
  /** Those from `validated` up to `open`, with the checksum of each computing core that has sent one. */
  closed: { cuts: Cut[]; checksums: (number | undefined)[] }[];
  hasBegun: boolean;
  /** The last epoch was ended by its timer, without an instruction. */
  wasEmpty: boolean;
  isEnding: boolean;
  isFailing: boolean;
  /** The oldest epoch is being verified again, in strict order. */
  isStrict: boolean;
  /** Full rollbacks since the last validation. */
  failures: number;
  /** The hart that is about to reach outside, or -1, and whether it may. */
  meeting: number;
  isServing: boolean;
}

type Step = 'end' | 'validate' | 'serve' | { differ: string };

const MOST_FAILURES = 3;

/** Ends, validates, writes back and rolls back epochs: the paper's sections 3.1 and 3.2. */
export class Epochs implements Watched {
  readonly state: State;
  readonly counts: Counters<typeof STATISTICS>;
  readonly pointersNote: number;
  readonly cores: WaveCore[];
  readonly computing: WaveCore[];
  readonly verifying: WaveCore[];
  readonly races: Races;
  readonly order = new Order(this);
  private readonly pairs: Partners[];
  private readonly watchdog: Watchdog;
  private readonly post: Post<Step>;

  constructor(
    private readonly ports: Ports,
    readonly settings: Settings,
  ) {
    const { harts, state, caches } = ports;
    this.state = state.data<State>(ports.id, {
      ...{ released: 0, validated: 0, open: 0, closed: [], failures: 0, meeting: -1 },
      ...{ hasBegun: false, wasEmpty: false },
      ...{ isEnding: false, isFailing: false, isStrict: false, isServing: false },
    });
    this.counts = ports.statistics.declare(STATISTICS);
    const pointerBits = Math.ceil(Math.log2(settings.sections * settings.lines + 1));
    this.pointersNote = caches.annotate(
      'pointer',
      pointerBits,
      "Each line's entry in the post-commit buffer.",
    );
    this.races = new Races(ports, this);
    this.computing = harts.all
      .slice(0, harts.count)
      .map((core) => new ComputingCore(ports, core, this, settings.sections + 1));
    this.verifying = harts.all.slice(harts.count).map((core) => new VerificationCore(ports, core, this, 2));
    this.cores = [...this.computing, ...this.verifying];
    this.pairs = this.computing.map(
      (core, hart) => new Partners(ports, hart, [core, this.verifying[hart]], this),
    );
    this.post = ports.timer('step', (step: Step) => this.take(step), { wakes: true });
    this.watchdog = new Watchdog(ports, settings.watchdog);
    this.watchdog.watched.push(this);
    this.limitEpoch();
  }

  get mayCompute(): boolean {
    const { state } = this;
    return (
      !state.isEnding &&
      !state.isFailing &&
      state.meeting < 0 &&
      state.open - state.released < this.settings.sections
    );
  }

  get isServing(): boolean {
    return this.state.isServing;
  }

  get isExpecting(): boolean {
    return this.state.validated < this.state.open || this.state.meeting >= 0;
  }

  get progress(): number {
    return this.verifying.reduce(
      (sum, { place }) => sum + place.count,
      this.state.validated + this.state.failures,
    );
  }

  timedOut(): void {
    const { closed } = this.state;
    const silent = closed.length > 0 ? closed[0].checksums.indexOf(undefined) : -1;
    this.differ(silent < 0 ? 'the verification wavefront stood still' : `core ${silent} sent no checksum`);
  }

  /** A computing core has committed its `count`th instruction of the epoch. */
  computed(count: number): void {
    const { state } = this;
    if (count >= this.settings.instructions) this.end();
    else if (!state.hasBegun && !state.isEnding) this.limitEpoch();
    state.hasBegun = true;
  }

  /** Ends the epoch on all computing cores, right after the current instruction. */
  end(): void {
    if (!this.state.isEnding) this.post(this.ports.soon(), 'end');
    this.state.isEnding = true;
  }

  /** All verification cores have finished the oldest epoch. */
  finished(): void {
    this.post.cancel((step) => step === 'validate');
    this.post(this.ports.soon(), 'validate');
  }

  differ(why: string): void {
    if (!this.state.isFailing) this.post(this.ports.soon(), { differ: why });
    this.state.isFailing = true;
  }

  meet({ hart }: Partners): void {
    this.state.meeting = hart;
    this.end();
  }

  serve(): void {
    this.post(this.ports.soon(), 'serve');
  }

  served(): void {
    this.state.meeting = -1;
    this.state.isServing = false;
    this.resumeComputing();
  }

  private take(step: Step): void {
    if (typeof step === 'object') this.rollBack(step.differ);
    else if (this.state.isFailing) return;
    else if (step === 'end') this.close();
    else if (step === 'validate') this.validate();
    else this.grant();
  }

  private resumeComputing(): void {
    if (!this.mayCompute) return;
    if (!this.state.hasBegun && !this.state.wasEmpty) this.limitEpoch();
    for (const { pipeline } of this.computing) pipeline.resume(this.ports.now());
  }

  /**
   * No epoch stays open for long, even if no core gets anywhere, since only its end shows whether all still answer.
   * After one that was empty the timer rests until the next instruction, so that a deadlock is seen to be one.
   */
  private limitEpoch(): void {
    this.post.cancel((step) => step === 'end');
    this.post(this.ports.now() + this.settings.watchdog, 'end');
  }

  private close(): void {
    const { state, ports, counts } = this;
    this.post.cancel((step) => step === 'end');
    state.wasEmpty = !state.hasBegun && !state.isEnding;
    state.isEnding = state.hasBegun = false;
    const checksums = this.pairs.map(({ members: [core, verifier], state: partners, hart }) => {
      const checksum = core.seal();
      core.pipeline.pauseRetirement(this.settings.checkpoint);
      partners.begunAt = core.place.count;
      counts.peakLag[hart] = Math.max(counts.peakLag[hart], core.place.count - verifier.place.count);
      return checksum;
    });
    state.closed.push({ cuts: this.races.close(), checksums });
    state.open++;
    this.watchdog.wind();
    this.makeRoom();
    if (state.closed.length === 1) this.order.reached(ports.now());
  }

  private validate(): void {
    const { state, ports, verifying } = this;
    const backTo = verifying[0].checkpoints.cycleOf(state.validated);
    const [computed, verified] = [state.closed[0].checksums, verifying.map((core) => core.seal())];
    // Only the watchdog ends the wait for a checksum that does not come.
    if (computed.includes(undefined) || verified.includes(undefined)) return;
    const wrong = verifying.find((_, hart) => verified[hart] !== computed[hart]);
    if (wrong) return this.rollBack(`the checksums of cores ${wrong.team.cores.join(' and ')} differ`);
    for (const { pipeline } of verifying) pipeline.pauseRetirement(this.settings.checkpoint);
    state.closed.shift();
    state.validated++;
    state.failures = 0;
    state.isStrict = false;
    this.counts.epochs[0]++;
    ports.show({
      cycle: backTo,
      until: ports.now(),
      cores: verifying.map(({ id }) => id),
      label: 'epoch',
      text: `epoch ${state.validated} was validated`,
    });
    this.makeRoom();
    this.order.reached(ports.now());
  }

  private makeRoom(): void {
    const { state, settings } = this;
    const isShort = (): boolean =>
      settings.delayedWriteback === 'off' || settings.sections - (state.open - state.released + 1) < 2;
    while (state.released < state.validated && isShort()) this.release();
    this.resumeComputing();
  }

  /** The verification side writes the oldest section to the shared cache, and both sides reuse it. */
  private release(): void {
    const { state, ports } = this;
    for (const { id, buffer } of this.verifying) {
      for (const entry of buffer.entriesOf(state.released)) {
        if (buffer.isObsolete(entry, state.validated)) continue;
        ports.lines.writeBack(id, buffer.blockAt(entry), buffer.read(entry), ports.now());
        this.counts.writebacks[id]++;
      }
    }
    for (const core of this.computing)
      for (const entry of core.buffer.entriesOf(state.released)) this.races.release(core, entry);
    for (const { buffer } of this.cores) buffer.release(state.released);
    state.released++;
  }

  private grant(): void {
    const { state, ports } = this;
    const pair = this.pairs[state.meeting];
    while (state.released < state.validated) this.release();
    // The host reads what has been validated, and not an L1 that nobody checks.
    if (pair.state.isCalling) ports.caches.clearData(pair.leader.id, () => false);
    state.isServing = true;
    pair.grant(ports.now() + this.settings.checkpoint);
  }

  /** Verification alone goes back if it may have taken the races in another order. */
  private rollBack(why: string): void {
    const { state, settings, ports } = this;
    const isFull = settings.order === 'strict' || state.isStrict || state.closed.length === 0;
    if (isFull && state.failures++ >= MOST_FAILURES)
      return ports.alarm(`${why}, after ${MOST_FAILURES} rollbacks of one epoch`);
    while (state.released < state.validated) this.release();
    const cores = isFull ? this.cores : this.verifying;
    const [backTo, until] = [
      cores[0].checkpoints.cycleOf(state.validated),
      ports.now() + settings.checkpoint,
    ];
    this.post.cancel((step) => isFull || step !== 'end');
    if (cores.some(({ id }) => ports.caches.isWaiting(id))) ports.network.reset();
    for (const { id, buffer, checkpoints, place } of cores) {
      for (let section = 0; section < settings.sections; section++) buffer.release(section);
      if (settings.clearCaches === 'on') ports.caches.clear(id);
      checkpoints.restore(state.validated, until);
      Object.assign(place, { isMeeting: false, trap: null });
    }
    for (const pair of this.pairs) pair.state.clearedTo = 0;
    state.isFailing = false;
    state.isStrict = !isFull;
    if (isFull) this.forgetEpochs();
    else if (state.isEnding) this.post(ports.now(), 'end');
    (isFull ? this.counts.rollbacks : this.counts.replays)[0]++;
    ports.retried({
      cores: cores.map(({ id }) => id),
      backTo,
      until,
      text: `${why}; ${isFull ? 'both wavefronts go back' : 'verification goes back, in strict order'}`,
    });
    this.resumeComputing();
    this.order.reached(until);
  }

  private forgetEpochs(): void {
    const { state } = this;
    this.races.close();
    Object.assign(state, {
      open: state.validated,
      closed: [],
      meeting: -1,
      hasBegun: false,
      wasEmpty: false,
      isEnding: false,
      isServing: false,
    });
    for (const pair of this.pairs) {
      pair.disperse();
      pair.state.begunAt = pair.leader.place.count;
    }
  }
}
