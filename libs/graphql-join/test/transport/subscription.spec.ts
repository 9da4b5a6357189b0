import { EventEmitter, on } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { type WebSocket, WebSocketServer } from 'ws';
import { coded, connect } from '../faults/connect.js';
import { hang, listen, send, serve, serveLive, stoppedServer, until } from '../faults/servers.js';

const DONE = { done: true, value: undefined };

async function startUpstream() {
  const news = new EventEmitter();
  const schema = makeExecutableSchema({
    typeDefs: `
      type Query { ok: Int }
      type Subscription { news: String, count(to: Int!): Int, user: String, token: String }`,
    resolvers: {
      Subscription: {
        news: { subscribe: () => on(news, 'news'), resolve: ([text]) => text },
        count: {
          async *subscribe(_, { to }) {
            for (let count = 1; count <= to; count++) yield { count };
          },
        },
        user: {
          async *subscribe(_, __, { headers }) {
            yield { user: headers.authorization };
          },
        },
        token: {
          async *subscribe(_, __, { connectionParams: { authToken, authtoken, headers } }) {
            yield { token: [authToken, authtoken, headers.authtoken].join() };
          },
        },
      },
    },
  });
  return { ...(await serveLive(schema)), news, subscribers: () => news.listenerCount('news') };
}

async function readAll(events: AsyncIterator<unknown>): Promise<any[]> {
  const results = [];
  for await (const result of { [Symbol.asyncIterator]: () => events }) results.push(result);
  return JSON.parse(JSON.stringify(results));
}

describe.each(['ws', 'sse'] as const)('a subscription over %s', (subscriptions) => {
  it('gives every event in order to a slow reader, then ends', async () => {
    const { url } = await startUpstream();
    const events = await connect({ url, subscriptions }).subscribe(
      'subscription ($to: Int!) { count(to: $to) }',
      { variables: { to: 500 } },
    );
    await sleep(50);
    expect(await readAll(events)).toEqual(
      Array.from({ length: 500 }, (_, index) => ({ data: { count: index + 1 } })),
    );
  });

  it("carries each user's own headers", async () => {
    const { url } = await startUpstream();
    const { subscribe } = connect({ url, subscriptions, forwardHeaders: ['Authorization'] });
    const users = ['ann', 'bob', 'cyd'];
    const seen = users.map(async (authorization) => {
      const context = { req: { headers: { authorization } } };
      return readAll(await subscribe('subscription { user }', { context }));
    });
    expect(await Promise.all(seen)).toEqual(users.map((user) => [{ data: { user } }]));
  });

  it('outlives the timeout', async () => {
    const { url, news, subscribers } = await startUpstream();
    const { subscribe } = connect({ url, subscriptions, timeoutMs: 500 });
    const events = await subscribe('subscription { news }');
    await Promise.all([sleep(600), until(() => subscribers() === 1)]);
    news.emit('news', 'é😀');
    expect((await events.next()).value).toEqual({ data: { news: 'é😀' } });
  });

  it.each(['return', 'signal', 'close'])('is released by %s while a read waits', async (way) => {
    const { url, subscribers } = await startUpstream();
    const { subscribe, close, logged } = connect({ url, subscriptions });
    const controller = new AbortController();
    const events = await subscribe('subscription { news }', { signal: controller.signal });
    const pending = events.next();
    await until(() => subscribers() === 1);

    if (way === 'return') await events.return?.();
    if (way === 'signal') controller.abort();
    if (way === 'close') await close();
    expect(await pending).toEqual(DONE);
    await until(() => subscribers() === 0);
    expect(logged).toEqual([]);
  });

  it('ends with a coded error when the server dies', async () => {
    const { url, stop, subscribers } = await startUpstream();
    const events = await connect({ url, subscriptions }).subscribe('subscription { news }');
    await until(() => subscribers() === 1);
    await stop();
    expect(await readAll(events)).toMatchObject([{ errors: [coded('UNAVAILABLE')] }]);
  });

  it('ends with a coded error at an event past maxResponseBytes', async () => {
    const { url, news, subscribers } = await startUpstream();
    const { subscribe } = connect({ url, subscriptions }, { maxResponseBytes: 1_000 });
    const events = await subscribe('subscription { news }');
    await until(() => subscribers() === 1);
    for (const size of [900, 900, 2_000]) news.emit('news', 'a'.repeat(size));

    expect(await readAll(events)).toMatchObject([
      { data: {} },
      { data: {} },
      { errors: [coded('BAD_RESPONSE')] },
    ]);
    await until(() => subscribers() === 0);
  });

  it("gives the server's refusal", async () => {
    const { url } = await startUpstream();
    const events = await connect({ url, subscriptions }).subscribe('subscription { nope }');
    expect(await readAll(events)).toEqual([
      { errors: [{ message: expect.stringContaining('Cannot query field "nope"') }] },
    ]);
  });

  it('is a coded error when the server is down', async () => {
    const { url } = await stoppedServer();
    await expect(connect({ url, subscriptions }).call('subscription { a }')).rejects.toMatchObject(
      coded('UNAVAILABLE'),
    );
  });
});

