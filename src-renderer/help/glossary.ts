export interface Term {
  /** The last part of its address in Help. */
  id: string;
  title: string;
  /** What it stands for. */
  full?: string;
  text: string;
  /** The spellings in other texts that lead here. */
  words: string[];
}

type Entry = [title: string, full: string, text: string, words?: string[]];

const TOPICS: Record<string, Entry[]> = {
  'Faults and outcomes': [
    [
      'Fault',
      '',
      'A physical defect or upset, such as a flipped bit. It becomes an error once the wrong value is in use, and a failure once that reaches the outside.',
      [],
    ],
    [
      'Masked',
      '',
      'The fault struck, no alarm was raised, and the result is right. The bit was overwritten, was never read, or made no difference.',
      ['masked'],
    ],
    ['Recovered', '', 'A scheme corrected the error or rolled it back, and the result is right.', []],
    [
      'SDC',
      'Silent data corruption',
      'The program ended normally with a wrong result. It is the worst outcome, because nothing tells its user.',
      ['SDC', 'Silent data corruption', 'silent data corruption'],
    ],
    [
      'DUE',
      'Detected unrecoverable error',
      'A scheme raised an alarm and could not put the error right, so the machine halted. It may have been an error that would have been masked.',
      ['DUE', 'Detected unrecoverable error'],
    ],
    ['Crash', '', 'The program took a trap that it does not handle, or aborted.', []],
    ['Hang', '', 'The machine deadlocked, or the program ran far longer than it does without faults.', []],
    [
      'Site',
      '',
      'A place where faults can strike: an array of stored bits, a kind of event such as a message, or a part that can die.',
      [],
    ],
    [
      'Stuck-at fault',
      '',
      'A bit that reads as 0, or as 1, whatever is written to it. It is permanent, or intermittent if it comes and goes.',
      ['stuck bit', 'stuck-at'],
    ],
    ['Multi-bit upset', '', 'One particle flips several bits that lie side by side.', ['multi-bit upset']],
    [
      'Assumed detector',
      '',
      'An alarm raised a set time after each fault, by no mechanism at all. Papers on recovery assume one. With it, results say nothing about detection.',
      ['assumed detector'],
    ],
  ],
  Measures: [
    [
      'Campaign',
      '',
      'Many trials of one experiment, each with a fault drawn at random, to estimate the share of each outcome.',
      [],
    ],
    [
      'Precision',
      '',
      "Half the width of the interval of the share of faults that fail: at 1%, a result reads as 5 ± 1%. A campaign by precision runs until it gets there. A relative precision is that half-width over the estimate or, in a sweep, over the baseline's estimate if that is larger.",
      ['precision'],
    ],
    [
      'Budget',
      '',
      'The most trials that a campaign by precision may take. One that stops there says what precision it reached, and can go on.',
      [],
    ],
    [
      'Census',
      '',
      'One fault-free run that finds which flips in storage are live. A campaign by precision simulates only those, and counts the rest as masked.',
      ['census'],
    ],
    [
      'Live',
      '',
      "A flip is live if its bit is read before it is overwritten. Only a live flip can fail, so a site's live share is an upper bound on its AVF.",
      ['live share', 'live faults', 'live flips'],
    ],
    [
      'Weight',
      '',
      'The share of all faults that one trial of a campaign by precision stands for. Sites get unequal numbers of trials, so shares are sums of weights, and not counts of trials.',
      ['weight'],
    ],
    ['Sweep', '', 'An experiment repeated for every combination of the values of some settings.', []],
    [
      'Baseline',
      '',
      'The same machine and program without protection, against which costs and gains are measured.',
      ['baseline', 'baselines'],
    ],
    [
      'AVF',
      'Architectural vulnerability factor',
      'The share of bit flips in a structure that end in a failure. It is given for SDC and DUE apart.',
    ],
    [
      'FIT',
      'Failures in time',
      "Failures in 10⁹ hours. A structure's FIT is its bits × the raw rate of each × its AVF.",
    ],
    ['MTTF', 'Mean time to failure', '10⁹ hours divided by the FIT.'],
    [
      'Expected failures',
      '',
      'The number of possible faults, in bit-cycles, times the share that fail. Rank schemes by this and not by the share: a scheme that adds state or run time also adds targets.',
      ['expected failures'],
    ],
    [
      'Wilson interval',
      '',
      'The range in which a true share lies, at a stated confidence, in a campaign sized by its trials or a margin. It stays honest near 0: no failure in 1,000 trials still allows up to 0.38% at 95%.',
      ['Wilson interval', 'Wilson intervals'],
    ],
    [
      'Clopper-Pearson interval',
      '',
      "The exact binomial interval, which a campaign by precision gives each site's shares. It is widened a little, because the campaign looks at it after every round of trials.",
      ['Clopper-Pearson intervals'],
    ],
    [
      'Detection latency',
      '',
      'The cycles from a fault to its alarm. A checkpoint must be kept at least this long to be of use.',
      ['detection latency'],
    ],
    ['Lost work', '', 'The cycles of execution that a rollback undoes.', ['lost work']],
    ['IPC', 'Instructions per cycle', 'The instructions retired in a span of time, divided by its cycles.'],
    [
      'Region of interest',
      '',
      'The part of a run that the program marks as its real work, without set-up and checking.',
      ['region of interest', 'Region of interest'],
    ],
  ],
  Protection: [
    ['Parity', '', 'One check bit on each word. It detects an odd number of flips, and corrects none.', []],
    ['ECC', 'Error-correcting code', 'Check bits from which a wrong bit can be found and put right.'],
    [
      'SECDED',
      'Single error correction, double error detection',
      'The usual ECC: 8 check bits on 64. Three flips in one word may be corrected wrongly.',
    ],
    [
      'Interleaving',
      '',
      'Laying the bits of several words alternately along a row, so that neighbours that flip together belong to different words.',
      ['interleaving'],
    ],
    [
      'Scrubbing',
      '',
      'Reading and correcting stored words in the background, before a second flip can join the first.',
      ['scrubbing'],
    ],
    [
      'Checkpoint',
      '',
      'A saved state that the machine can return to. Most schemes save registers, and log the old value of whatever is overwritten afterwards.',
      ['checkpoint', 'checkpoints'],
    ],
    [
      'Rollback',
      '',
      'Restoring a checkpoint and running on from there. A global rollback takes every core back; a local one, only those that depend on the faulty core.',
      ['rollback', 'rollbacks'],
    ],
    [
      'Output commit',
      '',
      'Holding output back until no rollback can undo the work that made it.',
      ['output commit'],
    ],
  ],
  'The machine': [
    ['Hart', 'Hardware thread', "RISC-V's word for a core as a program sees it.", ['hart', 'harts']],
    [
      'MOESI',
      'Modified, Owned, Exclusive, Shared, Invalid',
      'The states of a cache line. M is dirty and held by one core; O is dirty and shared; E is clean and held by one; S is shared; I is empty. MSI, MESI and MOSI use the states that they spell.',
      ['MOESI', 'MESI', 'MOSI', 'MSI'],
    ],
    [
      'Snooping',
      '',
      'Coherence by broadcast: every cache sees every request, in one order.',
      ['snooping', 'snoop'],
    ],
    [
      'Directory',
      '',
      "Coherence by a record, at each block's home node, of which caches hold the block.",
      ['directory'],
    ],
    ['LLC', 'Last-level cache', 'The cache that all cores share, in front of main memory.'],
    [
      'SC',
      'Sequential consistency',
      "All cores see one order of loads and stores, which agrees with each core's program.",
    ],
    [
      'TSO',
      'Total store order',
      "Like SC, except that a load may pass its own core's earlier stores while they wait in the store buffer.",
    ],
    [
      'Quantum',
      '',
      'The cycles that a core may run ahead on private data. A run pauses and steps only at its multiples.',
      ['quantum'],
    ],
    [
      'ELF',
      'Executable and linkable format',
      'The file that a compiler makes of a program. Faultline runs statically linked 32-bit RISC-V ones.',
    ],
  ],
};

export const GLOSSARY: { topic: string; terms: Term[] }[] = Object.entries(TOPICS).map(
  ([topic, entries]) => ({
    topic,
    terms: entries.map(([title, full, text, words = [title]]) => ({
      id: title.toLowerCase().replaceAll(' ', '-'),
      title,
      full: full || undefined,
      text,
      words,
    })),
  }),
);

const BY_WORD = new Map(
  GLOSSARY.flatMap(({ terms }) => terms.flatMap((term) => term.words.map((word) => [word, term] as const))),
);
/** Not within an id or a path, such as `directory.sharers`. */
const WORDS = new RegExp(`(?<![\\w./-])(${[...BY_WORD.keys()].join('|')})(?![\\w/-]|\\.\\w)`);

/** A text in pieces, in which the first mention of each term stands alone. */
export function glossed(text: string): { text: string; term?: Term }[] {
  const seen = new Set<Term | undefined>();
  return text.split(WORDS).map((piece, index) => {
    const term = index % 2 === 1 ? BY_WORD.get(piece) : undefined;
    return { text: piece, term: seen.has(term) ? undefined : (seen.add(term), term) };
  });
}
