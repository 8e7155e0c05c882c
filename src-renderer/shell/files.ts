/** Saving and opening files: by native dialogs in Electron, and by download and upload in a browser. */
import { desktop, lab } from '../lab.svelte.ts';

type Piece = string | Uint8Array;
/** A function is called only once the person has chosen a place. It may be an async generator. */
export type Content = Piece | Blob | (() => AsyncIterable<Piece> | Promise<Piece | Blob>);

const PIECE_BYTES = 2 << 20;
const LONGEST_NAME = 80;
const DOWNLOAD_MS = 60_000;

/** A name that every system accepts, from one that a person typed. */
export function fileNameOf(title: string, extension: string): string {
  const words = title.match(/[\p{L}\p{N}]+/gu) ?? ['faultline'];
  return `${words.join('-').toLowerCase().slice(0, LONGEST_NAME)}.${extension}`;
}

export async function* piecesOf(content: Content): AsyncIterable<Piece> {
  const made = typeof content === 'function' ? await content() : content;
  if (typeof made === 'string' || made instanceof Uint8Array) return yield made;
  if (!(made instanceof Blob)) return yield* made;
  for (let start = 0; start === 0 || start < made.size; start += PIECE_BYTES)
    yield new Uint8Array(await made.slice(start, start + PIECE_BYTES).arrayBuffer());
}

async function download(name: string, content: Content): Promise<void> {
  // A browser may keep a blob on disk, so each piece becomes one at once.
  const parts: Blob[] = [];
  for await (const piece of piecesOf(content)) parts.push(new Blob([piece as BlobPart]));
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** False if the person cancelled. Text is saved as UTF-8. If making the content fails, no file is left. */
export async function saveFile(name: string, content: Content): Promise<boolean> {
  if (!desktop) return download(name, content).then(() => true);
  const save = await desktop.api.beginSave(name);
  if (save === null) return false;
  let isWhole = false;
  try {
    for await (const piece of piecesOf(content)) await desktop.api.savePiece(save, piece);
    isWhole = true;
  } finally {
    await desktop.api.endSave(save, isWhole);
  }
  return true;
}

/** Call it straight from a click. `accept` is such as `.yaml,.json`. Empty if the person cancelled. */
export function chooseFiles({ accept = '', multiple = false } = {}): Promise<File[]> {
  // Electron answers this element with the system's own dialog.
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

function base64Of(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 1 << 14)
    text += String.fromCharCode(...bytes.subarray(start, start + (1 << 14)));
  return btoa(text);
}

/** Paths at which the lab can read files that were picked or dropped. A browser's are copied into one folder. */
export async function pathsOf(files: File[]): Promise<string[]> {
  let folder: string | undefined;
  const paths: string[] = [];
  for (const file of files) {
    let path = desktop?.pathOf(file) ?? '';
    if (!path) {
      const isRepeat = files.find(({ name }) => name === file.name) !== file;
      const place = isRepeat ? await lab.beginUpload() : (folder ??= await lab.beginUpload());
      for await (const piece of piecesOf(file))
        path = await lab.upload(place, file.name, base64Of(piece as Uint8Array));
    }
    paths.push(path);
  }
  return paths;
}

/** `chooseFiles`, then `pathsOf`. */
export const choosePaths = async (options?: Parameters<typeof chooseFiles>[0]): Promise<string[]> =>
  pathsOf(await chooseFiles(options));
