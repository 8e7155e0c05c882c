/** Foretells from the schemes' declarations, without simulating, what keeps a machine from surviving a fault. */
import { bitsOf, type Fault, isStuck } from '../../faults/fault.ts';
import type { Cover } from '../../schemes/covers.ts';
import type { Scheme } from '../../schemes/scheme.ts';
import { listed, plural } from '../../text.ts';
import { builtMachine, type Experiment, schemeOf } from '../experiment.ts';
import { type Fix, problemsOf, withFix } from './fixing.ts';
import { hasGrid, hasWiringOf, isCut, isWiring, sturdierNetworks } from './wiring.ts';

export interface Obstacle {
  /** A sentence about `what`, such as "a dead node". */
  why(what: string): string;
  /** The error is at least found, so the machine halts and gives no wrong result. */
  isDetected?: boolean;
  /** Settings that remove this obstacle. Another may lie behind it. */
  fix?: Fix;
}

type Claim = Cover & { scheme: Scheme };

/** A spare ends a permanent fault in these, once the retries have run out. */
const IN_ONE_CORE = /^(core|l1[id]|l2|victim|store-buffer)\./;

export const isKill = ({ site }: Pick<Fault, 'site'>): boolean => site.endsWith('.dead');

/** These cost time and nothing else. A message that is late at only one of its destinations is not among them. */
const isHarmless = ({ site, core }: Fault): boolean =>
  site.startsWith('predictor.') || (site === 'message.delay' && core === undefined);

const isPermanent = (fault: Fault): boolean =>
  isStuck(fault) && fault.duration === undefined && !isKill(fault);

export const claimsOf = ({ machine, schemes }: Experiment): Claim[] =>
  schemes.flatMap((settings) => {
    const scheme = schemeOf(settings.id);
    return (scheme.covers?.(machine, settings as never) ?? []).map((cover) => ({ ...cover, scheme }));
  });

function mostInOneWord({ machine }: Experiment, fault: Fault, wordBits: number): number {
  const bits = bitsOf(fault, 0, fault.site === 'l1d.data' ? machine.l1d.interleave : 1);
  const words = Map.groupBy(bits, (bit) => Math.floor(bit / wordBits));
  return Math.max(...[...words.values()].map(({ length }) => length));
}

function namesSite({ schemes }: Experiment, { sites }: Cover, site: string): boolean {
  const isCheckpoint = schemes.some(({ id }) => site.startsWith(`${id}.`) && schemeOf(id).isRecovery);
  return sites.some((name) =>
    name.endsWith('*')
      ? site.startsWith(name.slice(0, -1))
      : name === site || (name === 'checkpoints' && isCheckpoint),
  );
}

function appliesTo(experiment: Experiment, cover: Cover, fault: Fault): boolean {
  const { perWord, unit = fault.unit, leg = fault.leg, firstCore = 0 } = cover;
  return (
    namesSite(experiment, cover, fault.site) &&
    unit === fault.unit &&
    leg === fault.leg &&
    (fault.core ?? 0) >= firstCore &&
    (!perWord || mostInOneWord(experiment, fault, perWord.bits) <= perWord.flips)
  );
}

function unmetNeed({ needs = [], scheme }: Claim): Obstacle | undefined {
  const need = needs.find((one) => one !== false);
  return (
    need && { why: (what) => `${scheme.title} does not cover ${what}, as it ${need.reason}`, fix: need.fix }
  );
}

function lackOfSpares({ machine }: Experiment, { scheme }: Claim, taken: number): Obstacle | undefined {
  if (machine.spares > taken) return undefined;
  const state =
    machine.spares === 0
      ? 'the machine has none'
      : `earlier faults take its ${plural(machine.spares, 'spare')}`;
  return {
    why: (what) => `${scheme.title} needs a spare to survive ${what}, and ${state}`,
    fix: { 'machine.spares': taken + 1 },
  };
}

/** What keeps one scheme from doing what it claims. */
function hindrance(
  experiment: Experiment,
  claim: Claim,
  fault: Fault,
  earlier: Fault[],
): Obstacle | undefined {
  const { cores } = experiment.machine;
  const takesSpare = (cover: Claim, one: Fault): boolean =>
    cover.takesSpare === true || (cover.does === 'undoes' && isPermanent(one));
  const alike = earlier.filter((one) =>
    claimsOf(experiment).some((other) => takesSpare(other, one) && appliesTo(experiment, other, one)),
  );
  const isSecond = earlier.some(
    ({ site, core = 0 }) => site === fault.site && core % cores === (fault.core ?? 0) % cores,
  );
  if (claim.isOnceForEachHart && isSecond)
    return { why: (what) => `${claim.scheme.title} survives ${what} only once for each hart` };
  return (
    unmetNeed(claim) ?? (takesSpare(claim, fault) ? lackOfSpares(experiment, claim, alike.length) : undefined)
  );
}

