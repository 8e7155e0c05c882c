import { InputError } from '../../errors.ts';
import { DEAD_PROCESSOR, detects, PRIVATE_DATA, REGISTERS, switchedOn } from '../covers.ts';
import type { Scheme } from '../scheme.ts';
import { alarmsOf } from './alarms.ts';
import { CoreChecker, type Shared } from './core-checker.ts';
import { protectData } from './data-parity.ts';
import { PARAMETERS, STATISTICS } from './settings.ts';
import { SignedImage } from './signed-image.ts';

export const argus: Scheme<typeof PARAMETERS> = {
  id: 'argus',
  title: 'Argus',
  summary:
    "Checks each core's control flow and dataflow against signatures in the code, its results by small sub-checkers, and its data by parity.",
  isSupervisor: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: (_, { dcs, computation, parity }) => [
    detects(['core.pc', 'core.instruction', 'core.branch', 'l1i.data'], {
      needs: [switchedOn(dcs, 'argus.dcs', 'has its signature checker off')],
    }),
    detects(['core.result', 'core.address'], {
      needs: [switchedOn(computation, 'argus.computation', 'has its computation checker off')],
    }),
    detects(
      [...REGISTERS, ...PRIVATE_DATA, 'llc.data', 'memory', 'store-buffer.data', 'store-buffer.address'],
      {
        needs: [switchedOn(parity, 'argus.parity', 'has its parity off')],
        perWord: { bits: 32, flips: 1 },
      },
    ),
    detects([...DEAD_PROCESSOR, 'argus.*']),
  ],
  needs: () => [],

  attach(ports, settings) {
    const image = new SignedImage(ports.code.executable, settings);
    if (!image.entryAt(ports.code.executable.entry)) {
      throw new InputError(
        'argus signs only executable sections, and the entry point is in none; put the start-up code in .text',
      );
    }
    const shared: Shared = { ports, settings, image, raise: alarmsOf(ports), steered: () => undefined };
    const checkers: CoreChecker[] = [];
    ports.code.substitute(image, (core, record) => (checkers[core] = new CoreChecker(shared, core, record)));
    ports.harts.accompany({
      save: (core) => checkers[core].save(),
      restore: (core, saved) => checkers[core].restore(saved),
    });
    ports.hookCores({
      stalled: (core, cause, time, cycles) => checkers[core].watchdog.stalled(cause, time, cycles),
    });
    ports.recovery.checks(() => Math.min(...checkers.map((checker) => checker.checkedUpTo())), {
      isByBlock: true,
    });
    ports.recovery.timesOutWithin(settings.watchdog + 1);
    if (settings.parity === 'off') return;
    // A code that corrects a word must have done so before its parity is checked.
    return () => {
      for (const { registers } of checkers) registers?.watch();
      shared.steered = protectData(ports, shared.raise, settings.addressParity === 'on');
    };
  },
};
