import { expect, it } from 'vitest';
import { storyOf } from '../../src-renderer/autopsy/story.ts';
import { binsOf, worstFirst } from '../../src-renderer/campaign/breakdown.ts';
import { inline, shown, shownHours, shownShare } from '../../src-renderer/charts/estimates.ts';
import { escaped, latexOf } from '../../src-renderer/compare/export/latex.ts';
import { MEASURES, seriesOf, sweptPaths } from '../../src-renderer/sweep/series.ts';
import { AWKWARD } from '../support/awkward.ts';

it('shows what was never seen as a bound', () => {
  expect(inline(shownShare({ value: 0, low: 0, high: 0.003827 }))).toBe('< 0.383%');
  expect(inline(shownShare({ value: 0.01, low: 0.00544, high: 0.01831 }))).toBe('1% (0.544 to 1.83)');
  expect(inline(shown({ value: 2.664e10, low: 1249, high: 999_999 }))).toBe('2.66e10 (1,250 to 1.00e6)');
  expect(inline(shownShare({ value: 0.99975, low: 0.76, high: 0.999991 }))).toBe('99.97% (76 to 99.9991)');
  expect(inline(shownHours({ value: null, low: 6.22e7, high: null }))).toBe('> 6.22e7 h');
});

it('keeps names as text in LaTeX, and sets only numbers as powers of ten', () => {
  expect(escaped(`${AWKWARD}\n\n]`)).toBe(
    String.raw`=1+1 \textless{}script\textgreater{}alert(\texttt{"}x\texttt{"})\textless{}/script\textgreater{} 'q' 5\% a\_b ` +
      String.raw`\textbackslash{}input\{x\} \$\&\#\textasciitilde{}\textasciicircum{} ?{[}31m ]`,
  );
  const table = { title: 'T', columns: ['a', 'b'], firstNumber: 1, rows: [['1e5', { text: '2.5e-4' }]] };
  const latex = latexOf([table], ['100% unlike']);
  expect(latex).toContain(String.raw`1e5 & $2.5{\times}10^{-4}$ \\`);
  expect(latex).toContain(String.raw`100\% unlike}`);
});

it('leaves unjudged trials out of a breakdown, and ranks by those not masked', () => {
  const tallies = [
    ['a', 'masked', 9],
    ['b', 'sdc', 1],
    ['b', 'sdc', 2],
    ['b', 'error', 5],
    ['c', 'not-injected', 4],
  ];
  const bins = worstFirst(binsOf(tallies.map(([key, outcome, count]) => ({ key, outcome, count }))));
  expect(bins.map(({ key, trials }) => [key, trials])).toEqual([
    ['b', 3],
    ['a', 9],
  ]);
});

it("draws a sweep's baseline along a scheme's own setting, and averages over seeds", () => {
  const row = (settings, schemes, runTime) => ({ settings, run: { schemes }, runTime, overhead: null });
  const word = 'schemes.ecc.word';
  const rows = ['1', '2'].flatMap((seed) => [
    row({ seed, schemes: 'none' }, [], 100),
    row({ [word]: '32', seed }, ['ecc'], 110 + Number(seed)),
    row({ [word]: '64', seed }, ['ecc'], seed === '1' ? null : 105),
  ]);
  const view = {
    rows,
    overSeeds: [{ settings: { [word]: '32' }, cycles: { value: 111.5, low: 105, high: 118 } }],
  };
  const values = (along) =>
    seriesOf(
      view,
      along,
      MEASURES.find(({ id }) => id === 'cycles'),
    ).series.map(({ label, data }) => [label, ...data.map((one) => one?.value)]);
  expect(sweptPaths(rows)).toEqual([word, 'schemes', 'seed']);
  expect(values(word)).toEqual([
    ['unprotected', 100, 100],
    ['ecc', 111.5, 105],
  ]);
  expect(values('seed')).toEqual([
    ['unprotected', 100, 100],
    ['ecc.word 32, ecc', 111, 112],
    ['ecc.word 64, ecc', undefined, 105],
  ]);
});

it('tells of an alarm and a rollback in order, without the checkpoints', () => {
  const event = (cycle, kind, more) => ({ cycle, kind, source: 's', text: kind, ...more });
  const result = {
    events: [
      event(5, 'activity'),
      event(10, 'fault'),
      event(40, 'alarm'),
      event(41, 'recovery', { backTo: 5, cost: { cycles: 7, lostWork: 36 } }),
    ],
    faults: [{ struck: 10 }],
    alarms: 1,
    recoveries: 3,
    outcome: 'recovered',
    detail: '',
    whole: { cycles: 143 },
    reference: { cycles: 100 },
  };
  const story = storyOf({ experiment: { schemes: [{}] }, result, consumer: { cycle: 20, core: 1 } });
  expect(story.map(({ cycle }) => cycle)).toEqual([10, 20, 40, 41, 143]);
  expect(story[3]).toMatchObject({
    title: 'The machine rolls back',
    text: expect.stringMatching(/cycle 5\..*7 cycles.*36 cycles.*2 more/),
  });
  expect(story[4].text).toContain('43 cycles later');
});
