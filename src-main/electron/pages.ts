/** Serves the built screens from the privileged `app://` scheme. */
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { protocol } from 'electron';
import { PAGE_HEADERS } from '../pages.ts';

const SCHEME = 'app';
export const HOME = `${SCHEME}://faultline/`;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** Must come before `ready`. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

async function respond(folder: string, address: string): Promise<Response> {
  // Decode, then join, then check: an encoded `..` only shows after the first two.
  const path = decodeURIComponent(new URL(address).pathname);
  const file = join(folder, path === '/' ? 'index.html' : path);
  if (!address.startsWith(HOME) || !file.startsWith(folder + sep)) return new Response(null, { status: 403 });
  const type = TYPES[extname(file)] ?? 'application/octet-stream';
  return new Response(await readFile(file), { headers: { ...PAGE_HEADERS, 'Content-Type': type } });
}

export function servePages(folder: string): void {
  protocol.handle(SCHEME, ({ url }) => respond(folder, url).catch(() => new Response(null, { status: 404 })));
}
