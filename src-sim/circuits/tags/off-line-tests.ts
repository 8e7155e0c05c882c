/** The two off-line tests of a tag array (Luo, chapter 7). Each takes (2K + 3)T accesses for K patterns and T tags. */
import { tagPatterns } from './patterns.ts';
import type { TagArray, TagShape } from './tag-array.ts';

export type TagTest = 'lru' | 'bist';

/** Why a test cannot be run on an array, if it cannot. */
export function testObstacle(test: TagTest, { sets, ways, bits }: TagShape): string | undefined {
  const { length } = tagPatterns(bits);
  if (test === 'lru' && length <= ways)
    return `the LRU test needs more patterns than ways, and ${bits}-bit tags have ${length}; use the built-in self-test, or fewer ways`;
  if (sets * ways + (test === 'lru' ? length + ways : 1) > 2 ** bits)
    return `the test gives each of the ${sets * ways} tags a number of its own, which ${bits} bits cannot hold; use longer tags, or fewer`;
  return undefined;
}

/** Makes an access, which should hit or miss. */
type Step = (set: number, tag: number, shouldHit: boolean, victim?: number) => void;

function eachTag({ sets, ways }: TagShape, visit: (set: number, way: number, slot: number) => void): void {
  for (let slot = 0; slot < sets * ways; slot++) visit(Math.floor(slot / ways), slot % ways, slot);
}

/** Pass p of step 1: LRU puts pattern p − j into way j. It must miss, and after a pause it must hit. */
export function lruPass(array: TagArray, pass: number, step: Step): void {
  const patterns = tagPatterns(array.shape.bits);
  const patternFor = (way: number): number => patterns.at((pass - way) % patterns.length) ?? NaN;
  eachTag(array.shape, (set, way) => step(set, patternFor(way), false));
  array.pause();
  eachTag(array.shape, (set, way) => step(set, patternFor(way), true));
}

function lruSteps(array: TagArray, step: Step): (() => void)[] {
  const { shape } = array;
  const { sets, ways, bits } = shape;
  const patterns = tagPatterns(bits);
  const distinct: number[] = [];
  for (let value = 0; distinct.length < (sets + 1) * ways; value++)
    if (!patterns.includes(value)) distinct.push(value);
  return [
    () => patterns.forEach((_, pass) => lruPass(array, pass, step)),
    () => {
      eachTag(shape, (set, _, slot) => step(set, distinct[slot], false));
      for (let set = 0; set < sets; set++) {
        for (let way = 0; way < ways; way++) step(set, distinct[set * ways + way], true);
        for (let way = 0; way < ways; way++) step(set, distinct[sets * ways + way], false);
      }
    },
  ];
}

/** The self-test drives the victim-select lines itself. A tag is invalidated after its turn, or it would mask later ones. */
function bistSteps(array: TagArray, step: Step): (() => void)[] {
  const { shape } = array;
  const patterns = tagPatterns(shape.bits);
  return [
    () =>
      eachTag(shape, (set, way) => {
        for (const pattern of patterns) {
          step(set, pattern, false, way);
          array.pause();
          step(set, pattern, true, way);
        }
        array.invalidate(set, way);
      }),
    () => {
      eachTag(shape, (set, way, slot) => step(set, slot, false, way));
      eachTag(shape, (set, way, slot) => {
        step(set, slot, true, way);
        step(set, 2 ** shape.bits - 1, false, way);
        array.invalidate(set, way);
      });
    },
  ];
}

/** The step, 1 or 2, and the access at which the array first fails; undefined if it passes. */
export function runTagTest(array: TagArray, test: TagTest): { step: number; access: number } | undefined {
  let access: number | undefined;
  const step: Step = (set, tag, shouldHit, victim) => {
    if (access === undefined && (array.access(set, tag, victim) !== shouldHit || array.isFlagged))
      access = array.accesses;
  };
  for (const [place, run] of (test === 'lru' ? lruSteps : bistSteps)(array, step).entries()) {
    run();
    if (access !== undefined) return { step: place + 1, access };
  }
  return undefined;
}
