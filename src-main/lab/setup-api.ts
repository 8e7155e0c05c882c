/** The part of the lab's API for setting an experiment up. This file holds types only. */

export interface SetupApi {
  /** Makes a folder for files that a browser sends, and gives its name. */
  beginUpload(): Promise<string>;
  /** Adds a piece, in base 64, to a file in that folder, and gives the file's path. */
  upload(folder: string, name: string, piece: string): Promise<string>;
}
