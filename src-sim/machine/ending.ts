/** How a run ended, before any comparison with a fault-free run. */
export interface Ending {
  kind: 'completed' | 'crash' | 'hang' | 'due';
  /** null unless the program exited. */
  exitCode: number | null;
  /** What happened and, if something can be done about it, what. Empty for an ordinary exit. */
  detail: string;
}

export type End = (kind: Ending['kind'], detail: string, exitCode?: number) => void;
