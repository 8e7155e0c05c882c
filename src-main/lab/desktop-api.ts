/** What only the desktop application offers the screens. This file holds types only. */
import type { Reply } from './api.ts';

export interface ListedScreen {
  id: string;
  title: string;
}

export interface DesktopApi {
  /** The screens now take commands, and these are the ones for the menu. */
  ready(screens: ListedScreen[]): Promise<void>;
  /** The page is refused the clipboard, like every other permission. */
  copy(text: string): Promise<void>;

  /** Asks where to save. Gives a number for the other two calls, or null if the person cancelled. */
  beginSave(name: string): Promise<number | null>;
  savePiece(save: number, piece: string | Uint8Array): Promise<void>;
  /** Until a whole file is ended, whatever was at its path stays as it was. */
  endSave(save: number, isWhole: boolean): Promise<void>;
}

/** What a menu, a notification or the system asks of the screens. */
export type Command =
  | { kind: 'go'; address: string }
  | { kind: 'show'; id: string }
  | { kind: 'open'; path: string }
  | { kind: 'save' };

export interface DesktopBridge {
  call(method: string, args: unknown[]): Promise<Reply>;
  /** Takes a `File` that was picked or dropped. Empty if it is not on a disk. */
  pathOf(file: unknown): string;
  onCommand(listener: (command: Command) => void): void;
}
