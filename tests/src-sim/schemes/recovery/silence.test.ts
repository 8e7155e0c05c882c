/** Hardware cannot see that a part is dead. It can only ask, and wait. */
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../../support/assembly.ts';
import { fitted } from '../../../support/machines.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { alarmAt, AT_ONCE, EXIT, load, PRINT, script, stage, store } from './stage.ts';

const elf = () => script({ 0: { 10: store('x', 7), 30_000: `${load('x')}; ${PRINT}; ${EXIT}` } }, { x: 0 });
const under = (scheme, more = {}, machine = {}) =>
  fitted({ machine: { cores: 4, spares: 2, ...machine }, schemes: [scheme], ...more });

describeWith([CROSS_GCC], 'ReVive gives up on a silent node only after its timeout', () => {
  const TIMEOUT = 8000;
  const REVIVE = {
    id: 'revive',
    interval: 10_000,
    detectionBound: 100,
    diagnosis: 1000,
    barrier: 500,
    timeout: TIMEOUT,
  };
  const silenceOf = ({ events }) => {
    const death = events.findLastIndex(({ kind }) => kind === 'fault');
    return events.slice(death).find(({ kind }) => kind === 'alarm').cycle - events[death].cycle;
  };

  it.each(['core.dead', 'memory.dead', 'node.dead'])('after %s at any point of a checkpoint', (site) => {
    const { cycle, until } = run(elf(), under(REVIVE)).events.find(({ label }) => label === 'checkpoint');
    for (const at of [cycle - 1, (cycle + until) >> 1, until - 700, until - 1]) {
      const result = run(elf(), under(REVIVE, { faults: [{ site, core: 2, cycle: at }] }));
      expect([result.outcome, silenceOf(result) >= TIMEOUT], `at ${at}`).toEqual(['recovered', true]);
    }
  });

  it('in the middle of a recovery', () => {
    const view = stage(elf(), under(REVIVE, { faults: [{ site: 'core.dead', core: 1, cycle: 5000 }] }));
    view.when(() => view.events('diagnosis').length > 0).run.inject({ site: 'core.dead', core: 2 });
    const result = view.finish();
    expect([result.outcome, silenceOf(result) >= TIMEOUT]).toEqual(['recovered', true]);
  });
});

describeWith([CROSS_GCC], 'a recovery', () => {
  it.each(['tc-ftmp', 'drsm', 'rebound'])(
    'under %s waits for a dead core that its alarm did not name',
    (id) => {
      const lengthWith = (...more) => {
        const faults = [{ site: 'core.register', index: 0, core: 0, cycle: 2000 }, ...more];
        const { events, outcome } = run(
          elf(),
          under(id, { faults, detector: { kind: 'assumed', latency: 1000 } }),
        );
        expect(outcome).toBe('recovered');
        return events.find(({ label }) => label === 'rollback').cost.cycles;
      };
      expect(lengthWith()).toBeLessThan(10_000);
      expect(lengthWith({ site: 'core.dead', core: 2, cycle: 2999 })).toBeGreaterThan(40_000);
    },
  );

  it.each([
    [
      { id: 'revive', diagnosis: 1000 },
      { outcome: 'recovered', output: '7\n' },
    ],
    ['safetynet', { outcome: 'due', detail: expect.stringContaining('the memory of node 0 is lost') }],
  ])('under %j learns that memory is lost, even when the retries have run out', (scheme, expected) => {
    const faults = [alarmAt(1000), { site: 'memory.dead', core: 0, cycle: 20_000 }];
    expect(run(elf(), under(scheme, { faults, detector: AT_ONCE }, { retries: 1 }))).toMatchObject(expected);
  });
});
