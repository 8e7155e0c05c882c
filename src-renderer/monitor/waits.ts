export interface Detail {
  /** What comes before any list of waits. */
  lead: string;
  /** Such as `cores 1 and 2`, and what they do. */
  waits: { who: string; what: string }[];
  /** What follows the list. */
  notes: string[];
}

const OPENING = /^([^(]*?(?:deadlock|never exits)): (.*)$/s;
const WAIT = /^(cores? [\d, and]+?|\d+ cores) (?:is|are) (.*)$/s;

/** Splits at the semicolons and full stops that are outside parentheses. */
function clausesOf(text: string): string[] {
  const clauses = [''];
  let depth = 0;
  for (const token of text.split(/([()]|[;.] )/)) {
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0 && /^[;.] $/.test(token)) clauses.push('');
    else clauses[clauses.length - 1] += token;
  }
  return clauses;
}

/** Takes who waits for what out of a verdict's detail. Any other detail is all lead. */
export function readDetail(detail: string): Detail {
  const [, lead = detail, rest] = OPENING.exec(detail) ?? [];
  const read: Detail = { lead, waits: [], notes: [] };
  for (const clause of rest ? clausesOf(rest) : []) {
    const [, who, what] = WAIT.exec(clause) ?? [];
    if (who) read.waits.push({ who, what });
    else read.notes.push(clause);
  }
  return read;
}
