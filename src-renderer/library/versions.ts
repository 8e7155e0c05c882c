import type { RunSummary } from '../../src-main/lab/api.ts';
import { catalogue } from '../shell/catalogue.ts';

/** Work that another version made cannot be added to, and may not replay exactly. */
export const isOtherVersion = ({ simulatorVersion }: Pick<RunSummary, 'simulatorVersion'>): boolean =>
  simulatorVersion !== catalogue.version;
