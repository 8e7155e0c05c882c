import { integer, period, type Values } from '../../declarations/parameters.ts';
import type { MachineConfig } from '../../machine/parameters.ts';
import { HEARTBEAT_PARAMETERS } from '../recovery/heartbeat.ts';
import type { Need } from '../scheme.ts';

/** What DRSM and DRSM-L have in common. */
export const TIMER_PARAMETERS = {
  timer: period('Timer', 20_000_000, "Cycles from a core's checkpoint until it starts the next.", {
    min: 1000,
  }),
  shortTimer: period(
    'Short timer',
    0,
    'The same for one core that checkpoints more often; 0 makes it like the others.',
    { min: 0, advanced: true },
  ),
  shortTimerCore: integer({
    label: 'Short timer core',
    unit: '',
    min: 0,
    max: 255,
    default: 3,
    advanced: true,
    help: 'The core that has the short timer.',
  }),
  ...HEARTBEAT_PARAMETERS,
};
type Timers = Values<typeof TIMER_PARAMETERS>;

export const timerOf = ({ timer, shortTimer, shortTimerCore }: Timers, core: number): number =>
  (core === shortTimerCore && shortTimer) || timer;

export const shortTimerNeed = (
  { cores }: MachineConfig,
  { shortTimer, shortTimerCore }: Timers,
): Need | false =>
  shortTimer > 0 &&
  shortTimerCore >= cores && {
    reason: `has its short timer on core ${shortTimerCore}, which does not exist; set shortTimerCore below ${cores}`,
  };
