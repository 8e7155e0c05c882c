/** What rollback recovery costs in availability, as the ReVive paper works it out. Times are in milliseconds. */
import { calculator, curve, logSpaced, real, type RealParameter } from './calculator.ts';

export const DAY = 86_400_000;
const YEAR_IN_DAYS = 365.25;

export interface Outage {
  interval: number;
  detection: number;
  /** From the alarm until the program runs again. */
  recovery: number;
}

/** An error just before a checkpoint loses the whole interval, and on average one loses half. */
export const outageOf = ({ interval, detection, recovery }: Outage, lostShare = 1): number =>
  lostShare * interval + detection + recovery;

export const availabilityOf = (outage: number, betweenErrors = DAY): number =>
  Math.max(0, 1 - outage / betweenErrors);

/** There is always some outage, so one too rare for floating point to show is rounded up, to twelve nines. */
const percentAvailable = (outage: number, betweenErrors: number): number =>
  100 * Math.min(availabilityOf(outage, betweenErrors), 1 - 1e-12);

const time = (label: string, value: number, help: string, min = 0): RealParameter =>
  real({ label, unit: 'ms', min, max: 1e7, default: value, help });

export const availability = calculator({
  id: 'availability',
  title: 'Availability',
  summary: 'How much of the time a machine that recovers by rollback does useful work.',
  assumptions:
    'Every error is detected and recovered from, errors do not overlap, and lost work counts as time unavailable. Each checkpoint stalls the whole machine.',
  citation:
    'M. Prvulovic, Z. Zhang and J. Torrellas, "ReVive: Cost-Effective Architectural Support for Rollback Recovery in Shared-Memory Multiprocessors", ISCA 2002',
  parameters: {
    errors: real({
      label: 'Errors',
      unit: 'a day',
      min: 1e-6,
      max: 1e6,
      default: 1,
      help: 'Those that need a rollback.',
    }),
    interval: time('Checkpoint interval', 100, 'Work between checkpoints.', 0.001),
    detection: time('Detection latency', 80, 'From an error to its alarm.'),
    recovery: time('Recovery time', 640, 'Diagnosis, rebuilding and undoing, until the program runs again.'),
    checkpoint: time('Checkpoint cost', 1, 'How long the machine stalls for each.'),
  },
  calculate(values) {
    const { errors, interval, checkpoint } = values;
    const between = DAY / errors;
    const lost = (length: number): number =>
      1 -
      (availabilityOf(outageOf({ ...values, interval: length }, 0.5), between) * length) /
        (length + checkpoint);
    const downtime =
      (share: number) =>
      (rate: number): number =>
        (1 - availabilityOf(outageOf(values, share), DAY / rate)) * YEAR_IN_DAYS * 24 * 60;
    const rates = logSpaced(errors / 100, errors * 100);
    const best = Math.sqrt(2 * checkpoint * between);
    const lengths = logSpaced(Math.min(interval, best || interval) / 10, Math.max(interval, best) * 10);
    return {
      figures: [
        { label: 'Worst outage', value: outageOf(values), unit: 'ms' },
        {
          label: 'Availability, worst case',
          value: percentAvailable(outageOf(values), between),
          unit: '%',
          decimals: 5,
        },
        {
          label: 'Availability, on average',
          value: percentAvailable(outageOf(values, 0.5), between),
          unit: '%',
          decimals: 5,
        },
        { label: 'Time lost to checkpoints and errors', value: 100 * lost(interval), unit: '%' },
        { label: 'Interval that loses least, to first order', value: best, unit: 'ms' },
      ],
      plots: [
        {
          title: 'Downtime against error rate',
          x: { label: 'Errors a day', isLog: true },
          y: { label: 'Downtime (minutes a year)', isLog: true },
          series: [curve('Worst case', rates, downtime(1)), curve('On average', rates, downtime(0.5))],
          mark: errors,
        },
        {
          title: 'Time lost against checkpoint interval',
          x: { label: 'Interval (ms)', isLog: true },
          y: { label: 'Time lost (%)', isLog: true },
          series: [curve('Checkpoints and errors', lengths, (length) => 100 * lost(length))],
          mark: interval,
        },
      ],
    };
  },
});
