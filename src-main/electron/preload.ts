/** Runs sandboxed, so it is built as one CommonJS file that needs nothing but `electron`. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../lab/api.ts';
import type { Command } from '../lab/desktop-api.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL, COMMAND_CHANNEL, DESKTOP_CHANNEL } from './channels.ts';

// An event holds its sender, which the page must not get.
const bridge: Bridge = {
  call: (method, args) => ipcRenderer.invoke(CALL_CHANNEL, method, args),
  onChange: (listener) => void ipcRenderer.on(CHANGE_CHANNEL, (_event, id: string) => listener(id)),
  desktop: {
    call: (method, args) => ipcRenderer.invoke(DESKTOP_CHANNEL, method, args),
    pathOf: (file) => webUtils.getPathForFile(file as File),
    onCommand: (listener) =>
      void ipcRenderer.on(COMMAND_CHANNEL, (_event, command: Command) => listener(command)),
  },
};

contextBridge.exposeInMainWorld('faultline', bridge);
