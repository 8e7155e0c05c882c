import { Driver, LineState } from '#simulator';
import { script, stage } from '../recovery/stage.ts';

/** A machine whose cores only sleep, so that a test can make exact sequences of accesses. */
export function driven(written) {
  const view = stage(script({}), {
    ...written,
    machine: { coherence: { protocol: 'mosi' }, ...written.machine },
  });
  const { machine } = view;
  const driver = new Driver(machine.hierarchy, machine.statistics);
  return Object.assign(view, {
    load: (core, address) => driver.load(core, address),
    store: (core, address, value) => driver.store(core, address, value),
    writeBack: (core, block) => machine.hierarchy.nodes[core].controller.flush(block, 0, LineState.Invalid),
    strike: (fault) => view.run.inject(fault),
    /** Lets a round close, and gives the first alarm. */
    verdict: () => view.finish().events.find(({ kind }) => kind === 'alarm')?.text,
  });
}
