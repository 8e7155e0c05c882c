/** Where a recovery scheme and a code or a checker could get in each other's way. */
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { fitted } from '../../../support/machines.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { alarmAt, AT_ONCE, EXIT, load, PRINT, script, stage, store } from '../recovery/stage.ts';
import { Target } from '../targets.ts';

const under = (schemes, more = {}, machine = {}) =>
  fitted({ machine: { cores: 3, spares: 1, ...machine }, schemes, ...more });
const alarmsOf = ({ events }) => events.filter(({ kind }) => kind === 'alarm');

const printWhenSet = (name) => `la t0, ${name}; 1: lw s0, (t0); beqz s0, 1b; ${PRINT}; ${EXIT}`;

/** Core 1 reads x from core 2, and passes it on to core 0, which spins until then. */
const relay = () =>
  script(
    {
      0: { 10: printWhenSet('y') },
      1: { 2000: load('x'), 9000: 'la t0, y; sw s0, (t0)' },
      2: { 10: store('x', 7) },
    },
    { x: 0, y: 0 },
  );

function expectRecovered(program, written, fault) {
  const target = new Target(program, written);
  expect(target.isHarmedBy([fault])).toBe(true);
  return target.expect(['recovered'], [fault]);
}

describeWith([CROSS_GCC], 'a dead core', () => {
  it.each(['tcsc', 'invariant-signatures', 'dvsc', 'clouseau'])(
    "times out under tc-ftmp as soon with %s as without, though the others' commits keep waiting for that",
    (checker) => {
      const written = under([{ id: 'tc-ftmp', period: 3000, timeout: 20_000 }, checker]);
      const result = expectRecovered(relay(), written, { site: 'core.dead', core: 1, cycle: 5000 });
      expect(alarmsOf(result)).toMatchObject([{ source: 'tc-ftmp', core: 1 }]);
      expect(alarmsOf(result)[0].cycle).toBeLessThanOrEqual(5000 + 20_000);
    },
  );

  it("raises Argus's watchdog only once during ReVive's diagnosis", () => {
    const written = under([{ id: 'revive', diagnosis: 50_000 }, 'argus']);
    const result = expectRecovered(relay(), written, { site: 'node.dead', core: 1, cycle: 5000 });
    expect(alarmsOf(result)).toMatchObject([{ source: 'argus', core: 1 }]);
  });
});

describeWith([CROSS_GCC], "a dead part's arrays", () => {
  const REVIVE = { id: 'revive', interval: 3000, detectionBound: 100, diagnosis: 1000, timeout: 5000 };
  const cases = [
    ['processor.dead', { id: 'tc-ftmp', period: 30_000 }],
    ['processor.dead', { id: 'rebound' }],
    ['memory.dead', REVIVE],
    ['node.dead', REVIVE],
  ];

  it("are not checked by parity when tc-ftmp's other cores look for those that depend on them", () => {
    const written = { preset: 'tc-ftmp', machine: { cores: 4 }, schemes: ['tc-ftmp', 'parity'] };
    const result = run('bank', { ...written, faults: [{ site: 'processor.dead', core: 1, cycle: 50_000 }] });
    expect([result.outcome, result.stats['parity.errors']]).toEqual(['recovered', 0]);
  });

  it.each(cases)("hold no error for ECC's scrubber after %s, under %j", (site, scheme) => {
    const written = under([scheme, { id: 'ecc', scrubInterval: 10 }], {
      detector: { kind: 'assumed', latency: 2000 },
    });
    const result = expectRecovered('ledger', written, { site, core: 0, cycle: 10_000 });
    expect(result.events.filter(({ source }) => source === 'ecc')).toEqual([]);
  });
});

describeWith([CROSS_GCC], 'Argus', () => {
  it('finds the right address parity in lines that undo-log has put back', () => {
    const written = under(['undo-log', 'argus'], { detector: AT_ONCE }, { l1d: { size: 512, ways: 1 } });
    const target = new Target('ledger', written);
    for (const cycle of [10_000, 20_000, 30_000])
      expect(target.expect(['recovered'], [alarmAt(cycle)]).alarms).toBe(1);
  });

  it('lets DRSM-L finish a recovery for which another core is blocked', () => {
    const elf = script({ 0: { 3000: printWhenSet('x') }, 1: { 10: store('x', 7) } }, { x: 0 });
    const written = under([{ id: 'drsm-l', heartbeat: 5500, heartbeatTimeout: 100 }, 'argus']);
    expect(expectRecovered(elf, written, { site: 'processor.dead', core: 1, cycle: 2000 }).output).toBe(
      '7\n',
    );
  });
});

describeWith([CROSS_GCC], 'SMDE', () => {
  it('makes one access of a store that misses the L1, since DRSM-L replays by counting accesses', () => {
    const countsUnder = (...more) => {
      const written = under(['drsm-l', ...more], {}, { core: { model: 'out-of-order' } });
      const view = stage(script({ 0: { 10: store('x', 7), 20_000: EXIT } }, { x: 0 }), written).until(3000);
      const counters = view.array('drsm-l.l1d.counter');
      return counters.occupied().map((frame) => counters.get(frame));
    };
    expect([countsUnder(), countsUnder('smde')]).toEqual([[1], [1]]);
  });
});
