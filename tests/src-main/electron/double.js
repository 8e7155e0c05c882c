// Stands in for the `electron` module, with the rules of the real one that are easy to break.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';

/** What the main process did, and the levers that a test pulls. */
export const record = { windows: [], children: [], handlers: new Map(), errors: [], picked: [] };

let isReady = false;
const ready = new Promise((resolve) => (record.becomeReady = () => resolve((isReady = true))));

function afterReady(what) {
  if (!isReady) throw new Error(`${what} cannot be used before the app is ready`);
}

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  getPath: (name) => join(record.home, name),
  whenReady: () => ready,
  quit: () => app.emit('will-quit'),
  exit: (code) => (record.exitCode = code),
});

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    if (isReady) throw new Error('Schemes must be registered before the app is ready');
    record.schemes = schemes;
  },
  handle(_scheme, handler) {
    afterReady('protocol.handle');
    record.fetch = (url) => handler({ url });
  },
};

export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => record.windows;

  constructor(options) {
    super();
    afterReady('BrowserWindow');
    this.options = options;
    this.renderer = new EventEmitter();
    this.webContents = Object.assign(new EventEmitter(), {
      send: (channel, ...args) =>
        this.renderer.emit(channel, { sender: 'private' }, ...structuredClone(args)),
      setWindowOpenHandler: (handler) => (this.openHandler = handler),
    });
    record.windows.push(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  async loadURL(url) {
    this.url = url;
  }
}

export const utilityProcess = {
  fork(entry) {
    afterReady('utilityProcess');
    const real = fork(join(import.meta.dirname, 'utility.js'), [entry], {
      serialization: 'advanced',
      execArgv: [],
    });
    let isAlive = false;
    const child = Object.assign(new EventEmitter(), {
      // Posting after exit does nothing.
      postMessage: (message) => void real.send(structuredClone(message), () => undefined),
      kill: () => isAlive && real.kill(),
    });
    real.on('spawn', () => ((isAlive = true), child.emit('spawn')));
    real.on('message', (message) => child.emit('message', message));
    real.on('exit', (code) => ((isAlive = false), child.emit('exit', code ?? 9)));
    record.children.push(real);
    return child;
  },
};

export const ipcMain = { handle: (channel, handler) => record.handlers.set(channel, handler) };
export const dialog = {
  showOpenDialog: async () => ({ canceled: record.picked.length === 0, filePaths: record.picked }),
  async showSaveDialog(_window, options) {
    record.saveOptions = options;
    return { canceled: !record.savePath, filePath: record.savePath ?? '' };
  },
  showErrorBox: (_title, text) => record.errors.push(text),
};
export const Menu = {
  buildFromTemplate: (items) => items,
  setApplicationMenu: (menu) => (record.menu = menu),
};
export const nativeTheme = { shouldUseDarkColors: false };
export const session = {
  defaultSession: {
    setPermissionRequestHandler: (handler) => (record.requestPermission = handler),
    setPermissionCheckHandler: (handler) => (record.checkPermission = handler),
  },
};

/** What a sandboxed preload script gets from `require('electron')` in a window's frame. */
export function rendererSide(window, url, world) {
  return {
    contextBridge: { exposeInMainWorld: (name, value) => (world[name] = value) },
    webUtils: { getPathForFile: (file) => file.pathOnDisk ?? '' },
    ipcRenderer: {
      on: (channel, listener) => window.renderer.on(channel, listener),
      async invoke(channel, ...args) {
        try {
          return structuredClone(
            await record.handlers.get(channel)({ senderFrame: { url } }, ...structuredClone(args)),
          );
        } catch (error) {
          // Only the message crosses the bridge.
          throw new Error(String(error), { cause: error });
        }
      },
    },
  };
}