it('names the option that a subscription needs', async () => {
  const { call } = connect(await serve(hang));
  await expect(call('subscription { a }')).rejects.toThrow(
    `"subscriptions" option to 'ws' or 'sse'`,
  );
});

describe('a WebSocket', () => {
  async function scripted(onMessage: (socket: WebSocket) => void) {
    const server = createServer();
    new WebSocketServer({ server }).on('connection', (socket) =>
      socket.on('message', () => onMessage(socket)),
    );
    return listen(server);
  }

  it('has the headers in its connection parameters too', async () => {
    const { url } = await startUpstream();
    const { subscribe } = connect({ url, subscriptions: 'ws', headers: { authToken: 't' } });
    expect(await readAll(await subscribe('subscription { token }'))).toEqual([
      { data: { token: 't,t,t' } },
    ]);
  });

  it.each<[string, (socket: WebSocket) => void, string]>([
    ['never acknowledges', () => undefined, 'TIMEOUT'],
    ['refuses the credentials', (socket) => socket.close(4403, 'secret'), 'BAD_RESPONSE'],
    ['sends no JSON', (socket) => socket.send('secret'), 'BAD_RESPONSE'],
    ['speaks another protocol', (socket) => socket.send('{"type":"secret"}'), 'BAD_RESPONSE'],
  ])('is closed with a coded error if the server %s', async (_, script, code) => {
    const { url, sockets } = await scripted(script);
    const timeoutMs = code === 'TIMEOUT' ? 200 : undefined;
    const { call, logged } = connect({ url, subscriptions: 'ws', timeoutMs });

    await expect(call('subscription { a }')).rejects.toMatchObject(coded(code));
    expect(logged).toEqual([expect.not.stringContaining('secret')]);
    await until(() => sockets.size === 0);
  });

  it('follows no redirect', async () => {
    const other = await startUpstream();
    const { url } = await listen(
      createServer((_, response) => response.writeHead(307, { location: other.url }).end()),
    );
    const { call } = connect({ url, subscriptions: 'ws' });
    await expect(call('subscription { a }')).rejects.toMatchObject(coded('BAD_RESPONSE'));
    expect(other.sockets.size).toBe(0);
  });
});

describe('an event stream', () => {
  it.each(['\n', '\r\n', '\r'])('is read a byte at a time, with %j line ends', async (lineEnd) => {
    const stream = [
      '\uFEFFdata: {"data":{"a":"é😀"}}\n',
      ': keep-alive\n',
      'id: 1\nevent: next\ndata:{"data":\ndata: {"a":9007199254740993}}\n',
      'event: complete\n\n',
    ].join('\n');
    const { url } = await serve(async (response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8' });
      for (const byte of Buffer.from(stream.replaceAll('\n', lineEnd))) {
        response.write(Buffer.of(byte));
        await new Promise(setImmediate);
      }
      response.end();
    });
    const events = await connect({ url, subscriptions: 'sse' }).subscribe('subscription { a }');
    expect(await readAll(events)).toEqual([
      { data: { a: 'é😀' } },
      { data: { a: '9007199254740993' } },
    ]);
  });

  it.each([
    ['one line', 'a'.repeat(2_000)],
    ['many lines of data', 'data: a\n'.repeat(1_000)],
  ])('is given up when an event that never ends has %s', async (_, text) => {
    const { url } = await serve((response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(text),
    );
    const { subscribe } = connect({ url, subscriptions: 'sse' }, { maxResponseBytes: 1_000 });
    expect(await readAll(await subscribe('subscription { a }'))).toMatchObject([
      { errors: [coded('BAD_RESPONSE')] },
    ]);
  });

  it('that is refused with a 401 gives its errors', async () => {
    const { url } = await serve(send({ errors: [{ message: 'Sign in.' }] }, 401));
    expect(await connect({ url, subscriptions: 'sse' }).call('subscription { a }')).toMatchObject({
      errors: [{ message: 'Sign in.' }],
    });
  });

  it('is a bad response when the server answers as to a query', async () => {
    const { url } = await serve(send({ data: { a: null } }));
    const { call } = connect({ url, subscriptions: 'sse' });
    await expect(call('subscription { a }')).rejects.toMatchObject(coded('BAD_RESPONSE'));
  });
});
