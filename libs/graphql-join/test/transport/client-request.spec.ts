import { createServer } from 'node:http';
import { describe, expect, it } from '@jest/globals';
import express from 'express';
import Fastify from 'fastify';
import { buildSchema } from 'graphql';
import { createClient } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { Client } from 'undici';
import { WebSocket, WebSocketServer } from 'ws';
import { afterTest, listen, until } from '../faults/servers.js';
import { clientHeader, clientSignal } from '../../src/upstreams/transport/client-request.js';

type Handle = (context: unknown) => Promise<string>;

async function onExpress(handle: Handle): Promise<string> {
  const app = express().use(async (req, res) => res.end(await handle({ req })));
  return (await listen(createServer(app))).url;
}

function onFastify(toContext: (request: unknown, reply: unknown) => unknown) {
  return async (handle: Handle): Promise<string> => {
    const app = Fastify().get('/graphql', (request, reply) => handle(toContext(request, reply)));
    await app.ready();
    return (await listen(app.server)).url;
  };
}

describe.each([
  ['Express', onExpress],
  ['Fastify', onFastify((req) => ({ req }))],
  ['Mercurius', onFastify((_, reply) => ({ reply }))],
])('under %s', (_, start) => {
  async function open(handle: Handle) {
    const client = new Client(new URL(await start(handle)).origin);
    afterTest(() => client.destroy());
    const get = async (headers = {}) =>
      (await client.request({ method: 'GET', path: '/graphql', headers })).body.text();
    return { client, get };
  }

  it("reads the client's header", async () => {
    const { get } = await open(async (context) => `${clientHeader(context, 'authorization')}`);
    expect(await get({ Authorization: 'ann' })).toBe('ann');
  });

  it.each(['before', 'after'])('aborts a signal that is taken %s a disconnect', async (when) => {
    let context: unknown;
    const { client, get } = await open((given) => new Promise(() => (context = given)));
    const reply = get().catch(() => undefined);
    await until(() => context !== undefined);
    if (when === 'before') expect(clientSignal(context)?.aborted).toBe(false);
    await Promise.all([client.destroy(), reply]);
    if (when === 'after') await new Promise((resolve) => setTimeout(resolve, 50));
    await until(() => clientSignal(context)?.aborted === true);
  });

  it('gives one signal for a request, which a finished response does not abort', async () => {
    const signals: (AbortSignal | undefined)[] = [];
    const { get } = await open(async (context) => {
      signals.push(clientSignal(context));
      return String(clientSignal(context) === signals.at(-1));
    });
    for (let count = 0; count < 3; count++) expect(await get()).toBe('true');
    expect(signals.map((signal) => signal?.aborted)).toEqual([false, false, false]);
  });
});

describe.each([
  ['graphql-ws', (context: unknown) => context],
  ['graphql-ws in Nest', (req: unknown) => ({ req })],
])('under %s', (_, toContext) => {
  it('reads headers before connection parameters, and aborts with the socket', async () => {
    let context: unknown;
    const server = createServer();
    const schema = buildSchema('type Query { ok: Int }');
    useServer(
      { schema, context: (ws) => (context = toContext(ws)) },
      new WebSocketServer({ server }),
    );
    const client = createClient({
      url: (await listen(server)).url,
      lazy: false,
      connectionParams: { 'X-User': 'claimed', Token: 'a', headers: { Role: 'b' }, list: ['c'] },
      webSocketImpl: class extends WebSocket {
        constructor(url: string, protocol: string) {
          super(url, protocol, { headers: { 'x-user': 'from proxy' } });
        }
      },
    });
    await client.iterate({ query: '{ ok }' }).next();

    const names = ['x-user', 'token', 'role', 'list'];
    expect(names.map((name) => clientHeader(context, name))).toEqual([
      'from proxy',
      'a',
      'b',
      undefined,
    ]);
    const signal = clientSignal(context);
    expect(signal?.aborted).toBe(false);
    await client.dispose();
    await until(() => signal?.aborted === true);
  });
});

it('reads a fetch-style request', () => {
  const request = new Request('http://127.0.0.1/', { headers: { Authorization: 'ann' } });
  expect(clientHeader({ request }, 'authorization')).toBe('ann');
  expect(clientHeader({ request }, 'cookie')).toBeUndefined();
  expect(clientSignal({ request })).toBe(request.signal);
});

it.each([undefined, null, 'text', {}, { req: 1 }, { req: { headers: {}, socket: {} } }])(
  'finds nothing in the context %j',
  (context) => {
    expect([clientSignal(context), clientHeader(context, 'a')]).toEqual([undefined, undefined]);
  },
);
