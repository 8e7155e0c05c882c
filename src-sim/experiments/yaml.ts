/** YAML and JSON, within limits that keep any file quick to read or to refuse. */
import * as yaml from 'yaml';
import { InputError, messageOf } from '../errors.ts';
import { grouped, listed } from '../text.ts';

/** Every scalar stays text, so that `010` as an argument is not changed, and each setting reads its own numbers. */
export const AS_TEXT = { schema: 'failsafe', customTags: ['null' as const], logLevel: 'error' as const };

const DEEPEST = 32;
const MOST_ALIASES = 1000;
/** With every alias written out. */
const MOST_VALUES = 1_000_000;
const TOO_DEEP = `it nests more than ${DEEPEST} levels deep, which no experiment needs`;

type Refuse = (offset: number | undefined, cause: string) => never;
type Warn = (offset: number, cause: string) => void;

/** JSON as editors allow it, with `//` and block comments. Each becomes spaces, so that lines keep their numbers. */
function withoutJsonComments(text: string): string {
  if (!/^\s*(\/[/*]|\{\s*("|\/[/*]))/.test(text)) return text;
  const part = /"(?:[^"\\\n]+|\\.)*"?|(?<=^|[\s,{}[\]"\d])(?:\/\/.*|\/\*[^]*?(?:\*\/|$))/g;
  return text.replace(part, (found) => (found.startsWith('"') ? found : found.replace(/./g, ' ')));
}

/** Stops at the first level too many, where the library would go on until its stack ran out. */
function* tokensOf(text: string, lines: yaml.LineCounter, refuse: Refuse): Generator<yaml.CST.Token> {
  const parser = new yaml.Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new yaml.Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The document and a scalar are on the stack too.
    if (parser.stack.length > DEEPEST + 2) refuse(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** `[10,000, 20,000]` is four numbers to YAML, and `[64,128]` two to everyone. */
function splitNumberOf(list: yaml.YAMLSeq, text: string): yaml.Scalar | undefined {
  const items = list.items.filter((item) => yaml.isScalar(item));
  const after = ({ range }: yaml.Scalar): string => text.slice(range?.[1], (range?.[1] ?? 0) + 5);
  const isSpaced = items.slice(0, -1).some((item) => /^,\s/.test(after(item)));
  const group = isSpaced ? /^,\d{3}\b/ : /^,0\d\d\b/;
  return items.find(
    (item) => item.type === 'PLAIN' && /^\d{1,3}$/.test(String(item.value)) && group.test(after(item)),
  );
}

function checkNodes(document: yaml.Document, text: string, refuse: Refuse, warn: Warn): void {
  // A program writes JSON without spaces, and never groups digits.
  const isJson = /^\s*\{\s*"/.test(text);
  let aliases = 0;
  yaml.visit(document, {
    Alias(_, { range }) {
      if (++aliases > MOST_ALIASES) refuse(range?.[0], `it has more than ${grouped(MOST_ALIASES)} aliases`);
    },
    Map(_, { items, range }) {
      // The library's own check takes time by the square of the keys.
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!yaml.isScalar(key)) refuse(range?.[0], 'a key must be a plain name');
        if (seen.has(key.value))
          refuse(key.range?.[0], `"${String(key.value).slice(0, 60)}" is given twice; keep one`);
        seen.add(key.value);
      }
    },
    Seq(_, list) {
      const start = list.flow ? splitNumberOf(list, text)?.range?.[0] : undefined;
      if (start === undefined) {
        const [from = 0, to] = list.range ?? [];
        const digits = !isJson && /^\[\s*([1-9]\d{0,2}(,\d{3})+)\s*\]$/.exec(text.slice(from, to))?.[1];
        const parts = digits ? digits.split(',') : [];
        if (digits)
          warn(
            from,
            `"${digits}" is read as ${listed(parts, 'and')}; write [${parts.join(', ')}] or [${parts.join('')}] to say which you mean`,
          );
        return;
      }
      const number = /^\d+(,\d{3})+/.exec(text.slice(start, start + 40))?.[0];
      refuse(
        start,
        `"${number}" is ambiguous, because a comma also parts a list; write a number without it, and a space after each value's comma`,
      );
    },
  });
}

/** Aliases share what they name, so a short file can stand for a vast one, or for one without end. */
function checkExpansion(written: unknown, refuse: Refuse): void {
  let values = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++values > MOST_VALUES) refuse(undefined, `it stands for more than ${grouped(MOST_VALUES)} values`);
    if (typeof value !== 'object' || value === null) return;
    if (depth === DEEPEST) refuse(undefined, TOO_DEEP);
    for (const item of Object.values(value)) walk(item, depth + 1);
  };
  walk(written, 0);
}

/** The document, and what it says. `name` is what messages call it. */
export function parseYaml(
  source: string,
  name: string,
  lines: yaml.LineCounter,
  warn?: (warning: string) => void,
): [yaml.Document, unknown] {
  const located = (offset: number | undefined, cause: string): string =>
    `${name}${offset === undefined ? '' : `, line ${lines.linePos(offset).line}`}: ${cause}`;
  const refuse: Refuse = (offset, cause) => {
    throw new InputError(located(offset, cause));
  };
  const text = withoutJsonComments(source);
  const composer = new yaml.Composer({ ...AS_TEXT, uniqueKeys: false, resolveKnownTags: false });
  const tokens = function* (): Generator<yaml.CST.Token> {
    for (const token of tokensOf(text, lines, refuse)) {
      if (token.type === 'error') refuse(token.offset, `not valid YAML or JSON: ${token.message}`);
      yield token;
    }
  };
  const [document, second] = composer.compose(tokens(), true, text.length);
  const [error] = document.errors;
  if (error) {
    const hint =
      error.code === 'BAD_DQ_ESCAPE' ? '; in double quotes, write a path with / in place of \\' : '';
    refuse(error.pos[0], `not valid YAML or JSON: ${error.message}${hint}`);
  }
  if (second) refuse(second.range[0], 'the file holds several documents; keep one');
  checkNodes(document, text, refuse, (offset, cause) => warn?.(located(offset, cause)));
  let written: unknown;
  try {
    written = document.toJS({ maxAliasCount: -1 });
  } catch (problem) {
    refuse(undefined, messageOf(problem));
  }
  checkExpansion(written, refuse);
  return [document, written];
}
