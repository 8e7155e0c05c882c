import { expect, it } from 'vitest';
import { CROSS_GCC, wait } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { add, CHECKPOINT, EXIT, load, PRINT, repeat, save, script, stage, store } from './stage.ts';

const under = (settings = {}, more = {}, machine = {}) => ({
  preset: 'tc-ftmp',
  machine: { cores: 5, ...machine },
  schemes: [{ id: 'tc-ftmp', period: 1e6, ...settings }],
  ...more,
});
const BLOCKS = { b1: 0, b2: 0, b3: 0 };

/** The paper's Figure 4, with A to D on cores 0 to 3. Core 4 has nothing to do with them. */
function graph(initiator) {
  const roles = {
    0: { 1000: store('b1', 1), 7000: store('b2', 1) },
    1: { 3000: store('b1', 2), 5000: store('b2', 2), 11_000: store('b3', 2) },
    2: { 9000: store('b3', 3) },
    3: { 13_000: store('b3', 4) },
    4: { 1000: store('own', 5), 500_000: EXIT },
  };
  roles[initiator][20_000] = CHECKPOINT;
  return script(roles, { ...BLOCKS, own: 0 });
}

describeWith([CROSS_GCC], 'tc_FTMP', () => {
  const banks = (view) =>
    Object.keys(BLOCKS).map((name) => [
      view.memory(name),
      view.memory(name, 0, view.array('tc-ftmp.committed')),
    ]);

  it("has the lists, owners and sets of the paper's example", () => {
    const view = stage(graph(0), under()).until(18_000);
    const each = (name) => [0, 1, 2, 3].map((core) => view.array(name, core).get(0));
    expect(view.piece('tc-ftmp block lists').lists.slice(0, 4)).toEqual(
      [['b1'], ['b2'], ['b3'], []].map((names) => names.map(view.addressOf)),
    );
    expect(Object.keys(BLOCKS).map(view.copies)).toEqual([['1: M 2'], ['0: M 1'], ['3: M 4']]);
    expect([each('tc-ftmp.suppliers'), each('tc-ftmp.overwritten')]).toEqual([
      [0b0010, 0b0101, 0, 0b0010],
      [1, 1, 1, 0],
    ]);
  });

  it.each([0, 1, 2, 3])('gathers the whole graph when core %i initiates', (initiator) => {
    const view = stage(graph(initiator), under()).until(30_000);
    expect([view.groups('commit'), view.stat('coherence.writebacks')]).toEqual([['0123'], 3]);
    expect([Object.keys(BLOCKS).flatMap(view.copies), banks(view)]).toEqual([
      [],
      [
        [2, 2],
        [1, 1],
        [4, 4],
      ],
    ]);
  });

  it('aborts the whole group when a member dies in its flush', () => {
    const view = stage(graph(0), under({ period: 50_000, timeout: 100_000 }));
    view
      .when(() => view.piece('tc-ftmp commits').open.length > 0)
      .run.inject({ site: 'processor.dead', core: 3 });
    expect(banks(view.until(40_000))).toEqual([
      [2, 0],
      [1, 0],
      [0, 0],
    ]);
    view.when(() => view.events('rollback').length > 0);
    expect([view.groups('rollback'), banks(view), view.copies('own')]).toEqual([
      ['0123'],
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
      ['4: S 5'],
    ]);
    expect(view.finish()).toMatchObject({ outcome: 'recovered', recoveries: 1 });
  });

  it('commits once when a fifth dirty block needs a set', () => {
    const elf = script(
      { 0: { 10: `la t0, far; li t2, 16384; ${repeat(5, 'sw t5, 0(t0); add t0, t0, t2')}`, 20_000: EXIT } },
      {},
      'far: .fill 81920',
    );
    const view = stage(elf, under()).until(10_000);
    expect([
      view.groups('commit'),
      view.stat('tc-ftmp.overflowCommits'),
      view.stat('tc-ftmp.blocks'),
    ]).toEqual([['0'], 1, 4]);
    expect([1, 2, 3, 4].flatMap((i) => view.copies(view.addressOf('far') + 16384 * i))).toEqual([
      '0: S 4',
      '0: S 3',
      '0: S 2',
      '0: M 1',
    ]);
  });

  it.each([
    ['groups', 0],
    ['commit-on-share', 9],
  ])('with %s, ten alternating adds make %i commits', (sharing, commits) => {
    const adds = repeat(5, `${add('n')}; ${wait(20_000)}`);
    const view = stage(
      script({ 0: { 10: adds, 40_000: EXIT }, 1: { 10_000: adds } }, { n: 0 }),
      under({ sharing, period: 0 }),
    ).until(110_000);
    expect([view.events('commit').length, view.copies('n')]).toEqual([commits, ['1: M 10']]);
  });

  it.each([
    ['on', '5 5'],
    ['off', '9 5'],
  ])('with read dependences %s, x and y end as %s', (readDeps, values) => {
    const roles = {
      0: { 1000: `${load('z')}; ${save('x')}`, 60_000: 'nop' },
      1: { 5000: `${load('x')}; ${save('y')}; ${CHECKPOINT}` },
      2: { 10_000: `${store('z', 9)}; ${CHECKPOINT}` },
      3: { 400_000: `${load('x')}; ${PRINT}; ${load('y')}; ${PRINT}; ${EXIT}` },
    };
    const written = under(
      { readDeps, period: 50_000, timeout: 100_000 },
      { faults: [{ site: 'core.dead', core: 0, cycle: 20_000 }] },
    );
    expect(run(script(roles, { x: 0, y: 0, z: 5 }), written).output).toBe(`..${values.replace(' ', '\n')}\n`);
  });

  it('does not time out a core that queues behind a group which a slow detector holds up', () => {
    const roles = {
      0: { 1000: store('b1', 1) },
      1: { 3000: `${store('b1', 2)}; ${CHECKPOINT}` },
      2: { 1000: store('b2', 1) },
      3: { 3000: store('b2', 2), 20_000: EXIT },
    };
    const written = under(
      { period: 10_000, timeout: 30_000 },
      { detector: { kind: 'assumed', latency: 100_000 } },
      { cores: 4 },
    );
    expect(run(script(roles, BLOCKS), written)).toMatchObject({ outcome: 'completed', alarms: 0 });
  });

  it('does not commit the first writer of a block alone, if it has since passed through a processor that died', () => {
    const roles = {
      0: { 1000: add('n'), 12_000: CHECKPOINT, 400_000: `${load('n')}; ${PRINT}; ${EXIT}` },
      1: { 3000: add('n') },
      2: { 5000: add('n'), 9000: CHECKPOINT },
    };
    const faults = [{ site: 'processor.dead', core: 1, cycle: 7000 }];
    const result = run(script(roles, { n: 0 }), under({ period: 50_000, timeout: 100_000 }, { faults }));
    expect(result).toMatchObject({ outcome: 'recovered', output: '..3\n' });
  });

  it('commits a wrong result like any other', () => {
    const elf = script({ 0: { 10: 'li s0, 6', 5000: `${save('b1')}; ${CHECKPOINT}`, 20_000: EXIT } }, BLOCKS);
    const view = stage(
      elf,
      under({}, { faults: [{ site: 'core.register', index: 8, bit: 0, cycle: 3000 }] }),
    ).until(15_000);
    expect([banks(view)[0], view.finish().alarms]).toEqual([[7, 7], 0]);
  });

  it('waits longer for a group that is ended by time than for one that is counted', () => {
    const length = (groupEnd) => stage(graph(0), under({ groupEnd })).finish().stats['tc-ftmp.stalled'];
    expect(length('timeout')).toBeGreaterThan(100 * length('count'));
  });
});

it('needs a spare for a dead core', () => {
  const { outcome, detail } = run(
    'bank',
    under({ period: 20_000 }, { faults: [{ site: 'core.dead', core: 1, cycle: 50_000 }] }, { spares: 0 }),
  );
  expect([outcome, detail]).toEqual(['due', expect.stringContaining('no spare')]);
});
