import { join } from 'node:path';

/**
 * Programs that exercise the runtime. Each prints the same, and ends with the same code, as it does when
 * compiled natively. Run them in an empty folder: `files` writes there.
 */
export const PROGRAMS = [
  { name: 'threads', harts: 2, args: [], stdin: '' },
  { name: 'stacks', harts: 3, args: [], stdin: '' },
  { name: 'locks', harts: 5, args: [], stdin: '' },
  { name: 'waiting', harts: 5, args: [], stdin: '' },
  { name: 'atomics', harts: 5, args: [], stdin: '' },
  { name: 'shared-libc', harts: 5, args: [], stdin: '' },
  { name: 'files', harts: 1, args: [], stdin: '' },
  {
    name: 'process',
    harts: 1,
    args: ['-v', '-n', '64', 'two words', '', 'a "quoted" back\\slash, and a comma', 'x'.repeat(5000)],
    stdin: `-9000000000 2.75 word\n${'y'.repeat(3000)}\nlast`,
  },
];

export function sourceOf(name) {
  return join(import.meta.dirname, 'programs', `${name}.c`);
}
