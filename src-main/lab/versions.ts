/** Work that another version of the simulator made. This version's cycles and trials could differ from its. */
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import type { RunSummary } from './api.ts';

export const isOtherVersion = ({ simulatorVersion }: RunSummary): boolean =>
  simulatorVersion !== SIMULATOR_VERSION;

/** Says what this version cannot do with such work, and names the command that runs it afresh. */
export function otherVersionText(run: RunSummary): string {
  const cannot = {
    run: 'may not replay it exactly',
    campaign: 'cannot add to its trials, and may not replay them exactly',
    sweep: 'cannot add to it, and may not replay it exactly',
    bench: 'cannot add to it',
  }[run.kind];
  const command = `faultline ${run.status === 'submitted' && !run.parent ? 'submit' : 'run'} --from ${run.id}`;
  return `"${run.name}" was begun by Faultline ${run.simulatorVersion}, so ${SIMULATOR_VERSION} ${cannot}; "${command}" runs it afresh with its saved inputs`;
}
