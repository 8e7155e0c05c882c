import type { Attachment } from 'svelte/attachments';

const SLACK_PIXELS = 24;

/** Keeps the end of a growing log in view, unless the person has scrolled up to read. */
export const followEnd: Attachment<HTMLElement> = (log) => {
  let isAtEnd = true;
  const note = (): void =>
    void (isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < SLACK_PIXELS);
  const observer = new MutationObserver(() => isAtEnd && log.scrollTo(0, log.scrollHeight));
  log.addEventListener('scroll', note);
  observer.observe(log, { subtree: true, childList: true, characterData: true });
  return () => observer.disconnect();
};
