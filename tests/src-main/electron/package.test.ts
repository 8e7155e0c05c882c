// @module-tag full
/** The real app.asar, as electron-builder packs it around a placeholder for Electron's binary. */
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { extractAll } from '@electron/asar';
import { expect, it } from 'vitest';
import { outputOf, ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
const execute = promisify(execFile);
/** What marks the fuses in Electron's binary, then their version and count, and each as it comes. */
const FUSES = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

it.skipIf(process.platform !== 'linux')(
  'the packed application runs an experiment with nothing beside it',
  async () => {
    const [placeholder, output] = [newFolder({ electron: `${FUSES}10110001` }), newFolder()];
    mkdirSync(join(placeholder, 'resources'));
    const settings = [`-c.electronDist=${placeholder}`, `-c.directories.output=${output}`];
    await execute(
      process.execPath,
      ['node_modules/electron-builder/cli.js', '--linux', '--dir', ...settings],
      {
        cwd: ROOT,
        env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
      },
    );
    const [installed] = readdirSync(output).filter((name) => name.endsWith('-unpacked'));
    expect(readFileSync(join(output, installed, 'faultline'), 'latin1')).toBe(`${FUSES}00001100`);

    // Plain Node cannot read inside the archive, so a folder takes its place.
    const archive = join(output, installed, 'resources', 'app.asar');
    extractAll(archive, `${archive}.files`);
    expect(statSync(archive).size).toBeLessThan(20e6);
    renameSync(archive, join(output, 'app.asar'));
    renameSync(`${archive}.files`, archive);
    expect(readdirSync(join(archive, 'node_modules'))).toEqual(['better-sqlite3']);
    expect(filesIn(join(archive, 'dist/renderer'))).toEqual(filesIn(join(ROOT, 'dist/renderer')));
    const runtime = 'src-sim/guest/runtime';
    expect(filesIn(join(`${archive}.unpacked`, runtime))).toEqual(filesIn(join(ROOT, runtime)));
    expect(filesIn(`${archive}.unpacked`).join()).toContain(`linux-${process.arch}.node`);

    const command = join(output, installed, 'resources', 'cli', 'faultline');
    const words = ['run', '--workload=sha', '--set=workload.size=test', '--json'];
    const ran = await execute(command, words, { env: { HOME: newFolder(), PATH: '/usr/bin:/bin' } });
    expect(JSON.parse(ran.stdout)).toMatchObject({ saved: true, output: outputOf('sha') });

    const electron = join(output, 'node_modules', 'electron');
    mkdirSync(electron, { recursive: true });
    writeFileSync(join(electron, 'package.json'), '{ "type": "module", "main": "index.js" }');
    writeFileSync(
      join(electron, 'index.js'),
      `export * from '${pathToFileURL(join(import.meta.dirname, 'double.js'))}';`,
    );
    const home = newFolder();
    const { stdout } = await execute(process.execPath, [join(import.meta.dirname, 'installed.js'), archive], {
      cwd: home,
      env: { HOME: home, PATH: '' },
      timeout: 120_000,
    });
    const { statuses, files, problems, run } = JSON.parse(stdout);
    expect([new Set(statuses), files.filter((file) => !existsSync(file)), problems]).toEqual([
      new Set([200]),
      [],
      [],
    ]);
    expect(run).toMatchObject({ outcome: 'completed', result: { output: outputOf('sha') } });
  },
);
