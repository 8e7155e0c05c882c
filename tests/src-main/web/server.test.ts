import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { commandLine, PATIENTLY } from '../../support/cli.ts';
import { scratchFolders } from '../../support/scratch.ts';

const newFolder = scratchFolders();
let server;
let address;

beforeAll(async () => {
  server = commandLine(newFolder()).launch(['serve']);
  while (!server.printed.output) await new Promise((resolve) => setTimeout(resolve, PATIENTLY.interval));
  address = new URL(server.printed.output);
});
afterAll(() => server.stop());

async function page(path, headers = {}) {
  const [response] = await once(
    get({ host: address.hostname, port: address.port, path, headers }),
    'response',
  );
  return response.resume();
}

function connect(search, origin = address.origin) {
  const socket = new WebSocket(`ws://${address.host}/lab${search}`, { origin });
  return once(socket, 'open').then(() => socket);
}

it('serves pages to the holder of the token, under a content security policy', async () => {
  const { statusCode, headers } = await page(`/${address.search}`);
  expect([statusCode, headers['content-security-policy']]).toEqual([
    200,
    expect.stringContaining("default-src 'self'"),
  ]);
  const cookie = headers['set-cookie'][0].split(';')[0];
  expect((await page('/', { cookie })).statusCode).toBe(200);
  expect((await page('/..%2fcli.js', { cookie })).statusCode).toBe(404);
});

it('refuses pages without the token, or under another host name or origin', async () => {
  const refused = [
    page('/'),
    page('/?token=0'),
    page(`/${address.search}`, { host: 'example.test' }),
    page(`/${address.search}`, { origin: 'http://example.test' }),
  ];
  expect((await Promise.all(refused)).map(({ statusCode }) => statusCode)).toEqual([403, 403, 403, 403]);
});

it('refuses the lab without the token, or from another origin', async () => {
  await expect(connect('')).rejects.toThrow('403');
  await expect(connect(address.search, 'http://example.test')).rejects.toThrow('403');
});

it('drops a client that sends nonsense, and carries on', async () => {
  const socket = await connect(address.search);
  socket.send('{not json');
  await once(socket, 'close');
  expect((await page(`/${address.search}`)).statusCode).toBe(200);
});
