import { CATALOGUE, InvalidExperiment, resolveExperiment, SCHEMES } from '#simulator';
import { expect, it } from 'vitest';
import { expectGenerated, tableOf } from '../../support/docs.ts';
import { fitted } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { outputOf, run } from '../../support/runs.ts';
import { RECOVERY } from './recovery/experiments.ts';

const SKIP = { site: 'controller.skip', core: 1 };
/** For each detector, a fault that it finds and that any rollback cures. */
const FAULTS = {
  parity: { site: 'l1i.data', core: 1, address: 'pthread_mutex_lock', bit: 3 },
  lockstep: { site: 'core.result', core: 1, unit: 'alu', bit: 3 },
  // The zeros that a left shift brings in are a blind spot, and the top bit is never one of them.
  argus: { site: 'core.result', core: 1, unit: 'alu', bit: 31 },
  'invariant-signatures': SKIP,
  clouseau: { site: 'message.corrupt', core: 1, leg: 'data', bit: 64 },
  dvsc: SKIP,
  tcsc: SKIP,
};
const DETECTORS = Object.keys(FAULTS);
const CIRCUITS = ['self-checking-multiplier', 'reduced-precision-checking', 'fault-tolerant-cache'];
const RECOVERERS = SCHEMES.filter(({ isRecovery }) => isRecovery).map(({ id }) => id);

function problemsOf(written) {
  try {
    return resolveExperiment({ workload: 'fft', ...written }) && [];
  } catch (error) {
    if (error instanceof InvalidExperiment) return error.problems;
    throw error;
  }
}

/** A machine for both schemes, or why there is none: what each misses on the machine that suits the other. */
function combined(...schemes) {
  try {
    return { written: fitted({ schemes }) };
  } catch {
    const lacks = schemes.flatMap((own) =>
      problemsOf({ ...fitted({ schemes: [own] }), schemes }).slice(0, 1),
    );
    const clashes = lacks.filter(({ message }) => message.endsWith('keep one'));
    const reasons = (clashes.length > 0 ? clashes : lacks).map(({ message }) => message.replace(/; .*/, ''));
    return { why: [...new Set(reasons)].join('; ') };
  }
}

const PAIRS = DETECTORS.flatMap((detector) =>
  RECOVERERS.map((recoverer) => ({ detector, recoverer, ...combined(detector, recoverer) })),
);

it('every scheme is a recovery scheme, a detector that is tested here, or one that deals with its own errors', () => {
  const own = [
    'ecc',
    'smde',
    ...CIRCUITS,
    ...SCHEMES.filter(({ cores, id }) => cores && id !== 'lockstep').map(({ id }) => id),
  ];
  expect([...DETECTORS, ...RECOVERERS, ...own].sort()).toEqual(CATALOGUE.schemes.map(({ id }) => id).sort());
});

it('the page on combining schemes says which do', () => {
  const refused = PAIRS.filter(({ why }) => why);
  const rows = DETECTORS.map((detector) => [
    `\`${detector}\``,
    ...PAIRS.filter((pair) => pair.detector === detector).map(({ why }) => (why ? 'no' : 'yes')),
  ]);
  const clashes = DETECTORS.flatMap((one, i) =>
    DETECTORS.slice(i + 1).flatMap((other) => combined(one, other).why ?? []),
  );
  const text = [
    tableOf(['Detector', ...RECOVERERS.map((id) => `\`${id}\``)], rows),
    tableOf(
      ['Pair', 'Why not'],
      refused.map(({ detector, recoverer, why }) => [`\`${detector}\`, \`${recoverer}\``, why]),
    ),
    clashes.length > 0
      ? `Among the detectors, ${clashes.join('; ')}.`
      : 'Any two detectors combine with each other.',
  ];
  return expectGenerated('docs/schemes/combining.md', 'pairs', text.join('\n\n'));
});

function expectRecovery(written, fault) {
  const clean = run('bank', written);
  expect(clean).toMatchObject({ outcome: 'completed', alarms: 0, output: outputOf('bank') });
  // A fault that changes nothing that is used raises no alarm, so a few are tried.
  const outcomes = [];
  for (let sixth = 2; sixth < 6 && !outcomes.includes('recovered'); sixth++) {
    const cycle = Math.round((clean.cycles * sixth) / 6);
    outcomes.push(run('bank', { ...written, faults: [{ ...fault, cycle }] }).outcome);
  }
  expect(outcomes.join()).toMatch(/^(masked,)*recovered$/);
}

const scaled = (id) => (RECOVERY[id] ? { id, ...RECOVERY[id].settings(randomFrom(2)) } : id);

it.each(PAIRS.filter(({ written }) => written))(
  '$detector with $recoverer runs clean, and recovers from a fault',
  ({ detector, recoverer, written }) =>
    expectRecovery({ ...written, schemes: [detector, scaled(recoverer)] }, FAULTS[detector]),
);

it.each(['argus', 'dvsc'])(
  'Argus with DVSC, ECC and ReVive recovers from a fault that %s finds',
  (detector) =>
    expectRecovery(fitted({ schemes: ['argus', 'dvsc', 'ecc', scaled('revive')] }), FAULTS[detector]),
);

it.each(SCHEMES.map(({ id }) => id).filter((id) => !CIRCUITS.includes(id)))(
  'the self-checking circuits run clean under %s',
  (id) =>
    expect(
      run('fft', fitted({ machine: { cores: id === 'look-ahead' ? 1 : 2 }, schemes: [id, ...CIRCUITS] })),
    ).toMatchObject({
      outcome: 'completed',
      alarms: 0,
      output: outputOf('fft'),
    }),
);
