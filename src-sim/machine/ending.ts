export interface Deadlock {
  waits: { cores: number[]; what: string }[];
  /** Present if the cause is a program that never exits. */
  remedy: string | null;
}

/** How a run ended, before any comparison with a fault-free run. */
export interface Ending {
  kind: 'completed' | 'crash' | 'hang' | 'due';
  /** null unless the program exited. */
  exitCode: number | null;
  /** What happened and, if something can be done about it, what. Empty for an ordinary exit. */
  detail: string;
  deadlock?: Deadlock;
}

export type End = (kind: Ending['kind'], detail: string, exitCode?: number) => void;
