/** What to expect of the same faults under each other scheme. */
import { SCHEMES } from '../../schemes/catalogue.ts';
import type { Experiment } from '../experiment.ts';
import { type Fix, newIn, withFix } from './fixing.ts';
import { nameFaults } from './gaps.ts';
import { obstacleTo } from './obstacles.ts';
import { costOf, fixToSurvive, threatsOf, withSchemes } from './remedies.ts';

export interface Repeat {
  /** The id of the scheme that takes the place of the experiment's own. */
  scheme: string;
  /** The settings that it needs, to run and to cover the faults. */
  fix: Fix;
  prospect: 'survives' | 'detects' | 'uncovered' | 'unfit';
  message: string;
}

const RANKS: Record<Repeat['prospect'], number> = { survives: 0, detects: 1, uncovered: 3, unfit: 4 };

/** A recovery that rests on an assumed detector comes after the schemes that really detect the fault. */
const rankOf = ({ prospect, fix }: Repeat): number =>
  prospect === 'survives' && fix['detector.kind'] === 'assumed' ? 2 : RANKS[prospect];

function repeatUnder(original: Experiment, id: string, isRecovery = false): Repeat & { cost: number } {
  const threats = threatsOf(original.faults);
  // With nothing to roll back, an assumed detector would halt the machine at every fault.
  const quiet: Fix = isRecovery ? {} : newIn(original, { 'detector.kind': 'none' });
  const experiment = withFix(withSchemes(original, [id]), quiet);
  const needed = fixToSurvive(experiment, threats);
  if (!needed)
    return {
      scheme: id,
      fix: {},
      prospect: 'unfit',
      message: 'it cannot be fitted to this machine',
      cost: 0,
    };
  const changed = withFix(experiment, needed);
  const hindered = threats.flatMap(({ fault, earlier }) => {
    const obstacle = obstacleTo(changed, fault, earlier);
    return obstacle ? { obstacle, fault } : [];
  });
  const worst = hindered.find(({ obstacle }) => !obstacle.isDetected) ?? hindered.at(0);
  return {
    scheme: id,
    fix: { ...quiet, ...needed },
    prospect: !worst ? 'survives' : worst.obstacle.isDetected ? 'detects' : 'uncovered',
    message: worst?.obstacle.why(nameFaults([worst.fault])) ?? `it covers ${nameFaults(original.faults)}`,
    cost: costOf(changed, needed),
  };
}

/** The most promising first. */
export function repeatsOf(experiment: Experiment): Repeat[] {
  return SCHEMES.filter(({ id }) => !experiment.schemes.some((used) => used.id === id))
    .map(({ id, isRecovery }) => repeatUnder(experiment, id, isRecovery))
    .sort((a, b) => rankOf(a) - rankOf(b) || a.cost - b.cost)
    .map(({ scheme, fix, prospect, message }) => ({ scheme, fix, prospect, message }));
}
