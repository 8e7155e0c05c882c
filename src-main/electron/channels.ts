/** The IPC channels between the preload script and the main process. */
export const CALL_CHANNEL = 'lab:call';
export const CHANGE_CHANNEL = 'lab:change';
export const DESKTOP_CHANNEL = 'desktop:call';
export const COMMAND_CHANNEL = 'desktop:command';
