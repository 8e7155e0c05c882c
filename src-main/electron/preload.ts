/** Runs sandboxed, so it is built as one CommonJS file that needs nothing but `electron`. */
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge } from '../lab/api.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL } from './channels.ts';

const bridge: Bridge = {
  call: (method, args) => ipcRenderer.invoke(CALL_CHANNEL, method, args),
  // The event holds the sender, which the page must not get.
  onChange: (listener) => void ipcRenderer.on(CHANGE_CHANNEL, (_event, id: string) => listener(id)),
};

contextBridge.exposeInMainWorld('faultline', bridge);
