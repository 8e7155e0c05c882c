/** The library's search. It matches what a row of the list shows, its tags and note, and the start of its id. */
import type { RunKind } from '../src-main/lab/api.ts';

/** Letter case and the way that an accent was typed make no difference. */
export const fold = (text: string): string => text.normalize('NFKC').toLowerCase();

/** A shorter start would match some ids by chance. */
const LEAST_ID_START = 4;
/** A number with its unit, such as `8 cores`, or else a word. */
const TERM = /(?<count>\d[\d,]*)\s+(?<unit>core|cycle|fault|trial)s?(?!\S)|\S+/g;

export interface Searched {
  id: string;
  kind: RunKind;
  /** All of its words. */
  text: string;
  cores: number;
  cycles: number | null;
  faults: number;
  finished: number;
}

/** The numbers that its row shows, by their units. */
function countsOf({ kind, cores, cycles, faults, finished }: Searched): Record<string, number | null> {
  if (kind === 'run') return { core: cores, cycle: cycles, ...(faults > 0 && { fault: faults }) };
  if (kind === 'campaign') return { core: cores, cycle: cycles, trial: finished };
  return kind === 'bench' ? { fault: finished } : {};
}

const numberOf = (word: string): number => (/^\d[\d,]*$/.test(word) ? Number(word.replaceAll(',', '')) : NaN);

type Test = (row: Searched) => boolean;

function countTest(count: string, unit: string): Test {
  const [number, inText] = [numberOf(count), new RegExp(`(?<![\\d,.])${count}[\\s-]${unit}`)];
  return (row) => countsOf(row)[unit] === number || inText.test(row.text);
}

function wordTest(word: string): Test {
  const [number, unit] = [numberOf(word), word.replace(/s$/, '')];
  const isUnit = unit === 'fault' || unit === 'trial';
  return (row) =>
    row.text.includes(word) ||
    (word.length >= LEAST_ID_START && row.id.startsWith(word)) ||
    (isUnit && unit in countsOf(row)) ||
    (number >= 0 && Object.values(countsOf(row)).includes(number));
}

/** A row passes if it has every term of the search. */
export function testOf(search: string): Test {
  const tests = [...fold(search).matchAll(TERM)].map(({ 0: word, groups }) =>
    groups?.unit ? countTest(groups.count, groups.unit) : wordTest(word),
  );
  return (row) => {
    const folded = { ...row, text: fold(row.text) };
    return tests.every((test) => test(folded));
  };
}
