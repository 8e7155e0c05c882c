import type { Ports } from '../../machine/ports.ts';
import { ALARM_STATISTICS } from './settings.ts';

/** Raises an alarm, whose reason starts with the name of the checker. */
export type Raise = (checker: keyof typeof ALARM_STATISTICS, reason: string, core?: number) => void;

export function alarmsOf(ports: Ports): Raise {
  const counts = ports.statistics.declare(ALARM_STATISTICS);
  /** One error can fail several checks in a cycle. The first counts. */
  const lastAt = ports.state.asRecord(() =>
    ports.state.numbers('argus alarms', new Float64Array(ports.config.cores).fill(-1)),
  );
  return (checker, reason, core) => {
    const payer = core ?? ports.actingCore() ?? 0;
    if (lastAt[payer] !== ports.now()) counts[checker][payer]++;
    lastAt[payer] = ports.now();
    ports.alarm(`${checker} check: ${reason}`, core);
  };
}
