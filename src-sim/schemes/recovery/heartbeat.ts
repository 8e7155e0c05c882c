import { period } from '../../declarations/parameters.ts';
import type { Ports } from '../../machine/ports.ts';
import { grouped } from '../../text.ts';

export const HEARTBEAT_PARAMETERS = {
  heartbeat: period(
    'Heartbeat',
    10_000,
    'Cycles between the signals by which each memory module asks whether its processor is alive.',
    { min: 100, advanced: true },
  ),
  heartbeatTimeout: period('Heartbeat timeout', 10_000, 'Cycles that it waits for the answer.', {
    min: 100,
    advanced: true,
  }),
};

/** Raises an alarm for each core that does not answer its node's memory module. */
export function startHeartbeat(
  ports: Ports,
  settings: { heartbeat: number; heartbeatTimeout: number },
): void {
  const { harts, network } = ports;
  const { heartbeat, heartbeatTimeout } = settings;
  const awaitedUntil = ports.state.numbers(`${ports.id} heartbeats`, new Float64Array(harts.all.length));
  const expire = ports.timer('heartbeat timeout', (core: number) => {
    ports.alarm(`core ${core} did not answer a heartbeat in ${grouped(heartbeatTimeout)} cycles`, core);
  });
  const beat = ports.timer('heartbeat', () => {
    const now = ports.now();
    for (const core of harts.all) {
      if (now <= awaitedUntil[core]) continue;
      const askedAt = network.send(core, core, 0, now);
      if (harts.answers(core) && network.send(core, core, 0, askedAt) < Infinity) continue;
      expire((awaitedUntil[core] = now + heartbeatTimeout), core);
    }
    beat(now + heartbeat);
  });
  beat(heartbeat);
  ports.recovery.timesOutWithin(heartbeat + heartbeatTimeout + 1);
  ports.recovery.onRollback(({ cores }) => {
    const isAlive = (core: number): boolean => cores.includes(core) && harts.answers(core);
    expire.cancel(isAlive);
    for (const core of cores.filter(isAlive)) awaitedUntil[core] = 0;
  });
}
