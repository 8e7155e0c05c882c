/** What the schemes share that check an operation before it commits, and execute it again if that fails. */
import type { UnitPort } from '../../core/unit-port.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Need } from '../scheme.ts';

/** An instruction's latency has eight bits. */
const LONGEST = 255;

export function latencyNeeds(
  setting: 'multiplyLatency' | 'floatLatency',
  latency: number,
  more: number,
): Need[] {
  const path = `machine.core.${setting}`;
  if (latency + more <= LONGEST) return [];
  return [
    {
      reason: `would take an operation past ${LONGEST} cycles; lower ${path}`,
      fix: { [path]: LONGEST >> 1 },
    },
  ];
}

/** The executions of one core's current instruction that did not commit. */
export class Replays {
  private readonly spent: Float64Array;

  constructor(
    private readonly ports: Ports,
    private readonly core: number,
    private readonly port: UnitPort,
  ) {
    this.spent = ports.state.numbers(`${ports.id} replays ${core}`, new Float64Array(1));
  }

  /** `more` is the time taken by tests before the flush. */
  again(label: string, text: string, more = 0): false {
    const { ports, core } = this;
    const cycle = ports.now();
    const cycles = this.port.flush(more);
    this.spent[0] += cycles;
    ports.recovery.excuse(cycles);
    ports.show({ cycle, until: ports.now(), core, label, text });
    return false;
  }

  giveUp(reason: string, more = 0): false {
    this.port.flush(more);
    this.forget();
    this.ports.alarm(reason, this.core);
    return false;
  }

  recovered(text: string): void {
    this.ports.recovered(text, { cycles: this.spent[0], lostWork: 0 }, this.core);
    this.forget();
  }

  forget(): void {
    this.spent[0] = 0;
  }
}
