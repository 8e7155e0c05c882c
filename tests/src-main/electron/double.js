// Stands in for the `electron` module, with the rules of the real one that are easy to break.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';

/** What the main process did, and the levers that a test pulls. */
export const record = {
  windows: [],
  children: [],
  handlers: new Map(),
  errors: [],
  picked: [],
  questions: [],
  notifications: [],
  blockers: new Set(),
};

let isReady = false;
const ready = new Promise((resolve) => (record.becomeReady = () => resolve((isReady = true))));

function afterReady(what) {
  if (!isReady) throw new Error(`${what} cannot be used before the app is ready`);
}

/** Emits an event, and says whether a listener prevented its default. */
function isHeldUp(emitter, name) {
  let isPrevented = false;
  emitter.emit(name, { preventDefault: () => (isPrevented = true) });
  return isPrevented;
}

let isQuitting = false;

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  getPath(name) {
    if (name === 'documents') throw new Error("Failed to get 'documents' path");
    return join(record.home, name);
  },
  getVersion: () => '1.2.3',
  setAboutPanelOptions: (options) => (record.about = options),
  whenReady: () => ready,
  requestSingleInstanceLock: (data) => ((record.launch = structuredClone(data)), !record.isSecondInstance),
  setAppUserModelId: () => undefined,
  quit() {
    if (record.hasQuit || isHeldUp(app, 'before-quit')) return;
    isQuitting = true;
    for (const window of BrowserWindow.getAllWindows()) window.close();
    isQuitting = false;
    if (BrowserWindow.getAllWindows().length > 0) return;
    record.hasQuit = true;
    app.emit('will-quit');
  },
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
  static getAllWindows = () => record.windows.filter(({ isClosed }) => !isClosed);
  static getFocusedWindow = () => BrowserWindow.getAllWindows().find(({ isFocused }) => isFocused) ?? null;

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
    const { x = 0, y = 0, width, height } = options;
    this.bounds = { x, y, width, height };
    record.windows.push(this);
    app.emit('browser-window-created', {}, this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  async loadURL(url) {
    this.url = url;
  }

  close() {
    if (isHeldUp(this, 'close')) return;
    this.isClosed = true;
    this.emit('closed');
    if (!isQuitting && BrowserWindow.getAllWindows().length === 0) app.emit('window-all-closed');
  }

  getNormalBounds() {
    if (this.isClosed) throw new Error('Object has been destroyed');
    return this.bounds;
  }

  isDestroyed = () => this.isClosed === true;
  isMaximized = () => this.state === 'maximized';
  isMinimized = () => this.state === 'minimized';
  maximize = () => (this.state = 'maximized');
  restore = () => (this.state = undefined);
  focus = () => (this.isFocused = true);
  setProgressBar = (share) => (this.progress = share);
}

export const utilityProcess = {
  fork(entry, _args, { env }) {
    afterReady('utilityProcess');
    const real = fork(join(import.meta.dirname, 'utility.js'), [entry], {
      env,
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
    record.children.push(Object.assign(real, { utility: child }));
    return child;
  },
};

export const ipcMain = { handle: (channel, handler) => record.handlers.set(channel, handler) };
export const dialog = {
  async showOpenDialog(_window, options) {
    record.openOptions = options;
    return { canceled: record.picked.length === 0, filePaths: record.picked };
  },
  async showSaveDialog(_window, options) {
    record.saveOptions = options;
    return { canceled: !record.savePath, filePath: record.savePath ?? '' };
  },
  showMessageBox: (_window, options) =>
    new Promise((resolve) =>
      record.questions.push({
        ...options,
        press: (label) => resolve({ response: options.buttons.indexOf(label) }),
      }),
    ),
  showErrorBox: (_title, text) => record.errors.push(text),
};
export const Menu = {
  buildFromTemplate: (items) => items,
  setApplicationMenu: (menu) => (record.menu = menu),
};
export class Notification extends EventEmitter {
  static isSupported = () => true;

  constructor(options) {
    super();
    afterReady('Notification');
    Object.assign(this, options);
  }

  show = () => record.notifications.push(this);
}
let blockers = 0;
export const powerSaveBlocker = {
  // The first id is 0.
  start: () => (record.blockers.add(blockers), blockers++),
  stop: (id) => record.blockers.delete(id),
};
const DISPLAY = { workArea: { x: 0, y: 0, width: 1920, height: 1050 } };
export const screen = {
  getPrimaryDisplay: () => (afterReady('screen'), DISPLAY),
  getAllDisplays: () => (afterReady('screen'), [DISPLAY]),
};
export const clipboard = { writeText: (text) => void (record.clipboard = text) };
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
