/** Whether CSV files are saved for Excel. The choice is remembered. */
import { BYTE_ORDER_MARK } from '../../src-sim/text.ts';
import { type Content, piecesOf } from '../shell/files.ts';

const KEY = 'faultline csv for excel';

export const csv = $state({ isForExcel: localStorage.getItem(KEY) === 'true' });

export function setForExcel(isForExcel: boolean): void {
  csv.isForExcel = isForExcel;
  localStorage.setItem(KEY, String(isForExcel));
}

export const withByteOrderMark = (content: Content): Content =>
  async function* () {
    yield BYTE_ORDER_MARK;
    yield* piecesOf(content);
  };
