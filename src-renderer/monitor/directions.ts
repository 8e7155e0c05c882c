/** What to do next in a run that a worked example or an autopsy started, and the core to look at, by the run's id. */
export const directions = new Map<string, { text: string; core?: number }>();
