/** The detector that recovery papers take for granted. It is told of each fault, so it belongs to the injector. */
import { choice, group, integer, type Values } from '../declarations/parameters.ts';
import type { Machine } from '../machine/machine.ts';
import type { Strike, Strikes } from './strikes.ts';

export const DETECTOR_PARAMETERS = group(
  {
    label: 'Assumed detector',
    help: 'Stands in for detection that is not simulated; results that rest on it say so.',
  },
  {
    kind: choice({
      label: 'Detector',
      options: { none: 'None', assumed: 'Assumed' },
      default: 'none',
      help: 'The assumed detector raises an alarm after every fault, harmful or not, and costs no hardware.',
    }),
    latency: integer({
      label: 'Latency',
      unit: 'cycles',
      min: 0,
      max: 1e9,
      default: 1000,
      help: 'Cycles from a fault to its alarm; checkpoints and the end of the run wait this long to be safe.',
    }),
  },
);
export type DetectorSettings = Values<typeof DETECTOR_PARAMETERS.fields>;

const SOURCE = 'assumed detector';
/** For any other site, such as a message, a directory or a scheme's own state, it names no core. */
const IN_A_NODE = /^(core|processor|node|l1[id]|l2|victim|store-buffer|predictor)\.|^memory\.dead$/;

export function assumeDetector(machine: Machine, strikes: Strikes, latency: number): void {
  /** A fault that goes on striking raises one alarm at a time. */
  const state = machine.state.data<{ pending: string[] }>('assumed alarms', { pending: [] });
  const raise = ({ key, site, core }: { key: string; site: string; core?: number }): void => {
    state.pending = state.pending.filter((other) => other !== key);
    machine.recovery.alarm(SOURCE, `a fault (${site})${core === undefined ? '' : ` at core ${core}`}`, core);
  };
  const post = machine.timer(SOURCE, raise, { wakes: true });
  machine.recovery.detectors.push({ checkedUpTo: () => machine.now() - latency - 1 });
  strikes.onEffect = ({ record, fault: { site, cycle: start }, core }: Strike, cycle) => {
    const alarm = { key: `${record} ${start}`, site, core: IN_A_NODE.test(site) ? core : undefined };
    if (latency === 0) return raise(alarm);
    if (state.pending.includes(alarm.key)) return;
    state.pending.push(alarm.key);
    post(cycle + latency, alarm);
  };
}
