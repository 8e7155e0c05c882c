/** A tag array under its off-line test. The whole test is the one vector. */
import { runTagTest, type TagTest, testObstacle } from '../../circuits/tags/off-line-tests.ts';
import { tagPatterns } from '../../circuits/tags/patterns.ts';
import { TAG_FAULTS, TagArray, type TagFault, type TagShape } from '../../circuits/tags/tag-array.ts';
import { quoted } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { CAM_TRANSISTORS } from '../../models/tag-costs.ts';
import { grouped } from '../../text.ts';
import { blame } from '../blame.ts';
import { emptyTally, note, type Subject } from './subject.ts';

export interface TagSettings extends TagShape {
  test: TagTest;
  kind: TagFault['kind'];
}

type Ranges = Partial<Record<Exclude<keyof TagFault, 'kind'>, number>>;

/** How many values each field of a fault can take. */
function rangesOf(kind: TagFault['kind'], { sets, ways, bits }: TagShape): Ranges {
  if (kind === 'alias') return { set: sets, other: sets - 1 };
  const cell = { set: sets, way: ways, bit: kind === 'pattern' ? bits - 2 : bits, value: 2 };
  return kind === 'coupling'
    ? { ...cell, other: bits - 1, when: 2 }
    : kind === 'pattern'
      ? { ...cell, when: 4 }
      : cell;
}

const BLANK = { set: 0, way: 0, bit: 0, value: 0, other: 0, when: 0 };

function faultAt({ kind, ...shape }: TagSettings, place: number): TagFault {
  const fault = { kind, ...BLANK };
  for (const [field, range] of Object.entries(rangesOf(kind, shape)).reverse())
    [fault[field as keyof Ranges], place] = [place % range, Math.floor(place / range)];
  if (kind === 'pattern') fault.bit++;
  if (fault.other >= (kind === 'alias' ? fault.set : fault.bit)) fault.other++;
  return fault;
}

/** Such as `stuck set 3 way 1 bit 5 value 0`. */
const nameOf = (fault: TagFault, shape: TagShape): string =>
  [
    fault.kind,
    ...Object.keys(rangesOf(fault.kind, shape)).flatMap((field) => [field, fault[field as keyof Ranges]]),
  ].join(' ');

function readFault(written: string, settings: TagSettings): TagFault {
  const { sets, ways, bits } = settings;
  const words = written
    .trim()
    .toLowerCase()
    .split(/[\s,]+/);
  const kind = TAG_FAULTS.find((one) => one === words[0]) ?? settings.kind;
  const fault = { kind, ...BLANK };
  for (const field of Object.keys(rangesOf(kind, settings)) as (keyof Ranges)[])
    fault[field] = Number(words[words.indexOf(field) + 1]);
  const edge = kind === 'pattern' ? 1 : 0;
  const limits = {
    set: sets,
    way: ways,
    bit: bits - edge,
    value: 2,
    other: kind === 'alias' ? sets : bits,
    when: 2 + 2 * edge,
  };
  if (nameOf(fault, settings) !== words.join(' ') || !/^[a-z\d ]+$/.test(words.join(' ')))
    throw new InputError(
      `expected a fault such as "${nameOf(faultAt({ ...settings, kind }, 0), settings)}", found ${quoted(written)}`,
    );
  for (const [field, limit] of Object.entries(limits) as [keyof Ranges, number][]) {
    const least = field === 'bit' ? edge : 0;
    if (fault[field] >= limit || fault[field] < least)
      throw new InputError(`${field} ${fault[field]} is out of range; use ${least} to ${limit - 1}`);
  }
  if ((kind === 'alias' && fault.other === fault.set) || (kind === 'coupling' && fault.other === fault.bit))
    throw new InputError(`"other" must differ from the ${kind === 'alias' ? 'set' : 'bit'} itself`);
  return fault;
}

export function tagSubject(settings: TagSettings): Subject {
  const { sets, ways, bits, test, kind } = settings;
  blame(['bench', 'test'], () => {
    const obstacle = testObstacle(test, settings);
    if (obstacle) throw new InputError(obstacle);
  });
  const outcome = (fault?: TagFault): { fails: boolean; text: string } => {
    const array = new TagArray(settings, fault);
    const failure = runTagTest(array, test);
    const text = failure
      ? `fails in step ${failure.step}, at access ${grouped(failure.access)}`
      : `passes in ${grouped(array.accesses)} accesses`;
    return { fails: failure !== undefined, text };
  };
  const blockOf = (fault: TagFault): string => (fault.kind === 'alias' ? 'decoder' : `way${fault.way}`);
  const columns = Array.from({ length: ways }, (_, way) => ({
    id: `way${way}`,
    title: `Way ${way}`,
    part: 'tags',
    column: 1,
    gates: 0,
    transistors: sets * CAM_TRANSISTORS.dual(bits),
    from: ['decoder'],
  }));
  return {
    blocks: [
      { id: 'decoder', title: 'Row decoder', part: 'decoder', column: 0, gates: 0, transistors: 0, from: [] },
      ...columns,
    ],
    measure: 'faults',
    vectors: 1,
    isExhaustive: true,
    operands: [],
    faultCount: Object.values(rangesOf(kind, settings)).reduce((product, range) => product * range),
    faultAt(place) {
      const fault = faultAt(settings, place);
      return { name: nameOf(fault, settings), block: blockOf(fault) };
    },
    facts: () => [
      { label: 'Patterns', value: String(tagPatterns(bits).length) },
      { label: 'A healthy array', value: outcome().text },
    ],
    simulate: (names) =>
      names.map((name) => {
        const tally = emptyTally();
        note(tally, outcome(readFault(name, settings)).fails ? 'detected' : 'masked', 0);
        return tally;
      }),
    operandsOf: () => ({}),
    probe(written) {
      const fault = written.trim() === '' ? undefined : blame(['fault'], () => readFault(written, settings));
      const { fails, text } = outcome(fault);
      return {
        verdict: fails ? 'detected' : 'masked',
        rows: [{ label: 'The test', right: outcome().text, actual: text }],
        story: [],
        disturbed: fault ? [blockOf(fault)] : [],
      };
    },
  };
}
