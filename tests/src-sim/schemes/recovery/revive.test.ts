import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { alarmAt, AT_ONCE, EXIT, load, PRINT, save, script, stage } from './stage.ts';

const under = (settings = {}, more = {}, machine = {}) => ({
  machine: {
    cores: 4,
    spares: 2,
    l1d: { size: '4 KiB', ways: 1 },
    coherence: { kind: 'directory' },
    memory: { placement: 'pages' },
    ...machine,
  },
  schemes: [
    {
      id: 'revive',
      interval: 1e6,
      detectionBound: 0,
      interrupt: 10,
      barrier: 10,
      diagnosis: 1000,
      ...settings,
    },
  ],
  ...more,
});

/** Pages whose bytes are 0x11 on node 0, 0x22 on node 1 and 0x44 on node 2. */
const PAGES = `.balign 16384\n.rept 4\n${['0x11', '0x22', '0x44', '0'].map((byte) => `.fill 4096, 1, ${byte}`).join('\n')}\n.endr`;
const program = (steps) => script({ 3: steps }, {}, PAGES);
const fill = (byte) => byte * 0x01010101;
const write = (address, byte) => `li t0, ${address}; li t1, ${fill(byte)}; sw t1, 0(t0)`;
const read = (address) => `li t0, ${address}; lw s0, 0(t0)`;

describeWith([CROSS_GCC], 'ReVive', () => {
  /** The first lines of the row whose parity node 3 holds first. They share a set, so each evicts the other. */
  const lines = () =>
    stage(program({ 10: EXIT }), under())
      .piece('revive pages')
      .pages.slice(0, 3)
      .map((pages) => pages[2] * 4096);
  const parityOf = (view) => view.array('revive.data-parity', 3).copyOf(0)[0];
  const byteAt = (view, address) => view.memory(address) & 0xff;
  const writeBack = ([a, b], byte) => `${write(a, byte)}; ${read(b)}`;

  it.each([
    ['parity', [4, 2, 2], [3, 1, 2], [8, 3, 4]],
    ['mirror', [2, 2, 2], [1, 1, 2], [4, 3, 4]],
  ])('with %s has the costs of Table 1', (protection, ...costs) => {
    const [a, b, c] = lines();
    const elf = program({
      10: write(a, 1),
      5000: `${read(b)}; ${write(b, 1)}`,
      10_000: read(c),
      20_000: EXIT,
    });
    const view = stage(elf, under({ protection }));
    const totals = [4000, 9000, 15_000].map((cycle) =>
      ['accesses', 'lines', 'messages'].map((name) => view.until(cycle).stat(`revive.${name}`)),
    );
    expect(totals.map((row, i) => row.map((total, k) => total - (totals[i - 1]?.[k] ?? 0)))).toEqual(costs);
  });

  it('keeps a request for a busy line waiting at its home, and not in its core', () => {
    const [a] = lines();
    const elf = program({ 5000: `${writeBack(lines(), 1)}; ${read(a)}; ${EXIT}` });
    const [bare, revived] = [{ schemes: [] }, {}].map(
      (more) => run(elf, under({}, more, { memory: { placement: 'pages', latency: 1000 } })).coreStats,
    );
    // The update reads the old line, and reads and writes the parity, of which the miss between hides one.
    expect(revived['cycles.data'][3] - bare['cycles.data'][3]).toBeGreaterThan(2000);
    expect(revived['cycles.scheme'][3]).toBe(0);
  });

  it("rebuilds a lost node's line from parity, and then undoes it", () => {
    const [a] = lines();
    const view = stage(
      program({ 5000: writeBack(lines(), 0x99), 3e6: EXIT }),
      under({}, { detector: { kind: 'assumed', latency: 1000 } }),
    );
    expect(parityOf(view)).toBe(0x77);
    expect([byteAt(view.until(10_000), a), parityOf(view)]).toEqual([0x99, 0xff]);
    view.run.inject({ site: 'node.dead', core: 0 });
    expect([byteAt(view, a), view.array('revive.log').occupied()]).toEqual([0, []]);
    const seen = new Set();
    view.machine.hierarchy.memory.blocks.watchers = [
      { reading() {}, writing() {}, written: () => seen.add(byteAt(view, a)), isQuiet: () => true },
    ];
    view.when(() => view.events('rollback').length > 0);
    expect([[...seen].filter(Boolean), parityOf(view)]).toEqual([[0x99, 0x11], 0x77]);
    expect(view.finish().outcome).toBe('recovered');
    expect(view.machine.timeline.events.flatMap(({ label }) => label ?? []).slice(0, 6)).toEqual([
      'diagnosis',
      'spare',
      'rebuild',
      'undo',
      'rollback',
      'rebuild',
    ]);
  });

  it.each([
    ['full', 1],
    ['none', 3],
  ])('with the logged bit %s, three writebacks make %i entries and are undone', (loggedBit, entries) => {
    const elf = program({ 5000: [1, 2, 3].map((byte) => writeBack(lines(), byte)).join(';'), 50_000: EXIT });
    const view = stage(elf, under({ loggedBit }, { detector: AT_ONCE, faults: [alarmAt(12_000)] }));
    expect([view.until(11_000).stat('revive.entries'), byteAt(view, lines()[0])]).toEqual([entries, 3]);
    expect(
      byteAt(
        view.when(() => view.events('rollback').length > 0),
        lines()[0],
      ),
    ).toBe(0x11);
  });

  it.each([
    ['whole', [0], 0x10],
    ['torn', [0, 8 * 68], 0x11],
  ])('an entry with a wrong body and a %s marker', (_, bit, byte) => {
    const view = stage(
      program({ 5000: write(lines()[0], 1), 50_000: EXIT }),
      under({}, { detector: AT_ONCE }),
    ).until(10_000);
    view.run.inject({ site: 'revive.log', core: 0, index: view.array('revive.log').occupied().at(-1), bit });
    expect(
      byteAt(
        view.when(() => view.events('rollback').length > 0),
        lines()[0],
      ),
    ).toBe(byte);
  });

  it('goes back to the newest checkpoint that is older than the detection bound', () => {
    const elf = program({ 100_000: EXIT });
    const written = under({ interval: 10_000, detectionBound: 8000 }, { detector: AT_ONCE });
    const [first, second] = run(elf, written).events.filter(({ label }) => label === 'checkpoint');
    const backTo = (cycle) =>
      run(elf, { ...written, faults: [alarmAt(cycle)] }).events.find(({ label }) => label === 'rollback')
        .backTo;
    expect([backTo(second.until + 7900), backTo(second.until + 8100)]).toEqual([first.cycle, second.cycle]);
  });

  it.each([
    ['on', 0x22],
    ['off', 0xaa],
  ])(
    'with resend %s, a third node that dies under an update in flight is rebuilt with %i',
    (resend, byte) => {
      const [a, b] = lines();
      const elf = program({ 20_000: write(a, 0x99), 40_000: read(b), 1e6: EXIT });
      const view = stage(elf, under({ resend }, { detector: AT_ONCE }, { network: { hopLatency: 300 } }));
      expect(parityOf(view.when(() => byteAt(view, a) === 0x99))).toBe(0x77);
      view.run.inject({ site: 'node.dead', core: 1 });
      expect(
        byteAt(
          view.when(() => view.events('rollback').length > 0),
          b,
        ),
      ).toBe(byte);
    },
  );

  it('keeps an error that was in the checkpoint before any alarm came', () => {
    const elf = script(
      { 0: { 10: 'li s0, 6', 15_000: save('x'), 39_000: `${load('y')}; ${load('x')}; ${PRINT}; ${EXIT}` } },
      { x: 0, y: 0 },
    );
    const faults = [
      { site: 'core.register', index: 8, bit: 0, cycle: 12_000 },
      { site: 'message.drop', leg: 'data', cycle: 38_000 },
    ];
    expect(
      run(elf, under({ interval: 10_000, detectionBound: 8000, timeout: 1000 }, { faults })),
    ).toMatchObject({
      outcome: 'sdc',
      output: '7\n',
      corruption: { followsRecovery: true },
    });
  });
});

