/** The scripts that go into the Linux packages, and the commands that the screens give to be pasted. */
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readWord, writeWord } from '../../../src-main/command-words.ts';
import { ROOT } from '../../support/runs.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();

function script(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
}

describe.skipIf(process.platform !== 'linux')('on Linux', () => {
  it('faultline hands commands to the command line, and all else to the window', () => {
    const home = newFolder();
    const cli = join(home, 'resources', 'cli');
    script(join(home, 'faultline'), 'echo window "$@"');
    script(join(cli, 'node'), 'shift; echo cli "$@"');
    copyFileSync(join(ROOT, 'packaging', 'faultline'), join(cli, 'faultline'));
    chmodSync(join(cli, 'faultline'), 0o755);
    symlinkSync(join(cli, 'faultline'), join(home, 'link'));
    const routes = {
      window: ['', 'a.faultline', '--no-sandbox ./program', '--library other', '--library'],
      cli: ['run a.yaml', '--library a.db list runs', '--json show 3f', '--help', '-V'],
    };
    for (const [route, lines] of Object.entries(routes))
      for (const line of lines)
        expect(String(execFileSync(join(home, 'link'), line.split(' ').filter(Boolean))).trim()).toBe(
          `${route} ${line}`.trim(),
        );
  });

  it('installing the .deb links the command and sets up the sandbox, and removing it undoes that', () => {
    const root = newFolder();
    for (const folder of ['usr/bin', 'etc/apparmor.d']) mkdirSync(join(root, folder), { recursive: true });
    for (const file of ['chrome-sandbox', 'resources/apparmor-profile'])
      script(join(root, 'opt/Faultline', file), '');
    for (const [tool, status] of Object.entries({ apparmor_status: 0, apparmor_parser: 0, unshare: 1 }))
      script(join(root, 'tools', tool), `exit ${status}`);
    const env = { DPKG_ROOT: root, PATH: `${join(root, 'tools')}:${process.env.PATH}` };
    const after = (name) => {
      execFileSync(join(ROOT, 'packaging', name), { env });
      return ['usr/bin', 'etc/apparmor.d'].map((folder) => readdirSync(join(root, folder)));
    };
    expect(after('after-install.sh')).toEqual([['faultline'], ['faultline']]);
    expect(readlinkSync(join(root, 'usr/bin/faultline'))).toBe('/opt/Faultline/resources/cli/faultline');
    expect(statSync(join(root, 'opt/Faultline/chrome-sandbox')).mode & 0o7777).toBe(0o4755);
    expect(after('after-remove.sh')).toEqual([[], []]);
  });
});

it.each([
  'D:\\My work',
  '\\\\lab\\home$\\a&b',
  "ignore=[ '^t\\d+$' ]",
  'campaign.margin=1%',
  'name=a (b) <c> ^d',
])('on Windows, %s goes between double quotes, which cmd and PowerShell read alike', (word) =>
  expect(writeWord(word, 'win32')).toBe(`"${word}"`),
);

it.each(['D:\\', 'name="a"', 'name=“a”', 'name=$HOME', 'name=$(a)', 'name=%PATH%', 'name=a`b', 'name=a\nb'])(
  'on Windows, %j is encoded, since a shell would change it',
  (word) => {
    const written = writeWord(word, 'win32');
    expect([written, readWord(written)]).toEqual([expect.stringMatching(/^base64:[\w-]+$/), word]);
  },
);
