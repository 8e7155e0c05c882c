import { CATALOGUE, SCHEMES } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../support/assembly.ts';
import { expectGenerated, tableOf } from '../../support/docs.ts';
import { byEffort, FULL, seedAt } from '../../support/effort.ts';
import { fitted } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { outputOf, run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { CHECKERS, expectChecked } from './checking/experiments.ts';
import { combined, pairsOf, RECOVERERS } from './combining/pairs.ts';
import { RECOVERY } from './recovery/experiments.ts';
import { expectCoverage, RIGHT, Target, trialsOn } from './targets.ts';

const skip = () => ({ site: 'controller.skip' });
/** For each detector, a random fault of a kind that it always finds. */
const FAULTS = {
  parity: ({ below }) => ({ site: 'l1i.data', address: `again+${below(64)}`, bit: below(8) }),
  lockstep: ({ below }) => ({ site: 'core.result', bit: below(32) }),
  // Its check of results has blind spots, which argus/scenarios.test.ts maps bit by bit. That of addresses has none.
  argus: ({ below }) => ({ site: 'core.address', bit: below(32) }),
  'invariant-signatures': () => ({ site: 'message.drop', leg: 'request' }),
  clouseau: skip,
  dvsc: skip,
  tcsc: skip,
};
const DETECTORS = Object.keys(FAULTS);
const CIRCUITS = ['self-checking-multiplier', 'reduced-precision-checking', 'fault-tolerant-cache'];
const PAIRS = pairsOf(DETECTORS);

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
    ...PAIRS.filter((pair) => pair.partner === detector).map(({ why }) => (why ? 'no' : 'yes')),
  ]);
  const clashes = DETECTORS.flatMap((one, i) =>
    DETECTORS.slice(i + 1).flatMap((other) => combined(one, other).why ?? []),
  );
  const text = [
    tableOf(['Detector', ...RECOVERERS.map((id) => `\`${id}\``)], rows),
    tableOf(
      ['Pair', 'Why not'],
      refused.map(({ partner, recoverer, why }) => [`\`${partner}\`, \`${recoverer}\``, why]),
    ),
    clashes.length > 0
      ? `Among the detectors, ${clashes.join('; ')}.`
      : 'Any two detectors combine with each other.',
  ];
  return expectGenerated('docs/schemes/combining.md', 'pairs', text.join('\n\n'));
});

/** Four harts add to one word, so that a stale copy of it is used at once. */
const counter = () =>
  assemble(`
    la s0, count; li s1, 100; li s2, 1
    1: amoadd.w zero, s2, (s0); ${wait(100)}; addi s1, s1, -1; bnez s1, 1b
    addi s3, s0, 4; amoadd.w t0, s2, (s3); li t1, 3; bne t0, t1, park
    lw t0, (s0); print t0; exit zero
    park: wfi; j park
    .data; .balign 256; count: .word 0, 0`);

/** `schemes` are ids. The recovery scheme gets seeded settings that make it take many checkpoints. */
function expectRecovery(schemes, detector) {
  const random = randomFrom(seedAt(0));
  const scaled = schemes.map((id) => (RECOVERY[id] ? { id, ...RECOVERY[id].settings(random) } : id));
  const written = { ...fitted({ machine: { cores: 4 }, schemes: scaled }), workload: { harts: 'all' } };
  const target = new Target(CHECKERS[detector]?.checksValues ? counter() : 'ledger', written);
  expect(target.clean).toMatchObject({
    outcome: 'completed',
    alarms: 0,
    output: target.keeping(undefined).clean.output,
  });
  expectCoverage(
    trialsOn(target, random, (cycle) => ({ ...FAULTS[detector](random), core: random.below(4), cycle })),
    { harmful: byEffort({ quick: 1, full: 2, soak: 10 }) },
    ({ faults }) => expectChecked(detector, target, RIGHT, faults).outcome === 'recovered',
  );
}

describeWith([CROSS_GCC], 'a detector and a recovery scheme', () => {
  it.each(PAIRS.filter(({ written }) => written))(
    '$partner with $recoverer runs clean, and recovers from faults that only the detector finds',
    FULL,
    ({ partner, recoverer }) => expectRecovery([partner, recoverer], partner),
  );

  it.each(['argus', 'dvsc'])(
    'Argus with DVSC, ECC and ReVive recovers from faults that %s finds',
    (detector) => expectRecovery(['argus', 'dvsc', 'ecc', 'revive'], detector),
  );
});

it.each(SCHEMES.map(({ id }) => id).filter((id) => !CIRCUITS.includes(id)))(
  'the self-checking circuits run clean under %s',
  FULL,
  (id) =>
    expect(
      run('fft', fitted({ machine: { cores: id === 'look-ahead' ? 1 : 2 }, schemes: [id, ...CIRCUITS] })),
    ).toMatchObject({
      outcome: 'completed',
      alarms: 0,
      output: outputOf('fft'),
    }),
);
