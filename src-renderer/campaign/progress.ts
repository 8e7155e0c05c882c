import type { RunSummary } from '../../src-main/lab/api.ts';
import { grouped } from '../../src-sim/text.ts';

/** Such as `45 s`, `3 min 20 s` or `2 h 5 min`. */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

export const timeLeft = (seconds: number): string =>
  `about ${seconds < 10 ? `${Math.ceil(seconds)} s` : duration(seconds)} left`;

/** Whether its planned trials are a forecast, and not a fixed number. */
export const isForecast = ({ kind, status, isByPrecision }: RunSummary): boolean =>
  kind === 'campaign' && isByPrecision && status !== 'done';

/** A sweep's failed experiments are not counted as done. */
export function progressOf(run: RunSummary): string {
  const { kind, cycles, finished, planned, failedExperiments: failed = 0 } = run;
  // Until its fault-free run has been made, a campaign by precision plans its whole budget.
  const hedge = !isForecast(run) ? '' : cycles === null ? 'at most ' : 'about ';
  const noun = kind === 'campaign' ? 'trials' : kind === 'bench' ? 'faults' : 'experiments';
  return `${grouped(finished - failed)} of ${hedge}${grouped(planned ?? 0)} ${noun}${failed > 0 ? `, ${grouped(failed)} failed` : ''}`;
}
