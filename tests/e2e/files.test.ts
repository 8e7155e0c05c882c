import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { dispatch } from '../../src-main/reply.ts';
import { assemble, CROSS_GCC } from '../support/assembly.ts';
import { FULL } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { describeWith } from '../support/tools.ts';
import { eventually, useApplication } from './application.ts';

describeWith(['chromium', CROSS_GCC], 'files in the desktop application', () => {
  const app = useApplication();

  it(
    'opens a bundle that the system hands over, and shows and saves output that is not text',
    FULL,
    async () => {
      const program = assemble(
        'li a0, 1; la a1, data; li a2, 6; li a7, 64; ecall; exit zero; .data; data: .byte 0xc3, 0xa9, 10, 0x80, 0xff, 0x41',
      );
      writeFileSync(join(app.folder, 'program'), program);
      const maker = openTestLab(app.folder, ':memory:');
      const { id } = await maker.finished(
        await maker.api.start({ name: 'Filter', workload: { elf: 'program' } }),
      );
      const path = join(app.folder, 'my runs.faultline');
      writeFileSync(path, (await maker.api.exportBundle([id])).piece, 'base64');

      // The page gets the bridge that Electron's preload would give it.
      const { api } = openTestLab(app.folder);
      await app.page.exposeFunction('callLab', (method, args) => dispatch(api, method, args));
      await app.page.addInitScript((path) => {
        let obey;
        const desktop = {
          ready: () => obey({ kind: 'open', path }),
          beginSave: () => 1,
          savePiece: (_, piece) => void (globalThis.saved = [...piece]),
        };
        globalThis.faultline = {
          call: (method, args) => globalThis.callLab(method, args),
          onChange() {},
          desktop: {
            call: async (method, args) => ({ value: desktop[method]?.(...args) }),
            onCommand: (listener) => (obey = listener),
          },
        };
      }, path);
      await app.page.reload();
      await app.role('link', 'Filter').click();
      await eventually(() => app.role('log', 'Console').innerText()).toBe('é\n\\x80\\xffA');
      await app.press('Save the output…');
      await eventually(() => app.page.evaluate(() => globalThis.saved)).toEqual([
        0xc3, 0xa9, 10, 0x80, 0xff, 0x41,
      ]);
    },
  );
});
