import { crc32 } from 'node:zlib';
import { CRC_START, crc32Of } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { byEffort, FULL } from '../../../support/effort.ts';
import { outputOf, run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { EXIT, load, PRINT, repeat, script, store } from '../recovery/stage.ts';
import { staged } from './stage.ts';

const MACHINE = { coherence: { protocol: 'moesi' } };
const under = (elf, settings, machine) => staged(elf, { id: 'dcc', ...settings }, { ...MACHINE, ...machine });
/** Output takes a checkpoint, so X is 5, dirty and verified when it is incremented. */
const increment = () =>
  script(
    {
      0: {
        10: `${store('x', 5)}; li s0, 0; ${PRINT}; ${load('x')}; here: addi s0, s0, 1; sw s0, 0(t0); li s2, 8; ${load('x')}; ${PRINT}; ${EXIT}`,
      },
    },
    { x: 0 },
  );

it("DCC's CRC is zlib's", () => {
  const words = Int32Array.of(1, -2, 0x12345678);
  expect(~crc32Of(CRC_START, words) >>> 0).toBe(crc32(new Uint8Array(words.buffer)));
});

it('a permanent ALU fault under DCC ends with the right output, and the broken core retired', FULL, () => {
  for (const core of [1, 6]) {
    const faults = [{ site: 'core.result', unit: 'alu', core, bit: 2, model: 'stuck-at-1', cycle: 60_000 }];
    const { outcome, output, coreStats } = run('bank', { preset: 'dcc', faults });
    expect([outcome, output, coreStats['dcc.retired'].indexOf(1)]).toEqual([
      'recovered',
      outputOf('bank'),
      core,
    ]);
  }
});

describeWith([CROSS_GCC], 'DCC', () => {
  it('keeps three nodes going on eight cores, wherever two die', FULL, () => {
    const elf = script({
      0: { 9000: `li s0, 7; ${PRINT}; ${EXIT}` },
      1: { 9000: 'nop' },
      2: { 9000: 'nop' },
    });
    const placements = [...Array(64).keys()]
      .map((i) => [i >> 3, i & 7])
      .filter(([one, other]) => one < other);
    const outputs = placements.map((cores) => {
      const faults = cores.map((core, i) => ({ site: 'core.dead', core, cycle: 1000 + 5000 * i }));
      return run(elf, {
        machine: { ...MACHINE, cores: 3, spares: 2 },
        schemes: [{ id: 'dcc', interval: 300 }],
        faults,
      }).output;
    });
    expect(outputs).toEqual(new Array(28).fill('7\n'));
  });

  /** The timeout is twice the interval and the time of one message. */
  const TIMEOUT = 2 * 300 + 30;
  const idling = () => script({ 0: { 1000: 'here: nop', 20_000: `li s0, 7; ${PRINT}; ${EXIT}` } });
  const dying = (spares, ...cores) => {
    const view = under(idling(), { interval: 300 }, { cores: 1, spares }).at('here');
    return cores.reduce((struck, core) => struck.strike({ site: 'core.dead', core }), view);
  };

  it.each([0, 1])(
    'learns that core %i is dead only from timeouts, whenever in a checkpoint it dies',
    (core) => {
      for (let delay = 0; delay < 450; delay += byEffort({ quick: 150, full: 25 })) {
        const view = dying(1).after(delay).strike({ site: 'core.dead', core });
        const diedAt = view.machine.cycle;
        expect(view.end('retired', 'mismatches')).toEqual(['recovered', '7', 1, 0]);
        expect(view.events('vote')[0].cycle - diedAt).toBeGreaterThan(3 * TIMEOUT - 100);
      }
    },
  );

  it('recruits a dead spare like any other, and then the next', () => {
    const view = dying(2, 1, 2);
    expect(view.end('retired')).toEqual(['recovered', '7', 2]);
    expect(view.groups('vote')).toEqual(['012', '013']);
  });

  it("waits for a dead processor's writebacks before it gives up", () => {
    const view = dying(1).strike({ site: 'processor.dead', core: 0 });
    const { outcome, detail, events } = view.finish();
    expect([outcome, detail]).toEqual(['due', expect.stringContaining('verified lines were lost')]);
    expect(events.at(-1).cycle - view.events('retry').at(-1).cycle).toBeGreaterThanOrEqual(TIMEOUT);
  });

  it('takes no trailer for broken because memory is slower than the timeout', () => {
    const stores = repeat(4, 'sw t0, 0(t0); lw t1, 1024(t0); addi t0, t0, 64');
    const elf = script({ 0: { 10: `la t0, big; ${stores}; ${EXIT}` } }, {}, 'big: .space 2048');
    const machine = { ...MACHINE, cores: 1, spares: 1, memory: { latency: 3000 } };
    const view = staged(elf, { id: 'dcc', interval: 100 }, machine, { limits: { cycles: 5e5 } });
    expect(view.end('votes')).toEqual(['completed', '', 0]);
  });

  it('loses a static pair to one defect', () => {
    const view = under(increment(), { coupling: 'static' }, { cores: 1, spares: 1 }).at('here');
    expect(view.strike({ site: 'core.result', bit: 0, model: 'stuck-at-1' }).end('votes')).toEqual([
      'due',
      '0',
      0,
    ]);
  });

  it.each([0, 1])("takes its checkpoint at the leader's count when core %i trails", (trailer) => {
    const view = under(script({ 0: { 9000: EXIT } }), { interval: 2000 }, { cores: 1 })
      .until(1500)
      .hold(trailer)
      .until(2500);
    const counts = [trailer, 1 - trailer].map((core) => view.replica(core).place.count);
    view.release(trailer).when(() => view.stat('dcc.checkpoints') === 1);
    expect(counts[0]).toBeLessThan(counts[1] - 100);
    expect([0, 1].map((core) => view.replica(core).checkpoint.countOf(0))).toEqual([counts[1], counts[1]]);
  });

  function withWindowOn(name, settings) {
    const roles = {
      0: { 10: `la t0, ${name}; here: nop; lw s0, 0(t0)`, 4000: `${PRINT}; ${EXIT}` },
      1: { 1000: store('a', 1) },
    };
    const view = under(script(roles, {}, '.balign 4096; a: .word 0; .balign 4096; b: .word 0'), settings);
    return view.at('here', 2).hold(2).after(2500).release(2);
  }

  it('refuses a write until the slave has read what its master did; with relaxed inputs they differ', () => {
    const [outcome, output, rollbacks, nacks] = withWindowOn('a').end('rollbacks', 'nacks');
    expect([outcome, output, rollbacks, nacks > 0]).toEqual(['completed', '0', 0, true]);
    expect(withWindowOn('a', { input: 'relaxed' }).end('mismatches')[2]).toBeGreaterThan(0);
  });

  it('refuses a write to another line with the same entry', () => {
    expect([64, 1024].map((ageEntries) => withWindowOn('b', { ageEntries }).end('nacks')[2] > 0)).toEqual([
      true,
      false,
    ]);
  });

  it('votes out a master with a stuck bit on the third run of an interval, and commits the fourth', () => {
    const view = under(increment(), {}, { cores: 1, spares: 1 })
      .at('here')
      .strike({ site: 'core.result', bit: 0, model: 'stuck-at-1' });
    expect(view.end('rollbacks', 'votes', 'retired')).toEqual(['recovered', '0\n6', 3, 1, 1]);
    expect([0, 1, 2].map(view.machine.roleOf)).toEqual(['retired', 'master', 'slave']);
  });

  it('takes a checkpoint before the fifth store to one set of four ways', () => {
    const stores = [0, 1, 2, 3, 4].map(
      (line) => `li t1, ${line << 13}; add t1, t1, t0; line${line}: sw t1, 0(t1)`,
    );
    const view = under(
      script({ 0: { 10: `la t0, big; ${stores.join('; ')}; done: ${EXIT}` } }, {}, 'big: .space 40960'),
      {},
      { cores: 1, l1d: { ways: 4 } },
    );
    expect([
      view.at('line4').stat('dcc.checkpoints'),
      view.at('done').stat('dcc.checkpoints'),
      view.stat('dcc.rollbacks'),
    ]).toEqual([0, 1, 0]);
  });

  it("misses a flip in a master's line that its node never reads again", () => {
    const elf = script(
      {
        0: { 10: `${store('x', 4)}; here: ${repeat(9, 'nop')}` },
        1: { 3000: `${load('x')}; ${PRINT}; ${EXIT}` },
      },
      { x: 0 },
    );
    expect(
      under(elf).at('here').strike({ site: 'l1d.data', address: 'x', bit: 0 }).end('mismatches'),
    ).toEqual(['sdc', '5', 0]);
  });

  it.each([
    ['on', 'recovered', '0\n6'],
    ['off', 'sdc', '0\n1'],
  ])('with writeBackVerified %s, a rollback ends as %s', (writeBackVerified, ...end) => {
    const view = under(increment(), { writeBackVerified }, { cores: 1 }).at('here');
    expect(view.strike({ site: 'core.result', bit: 3 }).end()).toEqual(end);
  });
});