function cutNetwork(experiment: Experiment, fault: Fault, earlier: Fault[]): Obstacle | undefined {
  const deaths = [...earlier, fault].filter(isWiring);
  const machine = builtMachine(experiment);
  const isWhole = machine.network.switches === 'whole';
  if (fault.half && isWhole)
    return {
      why: (what) => `only split switches can survive ${what}`,
      fix: { 'machine.network.switches': 'split' },
    };
  if (!isCut(machine, deaths)) return undefined;
  const fix = sturdierNetworks(machine).find((change) => {
    const sturdier = withFix(experiment, change);
    const built = builtMachine(sturdier);
    const isSound = deaths.every((one) => hasWiringOf(built, one)) && !isCut(built, deaths);
    return isSound && problemsOf(sturdier).length === 0;
  });
  const hint = fault.site === 'switch.dead' && !fault.half && hasGrid(machine);
  return {
    why: (what) =>
      `the network has no way round ${what}, which no scheme can make up for${hint ? '; half of a split switch can be survived' : ''}`,
    fix,
  };
}

/** A recovery scheme could undo the fault. Is it told of it, and in time? */
function lackOfAlarm({ detector }: Experiment, undoer: Claim, detectors: Claim[]): Obstacle | undefined {
  const { scheme, longestLatency = Infinity } = undoer;
  const isAssumed = detector.kind === 'assumed';
  if (detectors.some((claim) => !unmetNeed(claim)) || (isAssumed && detector.latency <= longestLatency))
    return undefined;
  if (detectors.length > 0 && !isAssumed) return unmetNeed(detectors[0]);
  return {
    why: (what) =>
      isAssumed
        ? `${scheme.title} recovers from ${what} only if the alarm comes within ${plural(longestLatency, 'cycle')}`
        : `${scheme.title} recovers from ${what} only after an alarm, and nothing here raises one`,
    fix: { 'detector.kind': 'assumed', 'detector.latency': Math.min(detector.latency, longestLatency) },
  };
}

function uncovered({ schemes }: Experiment, detector: Claim | undefined): Obstacle {
  const titles = schemes.map(({ id }) => schemeOf(id).title);
  if (detector)
    return {
      why: (what) => `${detector.scheme.title} detects ${what}, but nothing here recovers from it`,
      isDetected: true,
    };
  return {
    why: (what) =>
      titles.length === 0
        ? `nothing protects this machine from ${what}`
        : `${listed(titles, 'and')} ${titles.length > 1 ? 'do' : 'does'} not cover ${what}`,
  };
}

/** The first obstacle to surviving `fault` after the `earlier` ones; undefined if the machine is designed to survive it. */
export function obstacleTo(
  experiment: Experiment,
  fault: Fault,
  earlier: Fault[] = [],
): Obstacle | undefined {
  const { machine, schemes, detector } = experiment;
  const cut = isWiring(fault) ? cutNetwork(experiment, fault, earlier) : undefined;
  if (cut) return cut;

  const claims = claimsOf(experiment).filter((claim) => appliesTo(experiment, claim, fault));
  const corrects = (claim: Claim): boolean =>
    claim.does === 'corrects' && (claim.isPermanentToo === true || !isPermanent(fault));
  const detectors = claims.filter((claim) => claim.does !== 'undoes' && !corrects(claim));
  const undoers = claims.filter(
    ({ does }) => does === 'undoes' && (!isPermanent(fault) || IN_ONE_CORE.test(fault.site)),
  );
  const ways = [
    ...claims.filter(corrects).map((claim) => hindrance(experiment, claim, fault, earlier)),
    ...undoers.map(
      (claim) => hindrance(experiment, claim, fault, earlier) ?? lackOfAlarm(experiment, claim, detectors),
    ),
  ];
  if (isHarmless(fault)) ways.push(undefined);
  if (isWiring(fault))
    ways.push(
      machine.network.rerouteLatency === 0
        ? undefined
        : {
            why: (what) => `messages are lost until routes avoid ${what}, and nothing here sends them again`,
            fix: { 'machine.network.rerouteLatency': 0 },
          },
    );
  if (!ways.includes(undefined)) {
    const working = detectors.find((claim) => !unmetNeed(claim));
    const [obstacle] = ways.length > 0 ? ways : working ? [] : detectors.map(unmetNeed);
    return obstacle ? { ...obstacle, isDetected: working !== undefined } : uncovered(experiment, working);
  }
  if (detector.kind === 'none' || schemes.some(({ id }) => schemeOf(id).isRecovery)) return undefined;
  return {
    why: (what) => `the assumed detector halts the machine at ${what}, as no scheme takes its alarm`,
    isDetected: true,
    fix: { 'detector.kind': 'none' },
  };
}
