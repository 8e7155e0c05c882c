/** Each tab or window keeps its draft under a name of its own. */
const KEY = 'faultline tab';

const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];

/** The name under which this tab last kept a draft. A duplicated tab inherits it. */
export const earlierTab = sessionStorage.getItem(KEY) ?? undefined;

export const tab =
  (navigation?.type === 'reload' && earlierTab) ||
  crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

export const rememberTab = (): void => sessionStorage.setItem(KEY, tab);