const killing = (nodes, settings, machine) =>
  run(
    'fft',
    under(
      settings,
      {
        detector: { kind: 'assumed' },
        faults: nodes.map((core) => ({ site: 'node.dead', core, cycle: 100_000 })),
      },
      machine,
    ),
  );

it.each([
  ['two nodes of a group', [0, 1], {}, {}, 'have both lost their memory'],
  ['a node with no spare', [2], {}, { spares: 0 }, 'raise machine.spares'],
  ['a node without checkpoints', [2], { interval: 0 }, {}, 'no checkpoints'],
])('cannot recover %s', (_, nodes, settings, machine, why) => {
  expect(killing(nodes, settings, machine)).toMatchObject({
    outcome: 'due',
    detail: expect.stringContaining(why),
  });
});

it('recovers when a message of the rebuild is lost as well', () => {
  const faults = [
    { site: 'node.dead', core: 1, cycle: 100_000 },
    { site: 'message.drop', leg: 'scheme', cycle: 100_500 },
  ];
  expect(run('fft', under({}, { detector: AT_ONCE, faults }))).toMatchObject({
    outcome: 'recovered',
    alarms: 2,
  });
});

it('recovers one node in each of two groups', () => {
  expect(killing([0, 3], { protection: 'mirror' }).outcome).toBe('recovered');
});

it('checkpoints early when a log fills, and can still recover', () => {
  const { outcome, stats, coreStats } = killing(
    [1],
    { logBytes: '8 KiB', detectionBound: 2000 },
    { l1d: { size: 512 } },
  );
  expect([outcome, stats['revive.checkpoints'] > 0]).toEqual(['recovered', true]);
  expect(Math.max(...coreStats['revive.peakEntries'])).toBeLessThanOrEqual(8192 / 72);
});

it(
  'rebuilds only the part of a log that is of use, and leaves all its parity right for the next loss',
  FULL,
  () => {
    const losing = (...cycles) => {
      const faults = cycles.map((cycle, core) => ({ site: 'node.dead', core, cycle }));
      const settings = { interval: 5000, diagnosis: 100 };
      return stage('bank', under(settings, { detector: AT_ONCE, faults }));
    };
    const [early, late] = [losing(50_000), losing(400_000)];
    const [soon, later] = [early, late].map((view) =>
      view.when(() => view.events('rollback').length > 0).stat('revive.logRebuildCycles'),
    );
    expect(late.stat('revive.entries')).toBeGreaterThan(4 * early.stat('revive.entries'));
    expect(later).toBeLessThan(2 * soon);
    expect(losing(200_000, 400_000).finish()).toMatchObject({ outcome: 'recovered', recoveries: 2 });
  },
);
