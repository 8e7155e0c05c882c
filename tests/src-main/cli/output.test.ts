/** A program's output on its way through the library, the command line and bundles; and exports that are cut short. */
import { spawn, spawnSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { BUNDLE_LIMITS, pack } from '../../../db/bundle/archive.ts';
import { partialPathOf } from '../../../db/partial-files.ts';
import { Store } from '../../../db/store.ts';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { FULL, SOAK } from '../../support/effort.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { describeWith } from '../../support/tools.ts';

const newFolder = scratchFolders();
const CLI = join(ROOT, 'dist', 'cli.js');
const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Gives standard output as bytes. */
function printedBy(folder, ...words) {
  const options = { cwd: folder, maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [CLI, '--library=library.db', ...words],
    options,
  );
  expect([status, String(stderr)]).toEqual([0, '']);
  return stdout;
}

describeWith([CROSS_GCC], "a program's output", () => {
  it('keeps bytes that are not UTF-8', () => {
    const program = assemble(
      'li a0, 1; la a1, data; li a2, 4; li a7, 64; ecall; exit zero; .data; data: .byte 0x80, 0xff, 0, 0x41',
    );
    const folder = newFolder({ program });
    const printed = printedBy(folder, 'run', 'program');
    expect([...printed.subarray(0, 5)]).toEqual([0x80, 0xff, 0, 0x41, 0x0a]);
    const [, id] = /^run +(\w+)/m.exec(printed);
    expect(JSON.parse(printedBy(folder, 'show', id, '--json')).outputBase64).toBe('gP8AQQ==');
  });

  it('may be 256 MiB of newlines', SOAK, () => {
    const program = assemble(`li s0, 4096
      1: li a0, 1; la a1, data; li a2, 65536; li a7, 64; ecall; addi s0, s0, -1; bnez s0, 1b; exit zero
      .data; data: .fill 65536, 1, 10`);
    const folder = newFolder({ program });
    const json = printedBy(folder, 'run', 'program', '--set', 'limits.output=256MiB', '--json');
    const start = json.indexOf('"output": "') + 11;
    const end = start + (512 << 20);
    expect(digestOf(json.subarray(start, end))).toBe(digestOf(Buffer.alloc(512 << 20, '\\n')));
    expect(JSON.parse(json.subarray(0, start) + json.subarray(end))).toMatchObject({
      outcome: 'completed',
      output: '',
    });
  });

  it('varies in a written file without counting as sdc, once ignored', FULL, async () => {
    const source = `#include <stdio.h>
      #include <sys/time.h>
      volatile int cells[8192];
      int main(void) {
        struct timeval t; int sum = 0;
        for (int i = 0; i < 8192; i++) sum += cells[i] + i;
        gettimeofday(&t, 0);
        FILE *f = fopen("times", "w"); fprintf(f, "elapsed %ld\\n", (long)t.tv_usec); fclose(f);
        printf("sum %d\\n", sum);
      }`;
    const cli = commandLine(newFolder({ 'a.c': source }));
    await cli.call('cc', 'a.c', '-o', 'a.elf');
    const run = (...more) =>
      cli.json('run', 'a.elf', '--set', 'campaign={trials: 12, sites: [message.delay]}', ...more);
    const counted = await run();
    expect(counted.counts.sdc).toBeGreaterThan(0);
    expect(counted.warnings).toContainEqual(expect.stringContaining('line 1 of the file times'));
    const ignored = await run('--set', 'ignore=[elapsed]');
    expect([ignored.counts.masked, ignored.warnings.join()]).toEqual([
      12,
      expect.not.stringContaining('varies'),
    ]);
  });
});

const EXPERIMENT = {
  name: 'x',
  workload: { name: 'sha', args: [] },
  machine: { cores: 1 },
  schemes: [],
  faults: [],
};
const INPUTS = { name: 'x', elf: new Uint8Array(1), args: [], stdin: new Uint8Array(), files: [] };
const RESULT = {
  outcome: 'sdc',
  output: '',
  cycles: 1,
  stats: {},
  storage: {},
  faults: [],
  events: [],
  files: [],
};

function storeIn(file) {
  const store = new Store(file);
  onTestFinished(() => store.close());
  return store;
}

it('keeps a result that is too long for one text, and carries it in a bundle', FULL, () => {
  const [store, other] = [storeIn(':memory:'), storeIn(':memory:')];
  const long = store.create(EXPERIMENT, INPUTS);
  const result = {
    ...RESULT,
    // Pieces end in the middle of these.
    output: `\0${'😀'.repeat(1 << 20)}`,
    outputBase64: 'gA==',
    reference: { output: 'right', outputBase64: 'gQ==' },
    files: [{ content: 'a' }, { content: 'b'.repeat(64 << 20) }],
  };
  store.finish(long, result, 1);
  expect(store.database.prepare('SELECT length(result) FROM results').pluck().get()).toBeLessThan(10_000);
  const bundle = store.writeBundle([long]);
  other.readBundle(bundle, 'it', () => undefined);
  expect(digestOf(JSON.stringify(other.get(long).result))).toBe(digestOf(JSON.stringify(result)));
});

it.each([
  ['file', 3000],
  ['entry', 999],
  ['unpacked', 3000],
  ['entries', 3],
])("refuses to export what is over import's limit on the %s", (limit, value) => {
  const entries = ['a', 'b', 'c'].map((name) => [name, randomBytes(1000)]);
  expect(pack(entries).length).toBeGreaterThan(3000);
  expect(() => pack(entries, { ...BUNDLE_LIMITS, [limit]: value })).toThrow('more than a bundle may hold');
});

it.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'])(
  'leaves only the old file when %s ends an export',
  FULL,
  async (signal) => {
    const [folder, target] = [newFolder(), newFolder({ 'out.csv': 'old' })];
    const store = storeIn(join(folder, 'library.db'));
    const id = store.create(EXPERIMENT, INPUTS);
    store.finish(id, RESULT, 1);
    // The export hangs at its first write.
    const stall = `data:text/javascript,import { open } from 'node:fs/promises';
      const file = await open(process.execPath); await file.close();
      Object.getPrototypeOf(file).appendFile = () => new Promise(() => setInterval(() => {}, 1000));`;
    const words = ['export', id, '--library=library.db', '--format=bundle', '-o', join(target, 'out.csv')];
    const child = spawn(process.execPath, ['--import', stall, CLI, ...words], {
      cwd: folder,
      detached: true,
    });
    onTestFinished(() => child.kill('SIGKILL'));
    await vi.waitUntil(() => readdirSync(target).length === 2, PATIENTLY);
    process.kill(-child.pid, signal);
    await once(child, 'exit');
    await expect.poll(() => readdirSync(target), PATIENTLY).toEqual(['out.csv']);
    expect(readFileSync(join(target, 'out.csv'), 'utf8')).toBe('old');
  },
);

it('removes the partial files that dead processes left of the same file, and no others', () => {
  const { pid } = spawnSync(process.execPath, ['--version']);
  const kept = [`a.csv.${process.pid}.partial`, 'a.csv.notes.partial', `b.csv.${pid}.partial`];
  const left = [`a.csv.${pid}.partial`, `a.csv.${pid}-00ff00.partial`];
  const folder = newFolder(Object.fromEntries([...kept, ...left].map((name) => [name, ''])));
  partialPathOf(join(folder, 'a.csv'));
  expect(readdirSync(folder).sort()).toEqual(kept);
});
