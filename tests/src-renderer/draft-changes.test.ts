import { expect, it } from 'vitest';
import { withFiles } from '../../src-renderer/experiment/file-names.ts';
import { carryOver } from '../../src-renderer/experiment/merge.ts';

/** Undoes the change from `before` to `after` in a draft that has since become `now`. */
const undone = (before, after, now) => (carryOver(now, after, before), now);

it('takes back one change, and leaves every later edit', () => {
  const before = { name: '', machine: { cores: '9' } };
  const after = { name: '', machine: { cores: 16, coherence: { kind: 'directory' }, spares: 1 } };
  const now = {
    name: 'Mine',
    machine: { cores: 16, coherence: { kind: 'directory', protocol: 'msi' }, spares: '2' },
  };
  expect(undone(before, after, now)).toEqual({
    name: 'Mine',
    machine: { cores: '9', coherence: { protocol: 'msi' }, spares: '2' },
  });
});

it('finds a scheme by its id, wherever it has moved', () => {
  const before = { schemes: [{ id: 'parity' }, { id: 'ecc', word: '32' }] };
  const after = { schemes: [{ id: 'parity' }, { id: 'ecc' }, { id: 'revive' }] };
  const now = { schemes: [{ id: 'ecc', scrubInterval: '5' }, { id: 'revive' }, { id: 'dvsc' }] };
  expect(undone(before, after, now).schemes).toEqual([
    { id: 'ecc', word: '32', scrubInterval: '5' },
    { id: 'dvsc' },
  ]);
});

it("takes back one fault's cycle, and one swept setting", () => {
  const before = { faults: [{ cycle: 9 }, { cycle: 1 }], sweep: { seed: [1, 2] } };
  const after = { faults: [{ cycle: 5 }, { cycle: 1 }] };
  const now = { faults: [{ cycle: 5 }, { cycle: 2 }], sweep: { schemes: [[{ id: 'ecc' }]] } };
  expect(undone(before, after, now)).toEqual({
    faults: [{ cycle: 9 }, { cycle: 2 }],
    sweep: { seed: [1, 2], schemes: [[{ id: 'ecc' }]] },
  });
});

it('puts a file that is added again in the place of its earlier copy', () => {
  expect(withFiles(['/1/data.txt', '/1/b.txt'], ['C:\\2\\data.txt', '/2/c.txt'])).toEqual([
    'C:\\2\\data.txt',
    '/1/b.txt',
    '/2/c.txt',
  ]);
});
