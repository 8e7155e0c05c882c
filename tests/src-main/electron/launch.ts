import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { vi } from 'vitest';
import { ROOT } from '../../support/runs.ts';

/** Starts the built main bundle afresh against the stand-in for Electron, with its files under `home`. */
export async function launch(home, { words = [], isSecondInstance = false } = {}) {
  vi.resetModules();
  const double = await import('./double.js');
  vi.doMock('electron', () => double);
  const { app, record, rendererSide } = double;
  Object.assign(record, { home, isSecondInstance });
  vi.stubEnv('FAULTLINE_LIBRARY', join(home, 'library.db'));
  process.argv = ['electron', '--no-sandbox', ROOT, ...words];
  // `ready` comes only once the entry has finished loading, so awaiting it there would hang this.
  await import(join(ROOT, 'dist', 'electron.js'));
  record.becomeReady();
  await vi.waitUntil(() => record.hasQuit || record.windows.length + record.errors.length > 0);
  const [window] = record.windows;

  function bridgeAt(url) {
    const world = {};
    const require = (name) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot load ${name}`);
      return rendererSide(window, url, world);
    };
    runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require });
    return world.faultline;
  }

  const call = async (method, ...args) => (await bridgeAt(window.url).call(method, args)).value;
  return { app, record, window, bridgeAt, call };
}
