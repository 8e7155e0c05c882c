/** What to do next in a run that a worked example started, by the run's id. */
export const directions = new Map<string, string>();
